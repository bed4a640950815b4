"""Watertight doors: SOLAS II-1/13 and 22; Ship Subdivision Regulations (SSR) arts. 51-54, 75 and 102-11."""

from collections.abc import Iterator, Mapping
from typing import Literal

from msgspec import Struct

from ...config.monitors import Priority
from ...config.ship import Ship
from ...config.systems.doors import Door
from ..engine.alerts import Alert, Kind
from ..engine.context import Context
from ..engine.inputs import any_faulty, faults_of
from ..engine.logic import Maybe, all_of, any_of
from ..engine.memory import Keeper
from ..engine.monitor import KeepingMonitor
from ..engine.system import System, settings
from ..engine.timers import Timer
from ..figures import Figure, Metric
from ..phrases import Facts, figures_in
from ..status import Status
from .ingress import Ingress
from .voyage import Voyage

CLOSING_S = 60.0  # SOLAS II-1/13.5.1: every door is shut from the bridge within this
FAULT_S = 2.0
LONGEST_KEPT_ORDER_S = 3600.0

CLOSE_FAILED = Kind("close_failed", "alarm", "Send someone to clear the doorway and shut the door by hand.")
OPEN_IN_FLOODING = Kind("open_in_flooding", "alarm", "Shut the door as soon as nobody is trapped behind it.")
STUCK = Kind("stuck", "warning", "Look for an obstruction, and check the door's drive and switches.")
FAULT = Kind("fault", "alarm", "Send someone to see that the door is shut, and have its switches checked.")


DoorState = Literal["closed", "open", "between", "unknown"]


class DoorStatus(Struct, frozen=True, kw_only=True):
    state: DoorState
    shut: bool | None
    locked: bool | None
    close_ordered: bool | None
    last_seen_open: bool
    """True only while `shut` is not known."""


class KeptDoor(Struct):
    recorded: tuple[DoorState, Maybe, Maybe] | None = None
    """The state, `shut` and `locked` of the last record."""
    opened: bool = False
    open_at_sea_s: float | None = None
    ordered_s: float | None = None
    """These two come only from the first release, whose timers did not keep themselves."""


class DoorWatch(KeepingMonitor):
    MEMORY_PREFIX = "door"

    def __init__(self, context: Context, door: Door) -> None:
        super().__init__(context, door.name, door.label, door.horn)
        voyage, spaces = context.one(Voyage), list(context.each(Ingress).values())
        self._door, self._voyage, self._spaces = door, voyage, spaces
        for followers in (voyage.followers, *(space.followers for space in spaces)):
            followers.append(self)
        self._closed = self.watch(door.closed)
        self._open = self.watch_if_fitted(door.open)
        self._locked = self.watch_if_fitted(door.locked)
        self._order = self.watch_if_fitted(door.close_order)
        self._switches = [each for each in (self._closed, self._open, self._locked) if each]
        self._recorded: tuple[DoorState, Maybe, Maybe] | None = None
        self._opened = False
        """The last that was known of the door is that it was not shut."""
        self._open_at_sea_for = Timer(self, "time_open")
        self._ordered_for = Timer(self, "time_ordered")
        priority: Priority = "warning" if door.at_sea == "passage" else "alarm"
        self._open_at_sea = self.alert(Kind("open_at_sea", priority, "Have the door shut and secured."))
        self._close_failed = self.alert(CLOSE_FAILED)
        self._open_in_flooding = self.alert(OPEN_IN_FLOODING)
        self._stuck = self.alert(STUCK)
        self._fault = self.alert(FAULT)

    @property
    def state(self) -> DoorState:
        if any(switch.value is None for switch in self._switches) or self._is_both_open_and_closed:
            return "unknown"
        if self._closed.on:
            return "closed"
        return "between" if self._open and not self._open.on else "open"

    @property
    def shut(self) -> Maybe:
        """A bad switch does not hide what a good one shows."""
        if self._closed.on is False or (self._locked and self._locked.on is False):
            return False
        if self._closed.on is None and self._open and self._open.on:
            return False
        return True if self.state == "closed" else None

    @property
    def _is_both_open_and_closed(self) -> bool:
        return bool(self._open and self._open.on and self._closed.on)

    def evaluate(self) -> None:
        state, shut = self.state, self.shut
        awaited = any(switch.awaited for switch in self._switches)
        not_known_shut = None if awaited and shut is None else not shut
        ordered = self._order.on if self._order else False
        if not awaited:
            self._record_change(state, shut)
        self._ordered_for.held(all_of(ordered, not_known_shut), LONGEST_KEPT_ORDER_S)

        self._judge_open_at_sea(shut, awaited)
        self._close_failed.judge(
            all_of(ordered, not_known_shut), f"not shut {CLOSING_S:g} s after the order to close", CLOSING_S
        )
        floods = self._floods()
        flooding = dict.fromkeys(flood.owner.label for flood in floods)
        self._open_at_sea.follows = floods[0] if floods else None
        self._open_in_flooding.follows = floods[0] if floods else self._open_in_flooding.follows
        unknown = "last seen open" if self._opened else "not known to be shut"
        self._open_in_flooding.judge(
            all_of(bool(flooding), not_known_shut),
            f"{'not shut' if shut is False else unknown}, with water in {', '.join(flooding)}",
        )
        self._judge_stuck(state)
        self._judge_fault()

    def _record_change(self, state: DoorState, shut: Maybe) -> None:
        locked = self._locked.on if self._locked else None
        if (state, shut, locked) != self._recorded:
            self._recorded = state, shut, locked
            ordered_s = self._ordered_for.elapsed_s
            closing = {"closing_s": round(ordered_s, 3)} if shut and ordered_s is not None else {}
            self.context.record("door", self.name, state=state, shut=shut, locked=locked, **closing)

    def _judge_open_at_sea(self, shut: Maybe, awaited: bool) -> None:
        if shut is not None:
            self._opened = not shut
        is_open = self._opened and self._voyage.at_sea and self._door.at_sea != "open"
        too_long = self._open_at_sea_for.held(is_open, self._door.max_open_s)
        # Just after a start, the door may yet turn out to have been shut in the meantime.
        unsure = is_open and (not too_long or (awaited and shut is None))
        unlocked = self._closed.on and self._locked and self._locked.on is False
        detail = "closed but not locked at sea" if unlocked else "open at sea"
        self._open_at_sea.judge(None if unsure else is_open, detail)

    def _judge_stuck(self, state: DoorState) -> None:
        """A door that one good switch shows to have arrived is not about to stick."""
        has_arrived = self._closed.on or (self._open and self._open.on)
        unsure = state == "unknown" and (self._stuck.has_cause or not has_arrived)
        between = None if unsure else state == "between"
        self._stuck.judge(between, "stuck between open and closed", self._door.stuck_s)

    def _floods(self) -> list[Alert]:
        """The worst first. In port, where holds are washed, a pre-alarm does not count."""
        alerts = [space.main_alarm for space in self._spaces]
        alerts += [space.pre_alarm for space in self._spaces if self._voyage.at_sea]
        return [alert for alert in alerts if alert.has_cause]

    def _judge_fault(self) -> None:
        inputs = [*self._switches, self._order] if self._order else self._switches
        details = faults_of(inputs)
        if self._is_both_open_and_closed:
            details.append("it shows both open and closed")
        self._fault.judge(
            any_of(any_faulty(inputs), self._is_both_open_and_closed),
            f"switch fault: {'; '.join(details)}",
            raise_s=0.0 if any(each.never_heard for each in inputs) else FAULT_S,
        )

    def status(self) -> DoorStatus:
        return DoorStatus(
            state=self.state,
            shut=self.shut,
            locked=self._locked.on if self._locked else None,
            close_ordered=self._order.on if self._order else None,
            last_seen_open=self.shut is None and self._opened,
        )

    def memory(self) -> KeptDoor:
        return KeptDoor(self._recorded, self._opened)

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptDoor) or KeptDoor()
        self._recorded, self._opened = kept.recorded, kept.opened
        if kept.open_at_sea_s is not None:
            self._open_at_sea_for.resume(kept.open_at_sea_s)
        if kept.ordered_s is not None:
            self._ordered_for.resume(kept.ordered_s)


def _figures(ship: Ship, door: Door) -> Iterator[Figure]:
    yield Figure(
        "state", "State", words={"between": "between open and closed", "unknown": "not known"}, ashore=True
    )
    yield Figure("last_seen_open", "Last seen open", quiet=True)
    if door.locked:
        yield Figure("locked", "Locked", ashore=True)
    if door.close_order:
        yield Figure("close_ordered", "Ordered shut", quiet=True)


def _not_shut(doors: Mapping[str, DoorWatch]) -> Facts:
    return {"doors_not_shut": [name for name, door in doors.items() if not door.shut]}


def _sentence(status: Status, name: str, number: int) -> tuple[str, ...]:
    door: DoorStatus = status.monitors["doors"][name]
    code = "X" if door.state == "unknown" or door.shut is None else "C" if door.shut else "O"
    return "DOR", "WT", "", "", f"{number:03}", code, "C" if status.voyage == "sea" else "O"


def _in_words(data: Facts) -> str:
    unlocked = ["not locked"] if data.get("locked") is False else []
    return ", ".join([data["state"], *unlocked, *figures_in(data, closing_s="s after the order")])


SYSTEM = System[Door, DoorWatch](
    title="Doors",
    noun="door",
    watch=DoorWatch,
    alerts={
        "open_at_sea": (10201, "DOOR OPEN AT SEA"),
        "open_in_flooding": (10202, "DOOR OPEN FLOOD"),
        "close_failed": (10203, "DOOR NOT CLOSING"),
        "stuck": (10204, "DOOR STUCK"),
        "fault": (10205, "DOOR SWITCH BAD"),
    },
    figures=_figures,
    records={"door": _in_words},
    drawn=settings("at_sea", "from_stern_m", "deck"),
    metrics=(Metric("door_shut", "door", "shut", "1 while the door is shut."),),
    summary=_not_shut,
    sentence=_sentence,
)
