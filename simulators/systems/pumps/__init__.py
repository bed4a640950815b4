"""Bilge and dewatering pumps."""

from ....config.systems.pumps import Pump
from ...values import AMOUNT, switch
from ..system import System
from .physics import PumpModel
from .survey import PumpTests
from .voyage import RUNNING_SWITCH, Pumping, draining, struggling

SYSTEM = System[Pump](
    quiet=lambda ship, pump, so_far: dict.fromkeys(pump.healthy, True),
    model=PumpModel,
    settings={"run": switch, "m3_per_h": AMOUNT},
    tests=PumpTests,
    routine=[draining],
    mishaps=[struggling],
    truth=Pumping,
    blind_spots=[RUNNING_SWITCH],
)
