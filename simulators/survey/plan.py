"""All the procedures that a ship's file calls for."""

from collections.abc import Iterator

from ...config.ship import Ship
from .doors import DoorTests, closing
from .odme import OdmeTests
from .plant import ALONE, horns, limit_alarms, lost_link
from .regulations import FIX_LIFE_S, JUMP_DISTRUST_S
from .separators import SeparatorTests
from .spaces import SpaceTests
from .steps import Procedure, Step, becomes, cleared, stays
from .stimuli import cruising_kn, open_sea
from .waters import ATLANTIC


def plan(ship: Ship, slack_s: float) -> Iterator[Procedure]:
    spaces = [SpaceTests(ship, space) for space in ship.spaces.values()]
    doors = [DoorTests(ship, door) for door in ship.doors.values()]
    outlets: list[SeparatorTests | OdmeTests] = [
        SeparatorTests(ship, each) for each in ship.separators.values()
    ]
    outlets += [OdmeTests(ship, each) for each in ship.odme.values()]
    yield _setting_out(ship)
    monitors: list[SpaceTests | SeparatorTests | OdmeTests | DoorTests] = [*spaces, *outlets, *doors]
    for tests in monitors:
        yield from tests.procedures()
    for order in sorted({door.close_order for door in ship.doors.values() if door.close_order}):
        yield closing(ship, order, [each for each in doors if each.door.close_order == order], slack_s)
    yield from limit_alarms(ship)
    yield horns(ship, spaces, doors)
    for link in ship.links.values():
        if not link.is_modbus or ship.signals_on(link.name) or ship.outputs_on(link.name):
            yield lost_link(ship, link, spaces, doors, list(outlets))


def _setting_out(ship: Ship) -> Procedure:
    steps = [Step(commands=["voyage sea"], until=[becomes("/voyage", "sea")])]
    if ship.navigation.sources:
        values = {"nav.position": (open_sea(ship) or ATLANTIC).position, "nav.speed_kn": cruising_kn(ship)}
        steps.append(Step(values, until=[stays("/voyage", "sea", JUMP_DISTRUST_S + 2), cleared("nav.fault")]))
    else:
        steps.append(Step({"nav.position": "fault"}, until=[stays("/voyage", "sea", FIX_LIFE_S + 1)]))
    return Procedure("Setting out", steps, ALONE)
