"""The tests that need the whole ship: its horns, and the loss of each link."""

from ...config.wiring import Link
from .monitor import Plan
from .regulations import ALERT_CLAUSE, ESCALATION_S, FIX_LIFE_S, HORN_TEST_S
from .steps import (
    ALONE,
    EVERYTHING,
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
from .stimuli import fitted

HORN_CLAUSE = "SSR guidance 115.1(b)(6)"


def horns(plan: Plan) -> Procedure:
    steps = [plan.hushed]
    if outputs := sorted(fitted(*plan.horns, plan.ship.annunciator.lamp)):
        steps.append(ordered("horns.test", HORN_CLAUSE, "test", *(becomes(each, "on") for each in outputs)))
    if ends := [becomes(horn, "off", HORN_TEST_S, HORN_TEST_S) for horn in plan.horns]:
        steps.append(trial("horns.test.ends", HORN_CLAUSE, "Nothing more", {}, *ends))
    return Procedure("Horns", steps, ALONE)


def escalation(link: Link) -> Procedure:
    down = f"{link.name}.down"
    alarm = raised(down, "alarm", link.stale_s + ESCALATION_S, link.stale_s)
    steps = [
        *settled({}, [down]),
        trial("alerts.escalation", ALERT_CLAUSE, "A link's warning is left unanswered", {down: True}, alarm),
        Step({down: False}, until=[cleared(down)]),
        Step(acks=[EVERYTHING]),
    ]
    return Procedure("Alerts", steps, ALONE)


def lost_link(plan: Plan, link: Link) -> Procedure:
    ship, stale_s, down = plan.ship, link.stale_s, f"{link.name}.down"
    blinded = [each for each in plan.tests if each.losing(link)]
    expected = [raised(down, "warning", stale_s, stale_s)]
    expected += [each for tests in blinded for each in tests.losing(link)]
    expected += [
        raised(f"{each.name}.fault", "alarm", stale_s, stale_s) for each in ship.outputs_on(link.name)
    ]
    if ship.navigation.sources == (link.name,):
        expected.append(raised("nav.fault", "warning", FIX_LIFE_S, FIX_LIFE_S))
    elif link.name in ship.navigation.sources:
        expected.append(stays("nav.fault", "normal", FIX_LIFE_S + 2))
    alerts = [each.reading for each in expected if "/" not in each.reading]
    steps = [
        *(step for each in blinded for step in each.working()),
        *settled({}, alerts),
        trial(f"{link.name}.lost", "Unknown is never safe", "The link is cut", {down: True}, *expected),
        Step({down: False}, until=[cleared(alert) for alert in alerts]),
        *(step for each in blinded for step in each.idle()),
        Step(acks=[EVERYTHING]),
    ]
    return Procedure(f"Link {link.name}", steps, ALONE)
