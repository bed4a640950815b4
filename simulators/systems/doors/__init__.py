"""Watertight doors."""

from ....config.systems.doors import Door
from ...survey.stimuli import fitted
from ...values import number, word
from ..system import System
from .physics import DoorModel
from .survey import DoorTests, joint_tests
from .voyage import ORDER, SHUT_SWITCH, Openings, passing, traffic

SYSTEM = System[Door](
    quiet=lambda ship, door, so_far: dict.fromkeys(fitted(door.closed, door.locked), True),
    model=DoorModel,
    settings={"move": word("open", "close", "jam"), "travel_s": number(0.1, 3600)},
    tests=DoorTests,
    joint_tests=joint_tests,
    routine=[passing],
    mishaps=[traffic],
    truth=Openings,
    blind_spots=[SHUT_SWITCH, ORDER],
)
