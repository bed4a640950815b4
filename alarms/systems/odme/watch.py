"""What each mode of an ODME asks before it grants the permit."""

from msgspec import Struct, field

from ....config.errors import Refused
from ....config.systems.odme import CARGO_MIN_LAND_NM, SAMPLING_S, Odme
from ....config.systems.outlets import OIL_LIMIT_PPM
from ...engine.alerts import Kind
from ...engine.context import Context
from ...engine.inputs import any_faulty, faults_of
from ...engine.logic import all_of, any_of
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor
from ...geo.bans import areas_for, inside, offing_nm, too_near
from ...geo.chart import Place
from ...phrases import Facts
from ..outlets.declared import OilyStatus
from ..outlets.discharge import rounded
from ..outlets.oil import OilMeter
from ..outlets.outlet import KeptOutlet, Outlet
from ..outlets.permit import objections_of
from ..voyage import Voyage
from .interface import Entry, Interface
from .modes import Mode, Modes
from .rate import OilRate
from .total import OilTotal

ZERO_M3_PER_H = 1.0  # of the hundreds that a cargo pump gives

HIGH_OIL = Kind("high_oil", "alarm", "This ballast is not clean. Send it to the slop tank.", latched=True)
FAULT = Kind(
    "fault", "alarm", "See that the discharge has stopped. Enter the failure in the Oil Record Book."
)


class OdmeStatus(OilyStatus, frozen=True, kw_only=True):
    mode: Mode
    rate_l_per_nm: float | None
    total_l: float
    limit_l: float | None
    cargo_m3: float | None
    interface_m: float | None


class KeptOdme(Struct):
    cargo_m3: float | None = None
    total_l: float = 0.0
    outlet: KeptOutlet = field(default_factory=KeptOutlet)
    has_called: bool = True
    """The ship has come into port since the cargo was entered."""
    interface: Entry | None = None


class OdmeWatch(KeepingMonitor):
    MEMORY_PREFIX = "odme"

    def __init__(self, context: Context, odme: Odme) -> None:
        super().__init__(context, odme.name, odme.label, odme.horn)
        self._odme = odme
        self.outlet = outlet = Outlet(
            self,
            odme,
            FAULT,
            stop_s=odme.stop_s,
            lag_s=SAMPLING_S,
            permit_rests_on_flow=True,
            zero_m3_per_h=ZERO_M3_PER_H,
        )
        assert outlet.flow
        outlet.navigation.need(land=True)
        self._oil = oil = OilMeter(outlet, odme.oil)
        self._needed = [oil.input, outlet.flow.input, *outlet.valve.inputs]
        self._modes = Modes(outlet, oil.meter, outlet.flow, odme.manual_h)
        self._rate = OilRate(outlet, oil, outlet.flow, self._modes, odme.average_s)
        self._total = OilTotal(outlet, oil, self._modes, odme)
        self._interface = Interface(outlet, self._modes, odme)
        self._high_oil = self.alert(HIGH_OIL)
        self._voyage = context.one(Voyage)
        self._voyage.followers.append(self)
        self._has_called, self._was_at_sea = True, False

    def evaluate(self) -> None:
        outlet, modes, valve = self.outlet, self._modes, self.outlet.valve
        self._has_called |= self._was_at_sea and not self._voyage.at_sea
        self._was_at_sea = self._voyage.at_sea
        outlet.follow()
        modes.follow()
        self._rate.judge()
        self._total.judge()
        self._oil.judge_frozen()
        self._high_oil.judge(
            all_of(modes.mode == "clean", self._oil.passes(OIL_LIMIT_PPM)),
            f"{self._oil.in_words()}; clean ballast may have {OIL_LIMIT_PPM:g} ppm",
        )
        in_use = any_of(modes.mode != "standby", valve.counts_as_open)
        needed = [*self._needed, *self._interface.needed]
        troubles = outlet.readiness.judge(in_use, needed, failed=any_faulty(valve.inputs))
        bans = outlet.place.judge(modes.is_dirty, self._bans_at, binds=not modes.is_clean)
        limits = [*objections_of(self._rate.alert, self._total.alert), *self._interface.judge()]
        match modes.mode:
            case "standby":
                outlet.decide(["in standby"])
            case "clean":
                outlet.decide([*objections_of(self._high_oil), *troubles])
            case "dirty":
                outlet.decide([*limits, *troubles, *bans])
            case "manual":
                outlet.decide([*limits, *faults_of(valve.inputs), *bans])
        modes.divide_discharge()

    def _bans_at(self, place: Place) -> list[str]:
        return cargo_bans(place, self._odme.margin_nm)

    def enter_cargo(self, cargo_m3: float, keep_total: bool, facts: Facts) -> None:
        self.outlet.log.account()
        facts["previous_total_l"] = rounded(self._total.total_l)
        if self._modes.mode != "standby" or self.outlet.log.discharge or self.outlet.valve.was_open:
            raise Refused(f"Put {self.label} in standby, with its valve shut, before entering a cargo.")
        capacity_m3, total = self._odme.capacity_m3, self._total
        if capacity_m3 is not None and cargo_m3 > capacity_m3:
            raise Refused(f"The ship carries {capacity_m3:.10g} m3 at most. Check the figure.")
        # Either of these makes room for more oil, and no ship loads at sea without it being news.
        is_more = not keep_total or cargo_m3 > (total.cargo_m3 or 0.0)
        facts["previous_cargo_m3"] = total.cargo_m3
        facts["no_port_call"] = is_more and self._voyage.at_sea and not self._has_called
        total.enter_cargo(cargo_m3, keep_total)
        facts["limit_l"] = rounded(total.limit_l)
        self._has_called &= not is_more
        if not keep_total:
            self._interface.entry = None
        self.touch()

    def enter_interface(self, height_m: float) -> None:
        self._interface.enter(height_m)
        self.touch()

    def select(self, mode: Mode) -> None:
        if mode in ("dirty", "manual") and self._total.cargo_m3 is None:
            raise Refused(f"Enter the cargo that the residue came from first: cargo {self.name} M3.")
        self._modes.select(mode)

    def select_manual(self, facts: Facts) -> None:
        if not facts["by"]:
            raise Refused("Manual operation needs a named operator. Log in first.")
        self._modes.check_manual(facts)
        self.select("manual")
        self._modes.take_estimates(facts["oil_ppm"], facts["flow_m3_per_h"])

    def status(self) -> OdmeStatus:
        return OdmeStatus(
            **self.outlet.status_fields(self._total.countdown()),
            **self._oil.status_fields(),
            mode=self._modes.mode,
            rate_l_per_nm=self._rate.l_per_nm,
            total_l=round(self._total.total_l, 6),
            limit_l=self._total.limit_l,
            cargo_m3=self._total.cargo_m3,
            interface_m=self._interface.height_m,
        )

    def stop(self) -> None:
        self.outlet.shut_down()

    def memory(self) -> KeptOdme:
        outlet = self.outlet.kept()
        return KeptOdme(
            self._total.cargo_m3, self._total.total_l, outlet, self._has_called, self._interface.entry
        )

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptOdme) or KeptOdme()
        self._total.cargo_m3, self._total.total_l = kept.cargo_m3, kept.total_l
        self._has_called, self._interface.entry = kept.has_called, kept.interface
        self.outlet.restore(keeper, kept.outlet)


def cargo_bans(place: Place, margin_nm: float) -> list[str]:
    """For oily water from a tanker's cargo area: MARPOL I/34, and Polar Code II-A/1.1."""
    bans = [inside(area) for area in areas_for(place, "oil")]
    needed_nm = CARGO_MIN_LAND_NM + margin_nm
    if offing_nm(place) <= needed_nm:
        bans.append(too_near(place, "more than", needed_nm))
    return bans
