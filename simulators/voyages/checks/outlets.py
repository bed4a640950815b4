"""What separators and ODMEs have in common, and the separator's own rules."""

from ....config.systems.outlets import OilyOutlet as Outlet
from ....config.systems.separator import Separator
from ...survey.regulations import BILGE_STOP_S
from .check import Check, Data, Scene, or_as_before
from .timing import NEVER, Maybe, all_of, any_of, between, no

OVER_CAPACITY = 1.1
OVER_CAPACITY_S = 60.0


class OutletCheck(Check):
    topics = "view", "output", "logbook.health"

    def __init__(self, scene: Scene, outlet: Outlet, running: str | None = None) -> None:
        signals = outlet.oil, outlet.flow, outlet.overboard, running, *outlet.healthy
        super().__init__(scene, outlet.name, signals)
        self._outlet = outlet
        self.is_discharging = False
        """By the engine's records, which `check_discharge` holds against the valve."""
        self._overboard: Maybe = False
        self._had_permit: Maybe = False

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if (kind, subject) == ("discharge", self.name):
            self.is_discharging = data["event"] == "start"

    def restart(self, down_s: float) -> None:
        self._followed.pop(f"{self.name}'s discharge", None)
        self._followed.pop(self._outlet.permit or "", None)
        super().restart(down_s)
        self._overboard, self._had_permit = self._overboard and None, self._had_permit and None

    @property
    def has_permit(self) -> Maybe:
        return self.scene.outputs[self._outlet.permit] if self._outlet.permit else None

    @property
    def is_unhealthy(self) -> bool:
        return any(self.value(signal) is False for signal in self._outlet.healthy)

    def check_permit(self, is_allowed: Maybe) -> None:
        outlet = self._outlet
        is_allowed = all_of(is_allowed, self.scene.senses.health.get("logbook.health", None))
        comes, goes = (
            self.after("allowed", is_allowed, outlet.resume_s),
            self.after("forbidden", no(is_allowed)),
        )
        if outlet.permit:
            self.follow(outlet.permit, bool(self.has_permit), comes, goes, ("off", "on"))

    def check_discharge(self, stop_s: float) -> None:
        outlet, shown = self._outlet, self.value(self._outlet.overboard)
        if not outlet.overboard:
            self._overboard = self.has_permit
        else:
            self._overboard = any_of(self._overboard, self._had_permit) if shown is None else shown
        self._had_permit = self.has_permit
        comes, goes = self.after("overboard", self._overboard), self.after("shut", no(self._overboard))
        self.follow(f"{self.name}'s discharge", self.is_discharging, comes, goes, ("", ""))
        if outlet.overboard and outlet.permit:
            has_failed = all_of(self._overboard, no(self.has_permit))
            goes = self.after("stopped", between(shown is False, self.has_permit))
            self.alert("stop_failed", self.after("not stopped", has_failed, stop_s), goes)
        elif isinstance(outlet, Separator):
            self.alert("stop_failed", NEVER, NEVER)

    def check_waters(self, applies: Maybe, is_lawful: Maybe) -> None:
        is_early = (
            self.scene.whereabouts.view.is_known is not True
            or self.scene.whereabouts.view.has_speed is not True
        )
        if is_early and self.scene.now_s < self.scene.started_s + 5.5:
            is_lawful = None
        cause = all_of(applies, no(is_lawful))
        self.alert("not_permitted", self.after("unlawful", cause), self.after("lawful", no(cause)))


class SeparatorCheck(OutletCheck):
    def __init__(self, scene: Scene, separator: Separator) -> None:
        super().__init__(scene, separator, separator.running)
        self._separator = separator

    def look(self) -> None:
        ows = self._separator
        running, oil_ppm = self.value(ows.running), self.value(ows.oil)
        switches = [signal for signal in (ows.running, ows.overboard) if signal]
        is_idle = all(self.value(signal) is False for signal in switches)
        is_in_use = any_of(any(map(self.value, switches)), self.any_bad(*switches))
        is_faulty = any_of(self.any_bad(ows.oil, *switches, *ows.healthy), self.is_unhealthy)
        is_clean = oil_ppm is not None and oil_ppm < ows.trip_ppm
        is_lawful = self._is_lawful()

        self.check_permit(all_of(running is True, is_faulty is False, is_clean, is_lawful))
        self.check_discharge(BILGE_STOP_S - ows.lag_s)
        self.check_waters(is_in_use, is_lawful)
        self.plain_alert("fault", all_of(is_in_use, is_faulty))
        comes = self.after("oily", all_of(is_in_use, oil_ppm is not None and not is_clean))
        self.alert(
            "high_oil", comes, self.after("clean", is_clean, ows.resume_s) | self.after("idle", is_idle)
        )
        if ows.rated_m3_per_h:
            self._check_capacity(ows.rated_m3_per_h * OVER_CAPACITY)

    def _is_lawful(self) -> Maybe:
        ows = self._separator
        stops_itself = bool(ows.permit or ows.own_stop)
        return self.scene.whereabouts.allow(
            lambda place: all_of(
                no(place.is_closed), place.is_off_land(ows.min_land_nm), stops_itself or no(place.is_special)
            )
        )

    def _check_capacity(self, most_m3_per_h: float) -> None:
        flow = self.value(self._separator.flow)
        is_over = None if flow is None else flow > most_m3_per_h
        comes = self.after("over", or_as_before(is_over), OVER_CAPACITY_S)
        self.alert("over_capacity", comes, self.after("within", is_over is False))
