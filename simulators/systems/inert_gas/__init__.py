"""Inert gas and vapour mains."""

from ....config.systems.inert_gas import InertGas
from ..system import System
from .physics import SETTINGS, GasModel, inerted
from .survey import GasTests
from .voyage import SENSOR, Atmosphere, discharging, upsets

SYSTEM = System[InertGas](
    quiet=lambda ship, main, so_far: inerted(main),
    model=GasModel,
    settings=SETTINGS,
    tests=GasTests,
    routine=[discharging],
    mishaps=[upsets],
    gauges=lambda main: {main.oxygen: main.oxygen_alarm_percent, main.pressure: main.relief_kpa / 4},
    seizures=[("wash_valve", "open")],
    truth=Atmosphere,
    blind_spots=[SENSOR],
)
