"""The tests of a door: its indication, its alarms and its closing time."""

from collections.abc import Iterator
from typing import Any

from ....config.ship import Ship
from ....config.systems.doors import Door
from ...survey.monitor import MonitorTests, Plan
from ...survey.steps import (
    ALONE,
    Procedure,
    Step,
    Test,
    becomes,
    cleared,
    raised,
    settled,
    stays,
    trial,
    within,
)
from ...survey.stimuli import fitted, units_of
from ..ingress.survey import SpaceTests

CLAUSE = "SOLAS II-1/13"
AT_SEA_CLAUSE = "SOLAS II-1/22"
CLOSING_S = 60.0  # SOLAS II-1/13
OPEN_AT_SEA_PRIORITY = {"passage": "warning", "closed": "alarm"}


class DoorTests(MonitorTests):
    fault_delay_s = 2.0

    def __init__(self, plan: Plan, door: Door) -> None:
        super().__init__(plan, door, door.closed, door.open, door.locked)
        self.door = door
        self.state = f"doors/{door.name}/state"
        words = "open_at_sea", "close_failed", "stuck", "fault"
        self.alerts = [f"{door.name}.{word}" for word in words]

    def procedures(self) -> Iterator[Procedure]:
        door = self.door
        units = units_of(self.ship, self.vital | fitted(door.close_order))
        shut = settled(self.position(is_closed=True), self.alerts)
        steps = [*shut, *self._opening(), *shut, *self._halfway(), *shut]
        yield Procedure(door.label, steps, self.vital, units | fitted(door.close_order))
        failure = becomes(self.state, "unknown"), raised(f"{door.name}.fault", "alarm", self.fault_delay_s)
        step = trial(f"{door.name}.failed", CLAUSE, f"{door.closed} fails", {door.closed: "fault"}, *failure)
        yield Procedure(door.label, [*shut, step, *shut], self.vital | units)

    def position(self, is_closed: bool) -> dict[str, Any]:
        return {switch: is_closed != (switch == self.door.open) for switch in self.vital}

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
            values = dict.fromkeys(self.vital, False)
            yield trial(f"{door.name}.stuck", CLAUSE, "Stopped between its switches", values, *stuck)


def joint_tests(plan: Plan) -> Iterator[Procedure]:
    doors, spaces = plan.of_kind(DoorTests), plan.of_kind(SpaceTests)
    for order in sorted(fitted(*(each.door.close_order for each in doors))):
        yield _closing(
            plan.ship, order, [each for each in doors if each.door.close_order == order], plan.slack_s
        )
    if spaces and doors:
        yield Procedure("Doors and flooding", [*_flooding(spaces[0], doors), plan.hushed], ALONE)


def _all(doors: list[DoorTests], is_closed: bool) -> dict[str, Any]:
    return {switch: on for each in doors for switch, on in each.position(is_closed).items()}


def _flooding(tests: SpaceTests, doors: list[DoorTests]) -> Iterator[Step]:
    alerts = [f"{each.door.name}.open_in_flooding" for each in doors]
    opened, shut = _all(doors, is_closed=False), _all(doors, is_closed=True)
    main_alarm = raised(f"{tests.space.name}.main_alarm", "emergency")
    yield Step(tests.water(tests.levels_m["main_alarm"]), until=[main_alarm])
    stimulus = f"Every door opened, with water in {tests.space.label}"
    yield trial(
        "doors.flooding", "SOLAS II-1/22", stimulus, opened, *(raised(alert, "alarm") for alert in alerts)
    )
    yield from settled(shut, alerts)
    yield from tests.dried()


def _closing(ship: Ship, order: str, doors: list[DoorTests], slack_s: float) -> Procedure:
    """The doors that one switch on the bridge closes are tested together."""
    alerts = [alert for each in doors for alert in each.alerts]
    opened, shut = _all(doors, is_closed=False), _all(doors, is_closed=True)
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
