"""Water in holds and other spaces."""

from ....config.systems.ingress import Space
from ...values import AMOUNT, number
from ..system import System
from .physics import SpaceModel
from .regulations import alarm_levels_m
from .survey import SpaceTests, joint_tests
from .voyage import DRY_SWITCH, LOW_GAUGE, Floods, flooding, sloshing

SYSTEM = System[Space](
    model=SpaceModel,
    settings={
        "water_m": AMOUNT,
        "inflow_m_per_min": number(-1000, 1000),
        "slosh_m": AMOUNT,
        "floor_m2": number(0.1, 1e5),
    },
    tests=SpaceTests,
    joint_tests=joint_tests,
    routine=[sloshing],
    mishaps=[flooding],
    gauges=lambda space: {space.level: alarm_levels_m(space)["main_alarm"]},
    truth=Floods,
    blind_spots=[LOW_GAUGE, DRY_SWITCH],
)
