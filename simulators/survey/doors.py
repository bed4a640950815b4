"""The tests of a door: its indication, its alarms and its closing time."""

from collections.abc import Iterator
from typing import Any

from ...config.ship import Ship
from ...config.systems.doors import Door
from .regulations import CLOSING_S, DOOR_FAULT_S, OPEN_AT_SEA_PRIORITY
from .steps import Procedure, Step, Test, becomes, cleared, raised, settled, stays, trial, within
from .stimuli import fitted, units_of

CLAUSE = "SOLAS II-1/13"
AT_SEA_CLAUSE = "SOLAS II-1/22"


class DoorTests:
    def __init__(self, ship: Ship, door: Door) -> None:
        self._ship, self.door = ship, door
        self.switches = fitted(door.closed, door.open, door.locked)
        self.state = f"doors/{door.name}/state"
        words = "open_at_sea", "close_failed", "stuck", "fault"
        self.alerts = [f"{door.name}.{word}" for word in words]

    def procedures(self) -> Iterator[Procedure]:
        door = self.door
        units = units_of(self._ship, self.switches | fitted(door.close_order))
        shut = settled(self.position(is_closed=True), self.alerts)
        steps = [*shut, *self._opening(), *shut, *self._halfway(), *shut]
        yield Procedure(door.label, steps, self.switches, units | fitted(door.close_order))
        failure = becomes(self.state, "unknown"), raised(f"{door.name}.fault", "alarm", DOOR_FAULT_S)
        step = trial(f"{door.name}.failed", CLAUSE, f"{door.closed} fails", {door.closed: "fault"}, *failure)
        yield Procedure(door.label, [*shut, step, *shut], self.switches | units)

    def position(self, is_closed: bool) -> dict[str, Any]:
        return {switch: is_closed != (switch == self.door.open) for switch in self.switches}

    def _opening(self) -> Iterator[Step]:
        door, name = self.door, self.door.name
        alert, priority = f"{name}.open_at_sea", OPEN_AT_SEA_PRIORITY.get(door.at_sea)
        at_sea = raised(alert, priority, door.max_open_s) if priority else stays(alert, "normal", 10)
        opened = self.position(is_closed=False)
        yield trial(
            f"{name}.open", AT_SEA_CLAUSE, "Opened at sea", opened, becomes(self.state, "open"), at_sea
        )
        shut = becomes(self.state, "closed"), cleared(alert)
        yield trial(f"{name}.closed", CLAUSE, "Shut again", self.position(is_closed=True), *shut)
        if door.locked and door.locked != door.closed:
            yield Step(acks=[alert])
            unlocked = becomes(f"doors/{name}/shut", "off"), at_sea
            yield trial(
                f"{name}.unlocked", AT_SEA_CLAUSE, "Closed, but not locked", {door.locked: False}, *unlocked
            )

    def _halfway(self) -> Iterator[Step]:
        door = self.door
        if door.open:
            stuck = becomes(self.state, "between"), raised(f"{door.name}.stuck", "warning", door.stuck_s)
            values = dict.fromkeys(self.switches, False)
            yield trial(f"{door.name}.stuck", CLAUSE, "Stopped between its switches", values, *stuck)


def closing(ship: Ship, order: str, doors: list[DoorTests], slack_s: float) -> Procedure:
    """The doors that one switch on the bridge closes are tested together."""
    alerts = [alert for each in doors for alert in each.alerts]
    opened, shut = (
        {k: v for each in doors for k, v in each.position(closed).items()} for closed in (False, True)
    )
    late, timed = [], []
    for name in (each.door.name for each in doors):
        failed = f"{name}.close_failed"
        late.append(
            Test(failed, CLAUSE, "Ordered to close, but stays open", [raised(failed, "alarm", CLOSING_S)])
        )
        recorded = within(
            f"records/door/{name}/closing_s", CLOSING_S - 0.05, CLOSING_S + 2 * slack_s, slack_s
        )
        timed.append(
            Test(
                f"{name}.closing_time",
                CLAUSE,
                "Shuts as soon as that alarm is seen",
                [cleared(failed), recorded],
            )
        )
    at_rest = settled({**shut, order: False}, alerts)
    steps = [
        *at_rest,
        Step(opened, until=[becomes(each.state, "open") for each in doors]),
        Step({order: True}, late),
        Step(shut, timed),
        *at_rest,
    ]
    moves = frozenset((order, *shut))
    return Procedure(f"Closing on {order}", steps, moves, units_of(ship, moves))
