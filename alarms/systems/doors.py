"""Watertight doors: SOLAS II-1/13 and 22; Ship Subdivision Regulations (SSR) arts. 51-54, 75 and 102-11."""

from collections.abc import Iterator, Mapping

from ...config.monitors import Priority
from ...config.ship import Ship
from ...config.systems.doors import Door
from ..engine.alerts import Kind
from ..engine.context import Context
from ..engine.logic import Maybe, all_of
from ..engine.memory import Keeper
from ..engine.monitor import KeepingMonitor
from ..engine.system import System, settings
from ..engine.timers import Timer
from ..figures import Figure, Metric
from ..phrases import Facts
from ..status import Status
from .closures import TRAVEL_FIGURES, KeptTravel, Kinds, Travel, TravelStatus
from .flicker import Flicker

CLOSING_S = 60.0  # SOLAS II-1/13.5.1: every door is shut from the bridge within this
LONGEST_KEPT_ORDER_S = 3600.0

CLOSE_FAILED = Kind("close_failed", "alarm", "Send someone to clear the doorway and shut the door by hand.")
OPEN_IN_FLOODING = Kind("open_in_flooding", "alarm", "Shut the door as soon as nobody is trapped behind it.")
STUCK = Kind("stuck", "warning", "Look for an obstruction, and check the door's drive and switches.")
FAULT = Kind("fault", "alarm", "Send someone to see that the door is shut, and have its switches checked.")


class DoorStatus(TravelStatus, frozen=True, kw_only=True):
    locked: bool | None
    close_ordered: bool | None


class KeptDoor(KeptTravel):
    open_at_sea_s: float | None = None
    ordered_s: float | None = None
    """These two come only from the first release, whose timers did not keep themselves."""


class DoorWatch(KeepingMonitor):
    MEMORY_PREFIX = "door"

    def __init__(self, context: Context, door: Door) -> None:
        super().__init__(context, door.name, door.label, door.horn)
        self._door = door
        priority: Priority = "warning" if door.at_sea == "passage" else "alarm"
        open_at_sea = Kind("open_at_sea", priority, "Have the door shut and secured.")
        self._travel = Travel(self, door, Kinds(open_at_sea, OPEN_IN_FLOODING, STUCK, FAULT), door.locked)
        self._order = self.watch_if_fitted(door.close_order)
        self._ordered_for = Timer(self, "time_ordered")
        self._close_failed = Flicker(self, self.alert(CLOSE_FAILED))

    @property
    def shut(self) -> Maybe:
        return self._travel.shut

    def evaluate(self) -> None:
        door, travel = self._door, self._travel
        if travel.follow():
            self._record_change()
        is_awaited = all_of(self._order.on if self._order else False, travel.not_known_shut)
        self._ordered_for.held(is_awaited, LONGEST_KEPT_ORDER_S)
        travel.judge_open_at_sea(door.at_sea != "open", door.max_open_s)
        self._close_failed.judge(is_awaited, f"not shut {CLOSING_S:g} s after the order to close", CLOSING_S)
        travel.judge_flooding()
        travel.judge_stuck()
        travel.judge_fault([self._order] if self._order else [])

    def _record_change(self) -> None:
        travel, ordered_s = self._travel, self._ordered_for.elapsed_s
        closing = {"closing_s": round(ordered_s, 3)} if travel.shut and ordered_s is not None else {}
        self.context.record(
            "door", self.name, state=travel.state, shut=travel.shut, locked=travel.locked, **closing
        )

    def status(self) -> DoorStatus:
        travel = self._travel
        return DoorStatus(
            state=travel.state,
            shut=travel.shut,
            last_seen_open=travel.last_seen_open,
            locked=travel.locked,
            close_ordered=self._order.on if self._order else None,
        )

    def memory(self) -> KeptTravel:
        return self._travel.kept

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptDoor) or KeptDoor()
        self._travel.kept = KeptTravel(kept.recorded, kept.opened)
        if kept.open_at_sea_s is not None:
            self._travel.open_at_sea_for.resume(kept.open_at_sea_s)
        if kept.ordered_s is not None:
            self._ordered_for.resume(kept.ordered_s)


def _figures(ship: Ship, door: Door) -> Iterator[Figure]:
    yield from TRAVEL_FIGURES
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
    closing = [] if data.get("closing_s") is None else [f"{round(data['closing_s'], 1):g} s after the order"]
    return ", ".join([data["state"], *unlocked, *closing])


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
