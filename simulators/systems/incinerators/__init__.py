"""Incinerators."""

from ....config.systems.incinerators import Incinerator
from ..system import System
from .physics import SETTINGS, IncineratorModel, cold
from .survey import IncineratorTests
from .voyage import SENSOR, Burning, burning, misfiring

SYSTEM = System[Incinerator](
    quiet=lambda ship, incinerator, so_far: cold(incinerator),
    model=IncineratorModel,
    settings=SETTINGS,
    tests=IncineratorTests,
    routine=[burning],
    mishaps=[misfiring],
    gauges=lambda each: {
        each.outlet_temperature: 850,
        each.chamber_temperature: 650,
        each.oxygen: 9,
        each.flow: 0.05,
    },
    seizures=[("feeder", "on")],
    truth=Burning,
    blind_spots=[SENSOR],
)
