"""Whether the ship is at sea or in port. In doubt it is at sea, where the rules are stricter."""

from collections.abc import Callable
from math import inf

from msgspec import Struct

from ...config.errors import Refused
from ..engine.context import Context
from ..engine.memory import Keeper
from ..engine.monitor import KeepingMonitor, Monitor
from ..engine.orders import Choice, Order
from ..engine.timers import Timer
from ..phrases import Facts
from ..status import Voyage as VoyageState
from .navigation import Navigation

UNDER_WAY_KN = 2.0
DEPARTURE_S = 10.0
POSITION_RECORD_S = 3600.0


class KeptVoyage(Struct):
    state: VoyageState = "sea"
    under_way: bool = False
    """By the last speed that was known."""
    berthed: bool | None = None
    berthing: bool = False
    """`berthed` has come on, and waits for the ship to slow down."""


class Voyage(KeepingMonitor):
    MEMORY_PREFIX = "voyage"

    def __init__(self, context: Context, navigation: Navigation) -> None:
        super().__init__(context, "nav", "Voyage")
        self._navigation = navigation
        navigation.followers.append(self)
        navigation.in_port = lambda: not self.at_sea
        self._berthed = self.watch_if_fitted(context.ship.navigation.berthed)
        self._kept = KeptVoyage()
        self._departing = Timer(self, "departing")
        self._next_position_s = -inf
        self.followers: list[Monitor] = [navigation]
        self.summary: Callable[[], Facts] = dict
        """What the systems have to say at a departure or an arrival."""

    @property
    def state(self) -> VoyageState:
        return self._kept.state

    @property
    def at_sea(self) -> bool:
        return self._kept.state == "sea"

    def order(self, state: VoyageState) -> None:
        if state == "port" and self._kept.under_way:
            known = "is" if self._navigation.speed_kn is not None else "was, when its speed was last known,"
            raise Refused(f"The ship {known} making {UNDER_WAY_KN:g} kn or more, so it is still at sea.")
        self._kept.berthing = False
        self._become(state, "command")

    def evaluate(self) -> None:
        kept, speed_kn = self._kept, self._navigation.speed_kn
        if speed_kn is not None:
            kept.under_way = speed_kn >= UNDER_WAY_KN
        self._follow_berthed()
        is_slow = not kept.under_way and not (speed_kn is None and self._navigation.awaited)
        if kept.berthing and is_slow and self._berthed and self._berthed.on:
            kept.berthing = False
            self._become("port", "berthed")
        if self._departing.held(kept.under_way and not self.at_sea, DEPARTURE_S):
            self._become("sea", "speed")
        if self.at_sea and self.context.position and self.context.reached(self._next_position_s):
            self._next_position_s = self.context.now_s + POSITION_RECORD_S
            self.context.wake_at(self._next_position_s)
            self.context.record("position", "nav", speed_kn=speed_kn)

    def _follow_berthed(self) -> None:
        kept = self._kept
        berthed = self._berthed.on if self._berthed else None
        if berthed is None or berthed == kept.berthed:
            return
        if kept.berthed:
            self._become("sea", "berthed")
        kept.berthed = kept.berthing = berthed

    def _become(self, state: VoyageState, cause: str) -> None:
        if state != self._kept.state:
            self._kept.state = state
            self.context.record("voyage", "voyage", state=state, cause=cause, **self.summary())
            for monitor in (self, *self.followers):
                monitor.touch()

    def memory(self) -> KeptVoyage:
        return self._kept

    def restore(self, keeper: Keeper) -> None:
        self._kept = keeper.recall(self.memory_key, KeptVoyage) or KeptVoyage()


VOYAGE_ORDER = Order[Voyage](
    verb="voyage",
    words=(Choice("state", ("sea", "port")),),
    act=lambda voyage, given: voyage.order(given["state"]),
    title="Voyage",
    named=False,
)
