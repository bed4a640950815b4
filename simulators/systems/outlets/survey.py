"""What the tests of all outlets share: the permit, the waters and the failed signals."""

from collections.abc import Iterator
from math import inf
from typing import Any

from ....config.systems.outlets import Outlet
from ....config.wiring import Link
from ...survey.monitor import MonitorTests, Plan
from ...survey.regulations import FIX_LIFE_S, JUMP_DISTRUST_S
from ...survey.steps import (
    ALONE,
    Expected,
    Procedure,
    Step,
    becomes,
    cleared,
    ordered,
    raised,
    settled,
    stays,
    trial,
)
from ...survey.stimuli import at_most, cruising_kn, top_of, units_of
from ...survey.waters import Waters, point_in

UNSEEN_FLOW_S = 60.0
USUAL_FLOW_M3_PER_H = 50.0


class OutletTests(MonitorTests):
    """Give it `idle`, and `working`, which has clean effluent and the permit on if this ship can have one."""

    clause: str
    waters_clause: str
    forbidden: tuple[Waters, ...]
    banned_as = "oil"
    """Its word in a zone's `bans`."""
    needed_kn: float | None = None
    """If not the speed of being en route."""
    most_m3_per_h = inf
    """A flow that trips nothing within a minute."""
    lag_s = 0.0
    """How long a sample takes to its meter."""

    def __init__(self, plan: Plan, outlet: Outlet, table: str) -> None:
        super().__init__(plan, outlet, *(signal for _, signal in outlet.signals()))
        self.outlet, self.recovery_s = outlet, outlet.resume_s
        self.status = f"{table}/{outlet.name}"
        self.permit = outlet.permit or f"{self.status}/permit"
        self.signals = self.vital
        uses = [signal for _, signal in outlet.signals()].count(outlet.overboard or "")
        self.switch = outlet.overboard if uses == 1 else None
        """The valve's, if it can be moved by itself."""
        self._units = units_of(self.ship, self.signals)

    @property
    def sea(self) -> Waters | None:
        """Where the survey lies, if the outlet may work there."""
        sea = self.plan.sea
        return sea if sea and self.may_work_in(sea) else None

    def losing(self, link: Link) -> list[Expected]:
        """A coil behind the lost link cannot be written, so the panel is asked what the daemon wants."""
        expected = super().losing(link)
        if expected or (self.sea and self.ship.navigation.sources == (link.name,)):
            within_s = link.stale_s if expected else FIX_LIFE_S
            expected.append(becomes(f"{self.status}/permit", "off", within_s, within_s))
        return expected

    def procedure(self, steps: Iterator[Step], fails: bool = False, sails: bool = False) -> Procedure:
        shared = self._units | {"nav"}
        moves = self.signals | (self._units if fails else set()) | ({"nav"} if sails else set())
        return Procedure(self.outlet.label, [*self.idle(), *steps, *self.idle()], moves, shared)

    def at_rest(self) -> dict[str, Any]:
        return {signal: self.plan.quiet[signal] for signal in sorted(self.signals)}

    def stopped(self, within_s: float = 0.0) -> Expected:
        return becomes(self.permit, "off", within_s, within_s)

    def failures(self, healthy: frozenset[str]) -> Iterator[Step]:
        fault = raised(f"{self.name}.fault", "alarm")
        for signal in sorted(self.vital):
            yield from self.working()
            yield self._trial(f"failed.{signal}", f"{signal} fails", {signal: "fault"}, fault, self.stopped())
        for signal in sorted(healthy):
            yield from self.working()
            yield from self._flush(signal, fault)

    def _flush(self, signal: str, fault: Expected) -> Iterator[Step]:
        outlet, test, switch = self.outlet, f"unhealthy.{signal}", self.switch
        if switch or (outlet.permit and not outlet.overboard):
            quiet = raised(f"{self.name}.not_ready", "caution"), stays(f"{self.name}.fault", "normal", 2)
            stimulus = f"{signal} goes off, with the valve shut"
            yield self._trial(test, stimulus, {signal: False}, *quiet, self.stopped())
        else:
            yield self._trial(test, f"{signal} goes off", {signal: False}, fault, self.stopped())
        if switch:
            yield self._trial(f"{test}.open", "The valve opens meanwhile", {switch: True}, fault)
            yield Step({switch: False})
        if self.sea:
            back = becomes(self.permit, "on", max(outlet.resume_s, self.lag_s))
            yield self._trial(f"{test}.back", f"{signal} comes on again", {signal: True}, back)

    def doubts(self) -> Iterator[Step]:
        """An operator's stop, and a switch that sticks at shut. It needs the permit."""
        name, outlet = self.name, self.outlet
        yield from self.working()
        if outlet.permit:
            stopped = raised(f"{name}.stopped", "caution")
            yield ordered(f"{name}.order.stop", self.clause, f"stop {name}", self.stopped(), stopped)
            resumed = becomes(self.permit, "on", outlet.resume_s)
            yield ordered(f"{name}.order.resume", self.clause, f"resume {name}", resumed)
        if outlet.flow and self.switch and not outlet.recirculates:
            meter, alert = self.ship.signals[outlet.flow], f"{name}.valve"
            usual = top_of(meter) / 4 if meter.range else min(USUAL_FLOW_M3_PER_H, top_of(meter))
            flow, expected = (
                at_most(meter, min(usual, self.most_m3_per_h)),
                raised(alert, "warning", UNSEEN_FLOW_S),
            )
            stimulus = f"A flow of {flow:.4g} m³/h, with the valve's switch at shut"
            yield self._trial("valve", stimulus, {outlet.flow: flow}, expected)
            command = f"disown {name} a test of the survey"
            yield ordered(f"{alert}.disown", self.clause, command, cleared(alert))
            yield Step(self.at_rest(), acks=[alert], until=[becomes(alert, "normal")])

    def _trial(self, test: str, stimulus: str, values: dict[str, Any], *expected: Expected) -> Step:
        return trial(f"{self.name}.{test}", self.clause, stimulus, values, *expected)

    def unrecorded(self) -> Iterator[Procedure]:
        if self.plan.is_virtual and self.sea:
            stimulus, fault = "The logbook's disk is full", raised("logbook.fault", "alarm")
            full = trial(
                f"{self.name}.logbook", self.clause, stimulus, {"logbook.full": True}, self.stopped(), fault
            )
            steps = [
                *self.working(),
                full,
                *settled({"logbook.full": False}, ["logbook.fault"]),
                *self.idle(),
            ]
            yield Procedure(self.outlet.label, steps, ALONE)

    def whereabouts(self) -> Iterator[Step]:
        assert self.sea
        name, navigation = self.name, self.ship.navigation
        caution = raised(f"{name}.not_permitted", "caution", FIX_LIFE_S, FIX_LIFE_S)
        needed_kn = navigation.en_route_kn if self.needed_kn is None else self.needed_kn
        slow = {"nav.speed_kn": round(needed_kn * 0.9, 2)}
        yield from self.working()
        if needed_kn:
            stimulus = f"Speed {slow['nav.speed_kn']:g} kn, below the {needed_kn:g} kn of being en route"
            yield trial(f"{name}.slow", self.waters_clause, stimulus, slow, self.stopped(), caution)
        else:
            yield trial(f"{name}.slow", self.waters_clause, "Stopped", slow, stays(self.permit, "on", 3))
        yield Step({"nav.speed_kn": cruising_kn(self.ship)}, until=[becomes(self.permit, "on")])
        places = [(waters.title, waters.position) for waters in self.forbidden]
        zones = [zone for zone in navigation.zones if self.banned_as in zone.bans]
        places += [(f"the zone {zone.name}", point) for zone in zones[:1] if (point := point_in(zone))]
        # Any jump takes the permit away, so it must stay away for longer than the jump explains.
        stays_off = stays(self.permit, "off", JUMP_DISTRUST_S + self.outlet.resume_s + 4)
        for number, (title, position) in enumerate(places, 1):
            yield Step({"nav.position": position}, until=[self.stopped(), caution])
            stimulus = f"En route in {title}, at {position}"
            yield trial(f"{name}.waters.{number}", self.waters_clause, stimulus, {}, stays_off, caution)
        yield Step({"nav.position": self.sea.position}, until=[becomes(self.permit, "on")])

    def nowhere(self) -> Step:
        """For a ship that has no receiver, or whose settings forbid even the open ocean."""
        expected = raised(f"{self.name}.not_permitted", "caution", FIX_LIFE_S, FIX_LIFE_S)
        no_permit = stays(self.permit, "off", self.outlet.resume_s + 2)
        stimulus = "In use, with no position at which the ship's file allows a discharge"
        return trial(f"{self.name}.nowhere", self.waters_clause, stimulus, {}, no_permit, expected)
