"""What sewage needs before it may go overboard: MARPOL IV/11, and Polar Code II-A/4.2."""

from msgspec import Struct, field

from ....config.ship import Ship
from ....config.systems.sewage import Sewage
from ...engine.alerts import Kind
from ...engine.context import Context
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor
from ...geo.bans import offing_nm, polar_bans, too_near, zone_bans
from ...geo.chart import Place
from ...phrases import Facts
from ..outlets.declared import OutletStatus
from ..outlets.discharge import Discharge, Witness
from ..outlets.outlet import KeptOutlet, Outlet
from ..outlets.permit import objections_of
from ..outlets.running import Running
from .rate import KeptRate, SewageRate

# A plant runs for months on end, and each sample goes ashore by satellite.
PLANT_SAMPLE_S = 900.0

FAULT = Kind("fault", "alarm", "See that no sewage goes overboard, and have the signal checked.")
PLANT_FAULT = Kind("fault", "alarm", "Look at the plant. If it does not treat, turn to the holding tank.")


class SewageStatus(OutletStatus, frozen=True, kw_only=True):
    running: bool | None
    treatment: str
    allowed_m3_per_h: float | None


class KeptSewage(Struct):
    outlet: KeptOutlet = field(default_factory=KeptOutlet)
    rate: KeptRate | None = None


class SewageWatch(KeepingMonitor, Witness):
    MEMORY_PREFIX = "sewage"

    def __init__(self, context: Context, sewage: Sewage) -> None:
        super().__init__(context, sewage.name, sewage.label, sewage.horn)
        self._sewage = sewage
        fault = PLANT_FAULT if sewage.is_plant else FAULT
        self.outlet = outlet = Outlet(
            self, sewage, fault, stop_s=sewage.stop_s, permit_rests_on_flow=sewage.has_rate
        )
        self._running = Running(outlet, sewage.running, "the plant" if sewage.is_plant else "the pump")
        self._needed = list(self._running.switches)
        self._rate: SewageRate | None = None
        self._troubles: list[str] = []
        self._was_running = False
        outlet.log.witnesses.append(self)
        if sewage.is_plant:
            outlet.log.sample_s = PLANT_SAMPLE_S
        else:
            outlet.navigation.need(land=True)
        if outlet.flow and sewage.has_rate:
            self._rate = SewageRate(outlet, outlet.flow)
            self._needed.append(outlet.flow.input)

    def evaluate(self) -> None:
        outlet, running, sewage = self.outlet, self._running, self._sewage
        outlet.follow()
        self._troubles = outlet.readiness.judge(running.in_use, self._needed)
        bans = outlet.place.judge(
            running.in_use, self._bans_at, needed_kn=sewage.needed_kn(self.context.ship)
        )
        if sewage.is_plant:
            # Shut in for a fault, a plant overflows. And it lets out in batches, so no flow is no surprise.
            self._was_running = self._was_running if running.on is None else running.on
            idle = [] if self._was_running else running.objections() or self._troubles
            outlet.decide([*idle, *bans], pumping=False)
            return
        if self._rate:
            self._rate.judge()
        limits = objections_of(self._rate.alert) if self._rate else []
        outlet.decide([*running.objections(), *self._troubles, *limits, *bans], pumping=running.on)

    def _bans_at(self, place: Place) -> list[str]:
        return sewage_bans(place, self.context.ship, self._sewage)

    def observe(self, discharge: Discharge) -> None:
        discharge.note_highest(
            "max_flow_m3_per_h", self.outlet.flow.input.value if self.outlet.flow else None
        )
        discharge.mark("unhealthy", self.outlet.readiness.is_healthy is False)

    def facts(self, discharge: Discharge) -> Facts:
        return {"treatment": self._sewage.treatment}

    def status(self) -> SewageStatus:
        rate = self._rate
        return SewageStatus(
            **self.outlet.status_fields(rate.countdown() if rate else None),
            running=self._running.on,
            treatment=self._sewage.treatment,
            allowed_m3_per_h=rate.allowed_m3_per_h if rate else None,
        )

    def stop(self) -> None:
        self.outlet.shut_down()

    def memory(self) -> KeptSewage:
        return KeptSewage(self.outlet.kept(), self._rate.kept if self._rate else None)

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptSewage) or KeptSewage()
        self.outlet.restore(keeper, kept.outlet)
        if self._rate and kept.rate:
            self._rate.kept = kept.rate


def sewage_bans(place: Place, ship: Ship, sewage: Sewage) -> list[str]:
    bans = zone_bans(place, "sewage")
    if sewage.is_barred_from_the_baltic(ship) and any(area.name == "baltic" for area in place.areas):
        bans.append("in the Baltic Sea, where a passenger ship needs a plant that removes nutrients")
    if sewage.offing_nm is not None:
        # The miles also count from ice, and keelwatch does not know where that lies.
        bans += polar_bans(place)
        if offing_nm(place) <= sewage.offing_nm:
            bans.append(too_near(place, "more than", sewage.offing_nm))
    return bans
