"""Watertight doors."""

from ....config.systems.doors import Door
from ...survey.stimuli import fitted
from ..closures import SETTINGS, ClosureModel
from ..system import System
from .survey import DoorTests, joint_tests
from .voyage import ORDER, SHUT_SWITCH, Openings, passing, traffic

SYSTEM = System[Door](
    quiet=lambda ship, door, so_far: dict.fromkeys(fitted(door.closed, door.locked), True),
    model=lambda door, around: ClosureModel(door, around, door.locked, door.close_order),
    settings=SETTINGS,
    tests=DoorTests,
    joint_tests=joint_tests,
    routine=[passing],
    mishaps=[traffic],
    truth=Openings,
    blind_spots=[SHUT_SWITCH, ORDER],
)
