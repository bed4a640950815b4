"""The tests of a bilge separator: its stop at 15 ppm, with its time."""

from collections.abc import Iterator

from ....config.systems.separator import Separator
from ...survey.monitor import Plan
from ...survey.steps import Procedure, Step, becomes, cleared, raised, settled, stays, trial
from ...survey.stimuli import at_least, fitted, just_below
from ...survey.waters import ANTARCTIC
from ..outlets.oil import CLEAN_PPM
from ..outlets.survey import OutletTests

BILGE_STOP_S = 20.0  # MEPC.107(49)


class SeparatorTests(OutletTests):
    clause = "MARPOL I/14; MEPC.107(49)"
    waters_clause = "MARPOL I/15"
    forbidden = (ANTARCTIC,)

    def __init__(self, plan: Plan, separator: Separator) -> None:
        super().__init__(plan, separator, "separators")
        self._separator, self.offing_nm = separator, separator.min_land_nm
        self.lag_s = separator.lag_s
        self.vital = self.signals - {separator.flow}
        self._alerts = [f"{self.name}.{word}" for word in ("high_oil", "fault", "stop_failed")]

    def procedures(self) -> Iterator[Procedure]:
        ows = self._separator
        yield self.procedure(self._stop())
        yield self.procedure(self.failures(fitted(*ows.healthy) - {ows.running}), fails=True)
        if self.sea:
            yield self.procedure(self.doubts())
            yield self.procedure(self.whereabouts(), sails=True)
        yield from self.unrecorded()

    def idle(self) -> list[Step]:
        return settled({**self.at_rest(), self._separator.running: False}, self._alerts)

    def working(self) -> list[Step]:
        running = settled({**self.at_rest(), self._separator.running: True}, self._alerts[:2])
        return [*running, Step(until=[becomes(self.permit, "on")] if self.sea else [])]

    def _stop(self) -> Iterator[Step]:
        ows, name, clause = self._separator, self.name, self.clause
        meter, high_oil = self.ship.signals[ows.oil], f"{name}.high_oil"
        trip_ppm = min(ows.trip_ppm, CLEAN_PPM)
        below_ppm, at_ppm = just_below(meter, trip_ppm, trip_ppm / 150), at_least(meter, trip_ppm)
        permit = [becomes(self.permit, "on", ows.resume_s)] if self.sea else []

        values, quiet = {ows.running: True, ows.oil: below_ppm}, stays(high_oil, "normal", ows.resume_s + 2)
        yield trial(
            f"{name}.below", clause, f"Running, with oil at {below_ppm:.4g} ppm", values, quiet, *permit
        )
        if not self.sea:
            yield self.nowhere()
        stop_s = BILGE_STOP_S - ows.lag_s
        stimulus = (
            f"Oil at {at_ppm:.4g} ppm. The meter's lag leaves {stop_s:g} of the {BILGE_STOP_S:g} s allowed"
        )
        yield trial(
            f"{name}.stop", clause, stimulus, {ows.oil: at_ppm}, self.stopped(), raised(high_oil, "alarm")
        )
        gone = cleared(high_oil, ows.resume_s)
        yield trial(f"{name}.resume", clause, "The effluent clean again", {ows.oil: 0.0}, gone, *permit)

        if ows.permit and ows.overboard:
            yield from self.idle()
            values = {ows.oil: at_ppm, ows.running: True, ows.overboard: True}
            failed = raised(f"{name}.stop_failed", "alarm", stop_s)
            yield trial(
                f"{name}.stop_failed", clause, "The overboard valve open with no permit", values, failed
            )
