"""All the procedures that a ship's file calls for."""

from ...config.ship import Ship
from ..quiet import quiet_values
from ..systems import SYSTEMS, monitors_of
from .monitor import Plan
from .plant import escalation, horns, lost_link
from .regulations import FIX_LIFE_S, JUMP_DISTRUST_S
from .steps import ALONE, Procedure, Step, becomes, cleared, stays
from .stimuli import cruising_kn
from .waters import ATLANTIC


def plan_of(ship: Ship, slack_s: float, is_virtual: bool) -> Plan:
    plan = Plan(ship, slack_s, quiet_values(ship), is_virtual)
    plan.tests += [system.tests(plan, monitor) for system, monitor in monitors_of(ship)]
    return plan


def procedures_of(plan: Plan) -> list[Procedure]:
    """Those that can run side by side come first."""
    ship = plan.ship
    procedures = [each for tests in plan.tests for each in tests.procedures()]
    procedures.append(horns(plan))
    procedures += [
        each for table in SYSTEMS if table in ship.tables for each in SYSTEMS[table].joint_tests(plan)
    ]
    links = [
        link
        for link in ship.links.values()
        if not link.is_modbus or ship.signals_on(link.name) or ship.outputs_on(link.name)
    ]
    procedures += [lost_link(plan, link) for link in links]
    procedures += [escalation(link) for link in links[:1] if plan.is_virtual]
    return [_setting_out(plan), *sorted(procedures, key=lambda each: each.moves == ALONE)]


def _setting_out(plan: Plan) -> Procedure:
    ship = plan.ship
    steps = [Step(commands=["voyage sea"], until=[becomes("/voyage", "sea")])]
    if ship.navigation.sources:
        values = {"nav.position": (plan.sea or ATLANTIC).position, "nav.speed_kn": cruising_kn(ship)}
        steps.append(Step(values, until=[stays("/voyage", "sea", JUMP_DISTRUST_S + 2), cleared("nav.fault")]))
    else:
        steps.append(Step({"nav.position": "fault"}, until=[stays("/voyage", "sea", FIX_LIFE_S + 1)]))
    return Procedure("Setting out", steps, ALONE)
