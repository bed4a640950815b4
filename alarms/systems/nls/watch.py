"""What tank washings need before they may go overboard: MARPOL II/13, and Polar Code II-A/2.1."""

from typing import Literal

from msgspec import Struct, field

from ....config.errors import Refused
from ....config.systems.nls import MIN_DEPTH_M, Nls
from ...engine.alerts import Kind
from ...engine.context import Context
from ...engine.logic import Maybe, all_of, any_of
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
from .depth import Depth, Source

ZERO_SHARE = 0.005  # of the outlet's rate

RATE = Kind("rate", "alarm", "Throttle the pump, then acknowledge to go on.", latched=True)
FAULT = Kind("fault", "alarm", "See that the discharge has stopped, and have the signal checked.")


class Residue(Struct, frozen=True):
    category: Literal["X", "Y", "Z"]
    viscous: bool = False
    """Or solidifying."""
    prewashed: bool = False

    @property
    def needs_prewash(self) -> bool:
        """MARPOL II/13.6 and 13.7."""
        return (self.category == "X" or (self.category == "Y" and self.viscous)) and not self.prewashed


class NlsStatus(OutletStatus, frozen=True, kw_only=True):
    running: bool | None
    residue: str
    viscous: bool
    prewashed: bool
    depth_m: float | None
    depth_source: Source | None


class KeptNls(Struct):
    outlet: KeptOutlet = field(default_factory=KeptOutlet)
    residue: Residue | None = None


class NlsWatch(KeepingMonitor, Witness):
    MEMORY_PREFIX = "nls"

    def __init__(self, context: Context, nls: Nls) -> None:
        self.depth = context.one(Depth) if context.each(Depth) else Depth(context)
        super().__init__(context, nls.name, nls.label, nls.horn)
        self.depth.followers.append(self)
        self._nls = nls
        self.outlet = outlet = Outlet(
            self,
            nls,
            FAULT,
            stop_s=nls.stop_s,
            permit_rests_on_flow=nls.flow is not None,
            zero_m3_per_h=nls.outlet_m3_per_h * ZERO_SHARE,
        )
        outlet.navigation.need(land=True)
        outlet.log.witnesses.append(self)
        self._running = Running(outlet, nls.running, "the pump")
        self._needed = [*self._running.switches, *([outlet.flow.input] if outlet.flow else [])]
        self._rate = self.alert(RATE)
        self._residue: Residue | None = None

    def evaluate(self) -> None:
        outlet, running, depth_m = self.outlet, self._running, self.depth.depth_m
        outlet.follow()
        self._judge_rate()
        shallows, unknowns = [], [] if self._residue else ["no residue is entered"]
        if depth_m is None:
            unknowns.append(
                "the depth is not known; if the sounder has lost the bottom, enter the charted depth"
            )
        elif depth_m < MIN_DEPTH_M:
            shallows.append(f"in {depth_m:g} m of water; {MIN_DEPTH_M:g} needed")
        needed_kn = self._nls.needed_kn(self.context.ship)
        objections = [
            *running.objections(),
            *outlet.readiness.judge(running.in_use, self._needed),
            *objections_of(self._rate),
            *outlet.place.judge(
                running.in_use, self._bans_at, needed_kn=needed_kn, more=shallows, unknowns=unknowns
            ),
        ]
        outlet.decide(objections, pumping=running.on)

    def _bans_at(self, place: Place) -> list[str]:
        return nls_bans(place, self._nls)

    @property
    def _is_too_fast(self) -> Maybe:
        if self.outlet.flow is None:
            return False
        meter = self.outlet.flow.input
        return None if meter.value is None else meter.value > self._nls.outlet_m3_per_h or meter.off_scale

    def _judge_rate(self) -> None:
        """A flow that is too fast keeps the valve from opening, unless it may be going back to the tank."""
        is_meant = any_of(self.outlet.lets_out, all_of(self._running.on, not self._nls.recirculates))
        meter = self.outlet.flow.input if self.outlet.flow else None
        flow = f"{meter.on_scale or 0:.1f} m3/h{' or more' if meter.off_scale else ''}" if meter else ""
        detail = f"rate too high: {flow}; the outlet takes {self._nls.outlet_m3_per_h:g} m3/h"
        self._rate.judge(all_of(is_meant, self._is_too_fast), detail)

    def enter_residue(self, residue: Residue | None) -> None:
        if residue and residue.needs_prewash:
            what = "Category X" if residue.category == "X" else "A viscous or solidifying category Y"
            raise Refused(
                f"{what} needs a prewash, with its washings sent ashore. Once that is done, add prewashed."
            )
        self.outlet.log.account()
        before, self._residue = self._residue, residue
        if before and residue and before != residue:
            self.outlet.log.divide()
        self.touch()

    def _residue_facts(self) -> Facts:
        residue = self._residue
        return {
            "residue": residue.category if residue else None,
            "viscous": bool(residue and residue.viscous),
            "prewashed": bool(residue and residue.prewashed),
        }

    def observe(self, discharge: Discharge) -> None:
        if not discharge.figures.get("residue"):
            discharge.figures |= self._residue_facts()
        discharge.note_highest(
            "max_flow_m3_per_h", self.outlet.flow.input.on_scale if self.outlet.flow else None
        )
        discharge.note_lowest("min_speed_kn", self.outlet.navigation.speed_kn)
        discharge.note_lowest("min_depth_m", self.depth.depth_m)
        if self._is_too_fast:
            discharge.exceed("rate", f"the flow was above {self._nls.outlet_m3_per_h:g} m3/h")

    def facts(self, discharge: Discharge) -> Facts:
        residue = {key: discharge.figures.get(key) for key in self._residue_facts()}
        return residue | self.sample()

    def sample(self) -> Facts:
        return {"depth_m": self.depth.depth_m, "depth_source": self.depth.source}

    def status(self) -> NlsStatus:
        left_s, residue = self.depth.charted_left_s, self._residue_facts()
        residue["residue"] = residue["residue"] or "none"
        return NlsStatus(
            **self.outlet.status_fields(None if left_s is None else (left_s, "the charted depth will lapse")),
            **residue,
            **self.sample(),
            running=self._running.on,
        )

    def stop(self) -> None:
        self.outlet.shut_down()

    def memory(self) -> KeptNls:
        return KeptNls(self.outlet.kept(), self._residue)

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptNls) or KeptNls()
        self._residue = kept.residue
        self.outlet.restore(keeper, kept.outlet)


def nls_bans(place: Place, nls: Nls) -> list[str]:
    bans = [*polar_bans(place), *zone_bans(place, "nls")]
    if offing_nm(place) < nls.offing_nm:
        bans.append(too_near(place, "at least", nls.offing_nm))
    return bans
