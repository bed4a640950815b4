"""The 15 ppm bilge separator: MARPOL I/14 and 15; MEPC.107(49); ClassNK's rules (NK-MP) part 3, 2.3.2."""

from collections.abc import Iterator
from datetime import UTC, datetime, time

from ...config.ship import Ship
from ...config.systems.outlets import OIL_LIMIT_PPM
from ...config.systems.separator import Separator
from ..engine.alerts import Kind
from ..engine.context import Context
from ..engine.logic import Maybe, all_of
from ..engine.memory import Keeper
from ..engine.monitor import KeepingMonitor
from ..engine.system import System
from ..figures import Figure
from ..geo.bans import areas_for, inside, offing_nm, polar_bans, too_near, zone_bans
from ..geo.chart import Allowance, Place
from ..phrases import Facts
from .outlets.declared import OILY_METRICS, OUTLET_ORDERS, OUTLET_RECORDS, OilyStatus, outlet_figures
from .outlets.discharge import Discharge, Witness
from .outlets.oil import OilMeter
from .outlets.outlet import KeptOutlet, Outlet
from .outlets.running import Running
from .voyage import Voyage

OVER_CAPACITY_SHARE = 1.1  # NK-MP part 3, 2.3.2-3(4)
OVER_CAPACITY_S = 60.0
# The wall clock can be set at any moment, so a date is looked at again this often.
CALENDAR_CHECK_S = 60.0

HIGH_OIL = Kind("high_oil", "alarm", "See that the effluent is going back to the tank. Check the filters.")
FAULT = Kind("fault", "alarm", "See that nothing goes overboard. Check the meter and its sample line.")
OVER_CAPACITY = Kind("over_capacity", "caution", "Throttle the pump to the separator's rated flow.")
CALIBRATION_DUE = Kind(
    "calibration_due", "caution", "Have the meter calibrated; put the date in the ship file."
)


class SeparatorStatus(OilyStatus, frozen=True, kw_only=True):
    running: bool | None


class SeparatorWatch(KeepingMonitor, Witness):
    MEMORY_PREFIX = "separator"

    def __init__(self, context: Context, separator: Separator) -> None:
        super().__init__(context, separator.name, separator.label, separator.horn)
        self._separator = separator
        self.outlet = Outlet(self, separator, FAULT, stop_s=separator.stop_s, lag_s=separator.lag_s)
        self.outlet.navigation.need(land=separator.min_land_nm > 0)
        self._running = Running(self.outlet, separator.running, "the separator")
        self._oil = OilMeter(self.outlet, separator.oil)
        self.outlet.log.witnesses.append(self)
        self._voyage = context.one(Voyage)
        self._voyage.followers.append(self)
        self._high_oil = self.alert(HIGH_OIL)
        self._over_capacity = self.alert(OVER_CAPACITY)
        self._calibration_due = self.alert(CALIBRATION_DUE)

    def evaluate(self) -> None:
        outlet, in_use = self.outlet, self._running.in_use
        outlet.follow()
        in_port = ["in port"] if self._separator.kind == "egr" and not self._voyage.at_sea else []
        objections = [
            *self._running.objections(),
            # A bad `flow` does not count, as it only measures volume.
            *outlet.readiness.judge(in_use, [self._oil.input, *self._running.switches]),
            *self._judge_oil(in_use),
            *outlet.place.judge(in_use, self._bans_at, more=in_port),
        ]
        self._judge_capacity()
        self._judge_calibration()
        self._oil.judge_frozen()
        outlet.decide(objections, pumping=self._running.on)

    def observe(self, discharge: Discharge) -> None:
        self._oil.note_excess(discharge, OIL_LIMIT_PPM)

    def facts(self, discharge: Discharge) -> Facts:
        return {"effluent": "egr"} if self._separator.kind == "egr" else {}

    def _bans_at(self, place: Place) -> list[str]:
        return _bans(place, self._separator)

    def _judge_oil(self, in_use: Maybe) -> list[str]:
        # At the limit, not only above it: the annual survey expects a stop from a 15 ppm test signal.
        trip_ppm = self._separator.trip_ppm
        is_oily = self._oil.reaches(trip_ppm)
        oily = f"{self._oil.in_words()}; it must be below {trip_ppm:g} ppm" if is_oily else ""
        clear_s = 0.0 if in_use is False else self._separator.resume_s
        self._high_oil.judge(all_of(in_use, is_oily), oily, clear_s=clear_s)
        return [oily] if is_oily else []

    def _judge_capacity(self) -> None:
        rated_m3_per_h = self._separator.rated_m3_per_h
        is_over: Maybe = False
        if rated_m3_per_h and self.outlet.flow:
            flow = self.outlet.flow.input.value
            is_over = None if flow is None else flow > round(rated_m3_per_h * OVER_CAPACITY_SHARE, 9)
        self._over_capacity.judge(
            is_over, f"flow above the rated {rated_m3_per_h or 0:g} m3/h", OVER_CAPACITY_S
        )

    def _judge_calibration(self) -> None:
        due = self._separator.calibration_due
        if due is None:
            self._calibration_due.clear()
            return
        left_s = datetime.combine(due, time(), UTC).timestamp() - self.context.utc_s
        self._calibration_due.judge(left_s <= 0, f"the oil meter's calibration fell due on {due:%Y-%m-%d}")
        self.context.wake_at(
            self.context.now_s + (left_s + 0.001 if 0 < left_s < CALENDAR_CHECK_S else CALENDAR_CHECK_S)
        )

    def status(self) -> SeparatorStatus:
        fields = self.outlet.status_fields() | self._oil.status_fields()
        return SeparatorStatus(**fields, running=self._running.on)

    def stop(self) -> None:
        self.outlet.shut_down()

    def memory(self) -> KeptOutlet:
        return self.outlet.kept()

    def restore(self, keeper: Keeper) -> None:
        self.outlet.restore(keeper)


def bilge_bans(place: Place, min_land_nm: float, automatic_stop: bool) -> list[str]:
    """For bilge water through 15 ppm equipment: MARPOL I/15, and Polar Code II-A/1.1."""
    bans = []
    for area in areas_for(place, "oil"):
        if area.is_polar or area.is_zone:
            bans.append(inside(area))
        elif not automatic_stop:
            bans.append(f"{inside(area)}, with no automatic stop")
    return bans + _land_bans(place, min_land_nm)


def _bans(place: Place, separator: Separator) -> list[str]:
    if separator.kind == "bilge":
        return bilge_bans(place, separator.min_land_nm, separator.stops_itself)
    # NK-MP EGR 1.4.2. Bleed-off is both oily water and washwater, but Annex I's special areas do not bind it.
    zones = dict.fromkeys([*zone_bans(place, "oil"), *zone_bans(place, "washwater")])
    return [*polar_bans(place), *zones, *_land_bans(place, separator.min_land_nm)]


def _land_bans(place: Place, min_land_nm: float) -> list[str]:
    return [too_near(place, "at least", min_land_nm)] if offing_nm(place) < min_land_nm else []


def _allowances(place: Place, ship: Ship | None, separator: Separator) -> Iterator[Allowance]:
    bans, terms = _bans(place, separator), f"en route, below {separator.trip_ppm:g} ppm"
    if separator.kind == "egr":
        what, terms = "EGR bleed-off", f"{terms}, outside ports and estuaries"
    else:
        what, terms = "Bilge water", f"{terms}, with an automatic stop" if areas_for(place, "oil") else terms
    yield Allowance(separator.name, f"{what} ({separator.label})", not bans, terms, bans)


def _figures(ship: Ship, separator: Separator) -> Iterator[Figure]:
    limits = {"Trip": separator.trip_ppm}
    yield Figure(
        "oil_ppm",
        "Oil content",
        "ppm",
        1,
        coarse=True,
        signal=separator.oil,
        limits=limits,
        full=2 * OIL_LIMIT_PPM,
        bad="above",
        trend=True,
    )
    yield Figure("running", "Running")
    yield from outlet_figures(separator)


SYSTEM = System[Separator, SeparatorWatch](
    title="Separators",
    noun="separator",
    watch=SeparatorWatch,
    alerts={
        "high_oil": (10301, "OWS HIGH OIL"),
        "fault": (10302, "OWS FAULT"),
        "not_permitted": (10303, "OWS NO PERMIT"),
        "stop_failed": (10304, "OWS STOP FAILED"),
        "over_capacity": (10305, "OWS OVERLOADED"),
        "calibration_due": (10306, "OWS CALIBRATION"),
        "no_flow": (10307, "OWS NO FLOW"),
        "valve": (10308, "OWS VALVE DOUBT"),
        "frozen": (10309, "OWS METER HUNG"),
        "not_ready": (10310, "OWS NOT READY"),
        "stopped": (10311, "OWS STOPPED"),
        "forbidden": (10312, "OWS FORBIDDEN"),
    },
    figures=_figures,
    orders=OUTLET_ORDERS,
    records=OUTLET_RECORDS,
    metrics=OILY_METRICS,
    allowances=_allowances,
    usual=Separator(name="bilge", label="15 ppm separator", oil="", running="", own_stop=True),
)
