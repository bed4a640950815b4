"""An outlet for sewage, and the law by which it is judged: MARPOL IV/11 and MEPC.157(55)."""

from collections.abc import Iterator
from math import inf

from ...config.ship import Ship
from ...config.systems.sewage import Sewage
from ...config.wiring import Link
from ..survey.monitor import MonitorTests, Plan
from ..survey.steps import Expected, Procedure, Step, becomes, raised, stays, trial
from ..survey.stimuli import CRUISING_KN, at_least, at_most, cruising_kn, top_of
from ..survey.waters import ANTARCTIC, BALTIC, INSHORE, Whereabouts
from ..voyages.deck import Deck, Story
from ..voyages.truth import Scene
from .outlets.physics import SEIZURES, SETTINGS, all_healthy
from .outlets.pumped import BLIND_SPOTS, PLAINLY, PumpedOverboard, PumpedTests, pump, pumped_model, visit
from .outlets.truth import UNSEEN_VALVE
from .system import System

LEAST_NM = {"none": 12.0, "disinfected": 3.0}
LEAST_KN = 4.0
SHORTEST_S = 600.0
LONGEST_TEST_S = 90.0
USUAL_M3_PER_H = 5.0


def _allowed_m3_per_h(ship: Ship, sewage: Sewage, speed_kn: float) -> float:
    if sewage.treatment != "none" or not (sewage.flow and ship.draught_m and ship.breadth_m):
        return inf
    return 0.00926 * speed_kn * ship.draught_m * ship.breadth_m


def _must_leave_the_baltic(ship: Ship, sewage: Sewage) -> bool:
    return (ship.passengers or 0) > 12 and sewage.treatment != "plant-nutrients"


class SewageTests(PumpedTests):
    clause = waters_clause = "MARPOL IV/11"
    banned_as = "sewage"

    def __init__(self, plan: Plan, sewage: Sewage) -> None:
        ship, self._is_plant = plan.ship, sewage.treatment not in LEAST_NM
        self.most_m3_per_h = _allowed_m3_per_h(ship, sewage, cruising_kn(ship))
        super().__init__(plan, sewage, "sewage", has_rate=self.most_m3_per_h < inf)
        self.forbidden = (BALTIC,) if _must_leave_the_baltic(ship, sewage) else ()
        self.needed_kn = 0.0 if self._is_plant else max(LEAST_KN, ship.navigation.en_route_kn)
        if not self._is_plant:
            self.forbidden += (ANTARCTIC, INSHORE)
            self.offing_nm = LEAST_NM[sewage.treatment] + sewage.margin_nm

    def losing(self, link: Link) -> list[Expected]:
        return MonitorTests.losing(self, link) if self._is_plant else super().losing(link)

    def failures(self, healthy: frozenset[str]) -> Iterator[Step]:
        if not self._is_plant:
            yield from super().failures(healthy)
            return
        fault, name = raised(f"{self.name}.fault", "alarm"), self.name
        kept = [stays(f"{self.status}/permit", "on", 2)] if self.sea else []
        for signal in sorted(self.vital):
            yield from self.working()
            yield trial(
                f"{name}.failed.{signal}", self.clause, f"{signal} fails", {signal: "fault"}, fault, *kept
            )
        for signal in sorted(healthy) if self.sea and (self.switch or not self.outlet.overboard) else ():
            yield from self.working()
            values = {signal: False, **({self.switch: True} if self.switch else {})}
            stimulus = f"{signal} goes off during a discharge"
            yield trial(f"{name}.unhealthy.{signal}", self.clause, stimulus, values, fault, *kept)

    def limits(self) -> Iterator[Procedure]:
        if self.most_m3_per_h < inf and (self.switch or not self.outlet.overboard):
            yield self.procedure(self._rate())

    def _rate(self) -> Iterator[Step]:
        """A meter that cannot show ten minutes' allowance going in a short test is taken to its top."""
        assert self.outlet.flow
        meter, allowed_m3 = self.ship.signals[self.outlet.flow], self.most_m3_per_h * SHORTEST_S / 3600
        flow = at_most(meter, min(allowed_m3 * 3600 / 20, top_of(meter) * 0.95))
        if (after_s := allowed_m3 * 3600 / flow) > LONGEST_TEST_S:
            flow, after_s = at_least(meter, top_of(meter)), 0.0
        if after_s or meter.range:
            yield from self.working()
            values = {meter.name: flow, **({self.switch: True} if self.switch else {})}
            latest_s = round(after_s + 1, 1)
            expected = (
                raised(f"{self.name}.rate", "alarm", latest_s, 3),
                becomes(self.permit, "off", latest_s, 3),
            )
            stimulus = f"A flow of {flow:.4g} m³/h, where {self.most_m3_per_h:.3g} is allowed"
            yield trial(f"{self.name}.rate", "MEPC.157(55)", stimulus, values, *expected)


def _usual_m3_per_h(ship: Ship, sewage: Sewage) -> float:
    allowed_m3_per_h = _allowed_m3_per_h(ship, sewage, CRUISING_KN)
    return USUAL_M3_PER_H if allowed_m3_per_h == inf else allowed_m3_per_h


def _pumping_out(deck: Deck, sewage: Sewage) -> Story:
    while True:
        yield deck.some(60, 1500)
        m3_per_h = _usual_m3_per_h(deck.ship, sewage) * deck.random.uniform(0.3, 0.95)
        yield from pump(deck, sewage.name, m3_per_h, deck.some(60, 900))


def _pumping_hard(deck: Deck, sewage: Sewage) -> Story:
    deck.set({f"{sewage.name}.pump_m3_per_h": 0})
    while True:
        yield deck.some(5, 400)
        yield from pump(deck, sewage.name, deck.near(_usual_m3_per_h(deck.ship, sewage)), deck.some(60, 1500))


class Effluent(PumpedOverboard):
    def __init__(self, scene: Scene, sewage: Sewage) -> None:
        super().__init__(scene, sewage)
        self._sewage = sewage
        self._looked_s = self._open_s = self._gone_m3 = self._sailed_nm = 0.0

    def look(self) -> None:
        span_s, self._looked_s = self.scene.run_s - self._looked_s, self.scene.run_s
        if self._model.valve_is_open:
            self._open_s += span_s
            self._gone_m3 += self._model.overboard_m3_per_h * span_s / 3600
            self._sailed_nm += (self.scene.around.track.speed_kn or 0.0) * span_s / 3600
        else:
            self._open_s = self._gone_m3 = self._sailed_nm = 0.0
        super().look()

    def forbidden(self, place: Whereabouts, speed_kn: float) -> str | None:
        if "sewage" in place.banned or (
            place.is_baltic and _must_leave_the_baltic(self.scene.ship, self._sewage)
        ):
            return "where none may"
        if (least_nm := LEAST_NM.get(self._sewage.treatment)) is None:
            return None
        if place.is_polar or place.most_land_nm <= least_nm:
            return "too near land or ice"
        return f"at {speed_kn:g} kn" if speed_kn < LEAST_KN else None

    @property
    def is_too_fast(self) -> bool:
        mean_kn = self._sailed_nm * 3600 / self._open_s if self._open_s else inf
        allowed_m3_per_h = _allowed_m3_per_h(self.scene.ship, self._sewage, mean_kn)
        return self._gone_m3 > PLAINLY * allowed_m3_per_h * max(self._open_s, SHORTEST_S) / 3600

    def blind_spot(self, place: Whereabouts, speed_kn: float) -> str | None:
        """With a switch that lies, the discharge that is averaged is not the real one."""
        is_mistimed = self.scene.lies(self._outlet.overboard) and not self.forbidden(place, speed_kn)
        return UNSEEN_VALVE if is_mistimed else super().blind_spot(place, speed_kn)


SYSTEM = System[Sewage](
    quiet=all_healthy,
    model=pumped_model,
    settings=SETTINGS,
    tests=SewageTests,
    routine=[_pumping_out],
    mishaps=[_pumping_hard, lambda deck, sewage: visit(deck, INSHORE, BALTIC)],
    gauges=lambda sewage: {sewage.flow: USUAL_M3_PER_H},
    seizures=SEIZURES,
    truth=Effluent,
    blind_spots=BLIND_SPOTS,
)
