"""The tests of limit alarms, and those that need the whole ship: horns, flooding and lost links."""

from collections.abc import Iterator

from ...config.ship import Ship
from ...config.systems.limits import Limit
from ...config.wiring import Link
from ..quiet import quiet_values
from .doors import DoorTests
from .outlets import OutletTests
from .regulations import DOOR_FAULT_S, FIX_LIFE_S, HORN_TEST_S, SILENCE_S
from .spaces import PRIORITIES, SpaceTests
from .steps import (
    EVERYTHING,
    Expected,
    Procedure,
    Step,
    becomes,
    cleared,
    ordered,
    raised,
    settled,
    stays,
    trial,
)
from .stimuli import fitted, just_above, just_below, units_of

ALERT_CLAUSE = "MSC.302(87)"
OWN_CLAUSE = "The ship's file"
ALONE = frozenset([EVERYTHING])


def limit_alarms(ship: Ship) -> Iterator[Procedure]:
    quiet = quiet_values(ship)
    for limit in ship.alarms.values():
        alert, signal = f"{limit.name}.limit", limit.signal
        steps = at_rest = settled({signal: quiet[signal]}, [alert])
        for word, stimulus, value in _breaches(ship, limit):
            expected = raised(alert, limit.priority, limit.delay_s)
            steps = [
                *steps,
                trial(f"{alert}.{word}", OWN_CLAUSE, stimulus, {signal: value}, expected),
                *at_rest,
            ]
        yield Procedure(limit.label, steps, frozenset([signal]), units_of(ship, [signal]))


def _breaches(ship: Ship, limit: Limit) -> Iterator[tuple[str, str, float | bool]]:
    signal = ship.signals[limit.signal]
    if limit.when is not None:
        yield "when", f"{signal.name} goes {'on' if limit.when else 'off'}", limit.when
    for word, bound, beyond in (("above", limit.above, just_above), ("below", limit.below, just_below)):
        if bound is not None:
            value = beyond(signal, bound, abs(bound) / 1000 or 0.001)
            yield word, f"{signal.name} at {value:.6g}, {word} {bound:g}", value


def horns(ship: Ship, spaces: list[SpaceTests], doors: list[DoorTests]) -> Procedure:
    common = ship.annunciator
    monitors = (ship.spaces, ship.outlets, ship.doors, ship.alarms, ship.tanks)
    sounders = fitted(
        common.horn, common.emergency_horn, *(each.horn for table in monitors for each in table.values())
    )
    hushed = Step(acks=[EVERYTHING], until=[becomes(horn, "off") for horn in sorted(sounders)])
    steps = [hushed]
    if outputs := sorted(sounders | fitted(common.lamp)):
        expected = [becomes(output, "on") for output in outputs]
        ends = [becomes(horn, "off", HORN_TEST_S, HORN_TEST_S) for horn in sorted(sounders)]
        steps.append(ordered("horns.test", "SSR guidance 115.1(b)(6)", "test", *expected))
        steps += (
            [trial("horns.test.ends", "SSR guidance 115.1(b)(6)", "Nothing more", {}, *ends)] if ends else []
        )
    first_of_each_horn = {tests.space.horn: tests for tests in reversed(spaces)}
    for tests in reversed(first_of_each_horn.values()):
        steps += [*_sounding(ship, tests), *tests.dried(), hushed]
    if spaces and doors:
        steps += [*_flooding(spaces[0], doors), hushed]
    return Procedure("Horns and flooding", steps, ALONE)


def _sounding(ship: Ship, tests: SpaceTests) -> Iterator[Step]:
    space, common = tests.space, ship.annunciator
    for word, level_m in tests.levels_m.items():
        alert = f"{space.name}.{word}"
        horn = common.emergency_horn if word == "main_alarm" else space.horn or common.horn
        if not horn:
            continue
        sounds = (
            raised(alert, PRIORITIES[word], space.delay_s),
            becomes(horn, "on", space.delay_s, space.delay_s),
        )
        yield trial(
            f"{alert}.horn",
            tests.clause,
            f"{level_m:g} m of water in {space.label}",
            tests.water(level_m),
            *sounds,
        )
        yield ordered(f"{alert}.silence", ALERT_CLAUSE, "silence", becomes(horn, "off"))
        if word == "main_alarm":
            again = ordered(
                f"{alert}.silence.ends",
                ALERT_CLAUSE,
                "silence",
                becomes(horn, "on", SILENCE_S),
                when=" again",
            )
            yield again
        acknowledged = becomes(alert, f"acknowledged ({PRIORITIES[word]})")
        yield ordered(f"{alert}.ack", ALERT_CLAUSE, f"ack {alert}", acknowledged)
        yield Step(acks=[EVERYTHING], until=[becomes(horn, "off")])


def _flooding(tests: SpaceTests, doors: list[DoorTests]) -> Iterator[Step]:
    alerts = [f"{each.door.name}.open_in_flooding" for each in doors]
    opened, shut = (
        {k: v for each in doors for k, v in each.position(closed).items()} for closed in (False, True)
    )
    main_alarm = raised(f"{tests.space.name}.main_alarm", "emergency")
    yield Step(tests.water(tests.levels_m["main_alarm"]), until=[main_alarm])
    stimulus = f"Every door opened, with water in {tests.space.label}"
    yield trial(
        "doors.flooding", "SOLAS II-1/22", stimulus, opened, *(raised(alert, "alarm") for alert in alerts)
    )
    yield from settled(shut, alerts)
    yield from tests.dried()


def lost_link(
    ship: Ship, link: Link, spaces: list[SpaceTests], doors: list[DoorTests], outlets: list[OutletTests]
) -> Procedure:
    signals, stale_s = {signal.name for signal in ship.signals_on(link.name)}, link.stale_s
    is_only_source = ship.navigation.sources == (link.name,)
    blind = [each for each in outlets if is_only_source or signals & each.vital]

    def fault(owner: str, priority: str = "alarm", delay_s: float = 0.0) -> Expected:
        return raised(f"{owner}.fault", priority, stale_s + delay_s, stale_s)

    alerts = [raised(f"{link.name}.down", "warning", stale_s, stale_s)]
    alerts += [fault(each.space.name) for each in spaces if signals & each.sensors]
    alerts += [fault(each.door.name, delay_s=DOOR_FAULT_S) for each in doors if signals & each.switches]
    alerts += [fault(each.name) for each in blind if signals & each.vital]
    alerts += [fault(name, "warning") for name, limit in ship.alarms.items() if limit.signal in signals]
    alerts += [fault(name, "warning") for name, tank in ship.tanks.items() if tank.level in signals]
    alerts += [fault(output.name) for output in ship.outputs_on(link.name)]
    others = []
    if is_only_source:
        alerts.append(raised("nav.fault", "warning", FIX_LIFE_S, FIX_LIFE_S))
    elif link.name in ship.navigation.sources:
        others.append(stays("nav.fault", "normal", FIX_LIFE_S + 2))
    # A coil behind the lost link cannot be written, so the panel is asked what the daemon wants.
    within_s = FIX_LIFE_S if is_only_source else stale_s
    others += [
        becomes(f"{each.status}/permit", "off", within_s, within_s)
        for each in blind
        if each.sea or not is_only_source
    ]

    down, names = f"{link.name}.down", [each.reading for each in alerts]
    steps = [
        *(step for each in blind for step in each.working()),
        *settled({}, [*names, *(each.reading for each in others if each.for_s)]),
        trial(
            f"{link.name}.lost", "Unknown is never safe", "The link is cut", {down: True}, *alerts, *others
        ),
        Step({down: False}, until=[cleared(name) for name in names]),
        *(step for each in blind for step in each.idle()),
        Step(acks=[EVERYTHING]),
    ]
    return Procedure(f"Link {link.name}", steps, ALONE)
