"""`[scrubbers.NAME]`: an exhaust gas cleaning system. The figures are those of MEPC.340(77)."""

from collections.abc import Iterator
from typing import ClassVar

from ..doubts.doubt import Doubt
from ..doubts.readings import out_of_reach
from ..monitors import Sensor, Sensors
from ..reading.document import Keys, Section
from ..reading.names import Names
from ..reading.values import amount
from ..ship import Ship
from .emissions import AREA_SULPHUR_PERCENT, WORLD_SULPHUR_PERCENT, unplaced
from .outlets import Outlet, outlet_doubts, read_outlet
from .table import Table

RATIO_LIMITS = {WORLD_SULPHUR_PERCENT: 21.7, AREA_SULPHUR_PERCENT: 4.3}
"""SO2 in ppm over CO2 in percent, by the fuel's sulphur to which it is equal."""
PH_LIMIT = 6.5
PH_DROP_UNDER_WAY = 2.0
PAH_UG_PER_L_AT_1_T_PER_MWH = 2250.0
TURBIDITY_LIMIT_FNU = 25.0
PAH_CEILING_SHARE, TURBIDITY_CEILING_SHARE = 2.0, 1.2
WASH_WATER = "washwater"
"""As a zone's `bans` names it."""

_GAS_S, _WATER_S = 285.0, 90.0  # 0.0035 Hz and 0.0111 Hz


class Scrubber(Outlet, frozen=True, kw_only=True):
    rated_mw: float
    """The summed maximum continuous rating of all that exhausts through it."""
    running: str
    flow: str
    so2: str
    co2: str
    ph: str
    pah: str
    turbidity: str
    ph_inlet: str | None = None
    pah_inlet: str | None = None
    turbidity_inlet: str | None = None
    ph_limit: float | None = None
    """From the technical manual, in place of the general rule."""

    SENSORS: ClassVar[Sensors] = {
        **Outlet.SENSORS,
        "running": Sensor(shared=True),  # it also stands for a valve that has no switch
        "so2": Sensor(unit="ppm", slowest_s=_GAS_S),
        "co2": Sensor(unit="%", slowest_s=_GAS_S),
        "ph": Sensor(unit="pH", slowest_s=_WATER_S),
        "pah": Sensor(unit="µg/L", slowest_s=_WATER_S),
        "turbidity": Sensor(unit="FNU", slowest_s=_WATER_S),
        # Several scrubbers may draw from one sea chest.
        "ph_inlet": Sensor(unit="pH", shared=True, slowest_s=_WATER_S),
        "pah_inlet": Sensor(unit="µg/L", shared=True, slowest_s=_WATER_S),
        "turbidity_inlet": Sensor(unit="FNU", shared=True, slowest_s=_WATER_S),
    }

    def needs_position(self, ship: Ship) -> bool:
        """For its permit. MARPOL bans wash water nowhere."""
        return any(WASH_WATER in zone.bans for zone in ship.navigation.zones)

    def pah_limit_ug_per_l(self, flow_m3_per_h: float) -> float:
        """Over the inlet's. A cubic metre of wash water is taken as a tonne."""
        return PAH_UG_PER_L_AT_1_T_PER_MWH / max(flow_m3_per_h / self.rated_mw, 1.0)


def _read(name: str, section: Section, names: Names) -> Scrubber | None:
    keys: Keys = {
        "rated_mw": amount(150, "more than any ship has, in MW", least=0.1),
        "ph_limit": amount(8, "more than the sea's own pH", least=2),
    }
    values = read_outlet(name, section, names, Scrubber, keys)
    section.require(
        rated_mw="the summed maximum continuous rating of the engines and boilers that it serves, in MW",
        running="the signal that is on while the scrubber runs",
        flow="the signal of the wash water's flow in m3/h, before any dilution",
        so2="the signal of the SO2 in the cleaned gas, in ppm",
        co2="the signal of the CO2 in the cleaned gas, in percent",
        ph="the signal of the pH at the outlet",
        pah="the signal of the PAH at the outlet, in µg/L",
        turbidity="the signal of the turbidity at the outlet, in FNU",
    )
    # No valve follows the permit, so with no switch the water goes overboard whenever the scrubber runs.
    return Scrubber(**{"overboard": values["running"], **values}) if section.is_sound else None


def _limits(_: Ship, scrubber: Scrubber) -> Iterator[str]:
    world, area = RATIO_LIMITS.values()
    yield f"SO2/CO2 at most {area:g} in an emission control area, and {world:g} elsewhere"
    has_drop = scrubber.ph_inlet and not scrubber.ph_limit
    drop = f", or under way at most {PH_DROP_UNDER_WAY:g} below the inlet's" if has_drop else ""
    yield f"pH at least {scrubber.ph_limit or PH_LIMIT:g}{drop}"
    flow = 45 * scrubber.rated_mw
    yield f"PAH at most {scrubber.pah_limit_ug_per_l(flow):g} µg/L at {flow:g} m3/h, and more at a lower flow"
    yield f"turbidity at most {TURBIDITY_LIMIT_FNU:g} FNU, as a mean of 15 min"
    if scrubber.permit:
        yield f"{scrubber.permit} asks for closed loop or a change of fuel: never wire it to a valve"


def _doubts(ship: Ship, scrubber: Scrubber) -> Iterator[Doubt]:
    yield from unplaced(ship)
    yield from outlet_doubts(ship, scrubber)
    usual_co2_percent = 5.0
    world, area = (ratio * usual_co2_percent for ratio in RATIO_LIMITS.values())
    yield from out_of_reach(ship, "so2", scrubber.so2, "ppm", world, area)
    yield from out_of_reach(ship, "co2", scrubber.co2, "%", usual_co2_percent)
    yield from out_of_reach(ship, "ph", scrubber.ph, "pH", scrubber.ph_limit or PH_LIMIT)
    yield from out_of_reach(ship, "pah", scrubber.pah, "µg/L", 50.0)
    yield from out_of_reach(ship, "turbidity", scrubber.turbidity, "FNU", TURBIDITY_LIMIT_FNU)
    for key in ("ph", "pah", "turbidity"):
        if getattr(scrubber, key) == getattr(scrubber, f"{key}_inlet"):
            text = f"is the same signal as {key}, so no difference is ever seen. Name the inlet's own."
            yield Doubt(f"{key}_inlet", "same", text, blinds=True)


TABLE = Table(title="Scrubbers", shape=Scrubber, read=_read, limits=_limits, doubts=_doubts)
