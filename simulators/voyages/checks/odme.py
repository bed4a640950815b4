"""The ODME: its modes, its rate and its total."""

from math import inf

from ....config.systems.odme import Odme
from ...survey.regulations import CLEAN_PPM, MOST_L_PER_NM, OFFSHORE_NM, oil_l_per_s, rate_l_per_nm
from .check import Data, Scene, words_of
from .outlets import OutletCheck
from .timing import AS_BEFORE, Condition, Due, Maybe, all_of, any_of, between, no

TOLERANCE_L = 0.01


class OdmeCheck(OutletCheck):
    def __init__(self, scene: Scene, odme: Odme) -> None:
        super().__init__(scene, odme)
        self._odme = odme
        self.mode = "standby"
        self._limit_l: float | None = None
        self._least_l = self._most_l = 0.0
        self._least_l_per_s = self._most_l_per_s = self._counted_s = 0.0
        self._estimates = 0.0, 0.0
        self._last_good = [0.0, 0.0]
        self._may_have_forgotten = [False, False]
        self._is_new_mode = self._is_new_cargo = False

    def hear(self, kind: str, subject: str, data: Data) -> None:
        self._count()
        self._hear_command(words_of(kind, data), data)
        if (kind, subject) == ("mode", self.name):
            self.mode = "standby"
        if subject == self.name and data.get("total_l") is not None:
            self._check_total(data["total_l"])
        super().hear(kind, subject, data)

    def restart(self, down_s: float) -> None:
        self._counted_s += down_s
        self._count()
        super().restart(down_s)
        self.mode, self._may_have_forgotten = "standby", [True, True]

    def look(self) -> None:
        odme, mode = self._odme, self.mode
        self._count()
        oil_ppm, flow = self._figures()
        self._measure()
        is_faulty = any_of(self.any_bad(*self.signals), self.is_unhealthy)
        is_oily = mode in ("dirty", "manual")
        is_lawful = self.scene.whereabouts.allow(
            lambda place: all_of(
                no(place.is_closed), no(place.is_special), place.is_off_land(OFFSHORE_NM + odme.margin_nm)
            )
        )
        if self._is_new_mode:
            self.check_permit(False)
            self.require(not (self.has_permit and odme.resume_s), f"a new mode left {odme.permit} on")
        self.check_permit(self._is_allowed(is_faulty, is_lawful))
        self.check_discharge(odme.stop_s)
        self.check_waters(is_oily, is_lawful)
        is_open = odme.overboard is not None and self.value(odme.overboard)
        self.plain_alert(
            "fault", any_of(all_of(mode != "standby" or is_open, is_faulty), self.any_bad(odme.overboard))
        )
        self._check_latched("rate", is_oily and self._is_too_fast(oil_ppm, flow), odme.average_s)
        self._check_latched(
            "high_oil", mode == "clean" and (AS_BEFORE if oil_ppm is None else oil_ppm > CLEAN_PPM), 0
        )
        self._check_limit(is_oily)
        self._check_manual()
        self._is_new_mode = self._is_new_cargo = False

    def _hear_command(self, words: list[str], data: Data) -> None:
        match words:
            case ["cargo", self.name, cargo_m3, *correct]:
                is_plain = self._overboard is False and (self._limit_l is not None or not correct)
                self.judge(data, self.mode == "standby" and not self.is_discharging and (is_plain or None))
                if data["accepted"]:
                    self._limit_l, self._is_new_cargo = float(cargo_m3) * 1000 / self._odme.total_ratio, True
                    if not correct:
                        self._check_total(data["previous_total_l"])
                        self._least_l = self._most_l = 0.0
            case ["mode", self.name, mode, *estimates]:
                has_cargo = self._limit_l is not None
                self.judge(
                    data, {"dirty": has_cargo, "manual": has_cargo and self._is_blind()}.get(mode, True)
                )
                if data["accepted"]:
                    self.mode, self._is_new_mode = mode, True
                    if estimates:
                        self._estimates = float(estimates[0]), float(estimates[1])

    def _is_blind(self) -> Maybe:
        odme = self._odme
        return between(
            self.any_bad(odme.oil, odme.flow) or self.is_unhealthy,
            self.any_bad(odme.oil, odme.flow, *odme.healthy) is not False,
        )

    def _figures(self) -> tuple[float | None, float | None]:
        oil_ppm, flow = self.value(self._odme.oil), self.value(self._odme.flow)
        if self.mode != "manual":
            return oil_ppm, flow
        if oil_ppm is None or self.is_unhealthy:
            oil_ppm = self._estimates[0]
        elif self.any_bad(*self._odme.healthy) is not False:
            oil_ppm = max(oil_ppm, self._estimates[0])  # unknown is never safe
        return oil_ppm, self._estimates[1] if flow is None else flow

    def _is_allowed(self, is_faulty: Maybe, is_lawful: Maybe) -> Maybe:
        def is_normal(*words: str) -> bool:
            return all(self.scene.state(f"{self.name}.{word}") == "normal" for word in words)

        if self.mode == "clean":
            return is_faulty is False and is_normal("high_oil")
        is_sound = (self.any_bad(self._odme.overboard) if self.mode == "manual" else is_faulty) is False
        return all_of(self.mode != "standby", is_sound, is_normal("rate", "total"), is_lawful)

    def _is_too_fast(self, oil_ppm: float | None, flow: float | None) -> Condition:
        whereabouts = self.scene.whereabouts
        if whereabouts.view.has_speed is False:
            return None
        if self._is_off_scale(self._odme.oil, oil_ppm) or self._is_off_scale(self._odme.flow, flow):
            return whereabouts.is_en_route
        if oil_ppm is None or flow is None:
            return AS_BEFORE if whereabouts.is_en_route else None
        is_above = whereabouts.speed_is(
            lambda speed_kn: speed_kn > 0 and rate_l_per_nm(oil_ppm, flow, speed_kn) > MOST_L_PER_NM + 1e-9
        )
        return all_of(whereabouts.is_en_route, is_above)

    def _is_off_scale(self, meter: str, figure: float | None) -> bool:
        span = self.scene.ship.signals[meter].range
        return bool(span and figure and figure == self.value(meter) and figure >= max(span))

    def _check_latched(self, word: str, cause: Condition, average_s: float) -> None:
        """It is normal again only once its cause has gone and it is acknowledged, as `Lifecycle` checks."""
        alert = f"{self.name}.{word}"
        is_gone: Condition = cause if isinstance(cause, str) else no(cause)
        above, gone = self.after(word, cause, average_s), self.after(f"no {word}", is_gone, average_s)
        comes, goes = Due(above.earliest_s - average_s, above.latest_s), Due(gone.earliest_s - average_s, inf)
        if average_s:
            comes = Due(0.0 if self.has_come(gone) is not True else comes.earliest_s, comes.latest_s)
            goes = Due(0.0 if self.has_come(above) is not True else goes.earliest_s, inf)
        goes |= gone & self.after(f"{word} seen", self.scene.state(alert) == "acknowledged")
        self.follow(alert, self.scene.state(alert) != "normal", comes, goes, ("normal", "active"))

    def _check_limit(self, is_oily: bool) -> None:
        limit_l, ahead_s = self._limit_l or inf, self._odme.lookahead_s
        least_l, most_l = (
            self._least_l + self._least_l_per_s * ahead_s,
            self._most_l + self._most_l_per_s * ahead_s,
        )
        is_reached = between(least_l >= limit_l + TOLERANCE_L, most_l >= limit_l - TOLERANCE_L)
        self.alert(
            "total", self.after("total", is_oily and is_reached), self.after("cargo", self._is_new_cargo)
        )
        if self._most_l_per_s or self._is_new_cargo:
            self.wake_s = self.scene.now_s

    def _check_manual(self) -> None:
        is_manual = self.mode == "manual"
        if self._is_new_mode:
            self.after("in manual", False)
        aged = self.after("in manual", is_manual, self._odme.manual_h * 3600)
        ends = (
            aged
            | self.after("mended", no(self._is_blind()))
            | self.after(
                "left", between(False, self._is_new_mode or self.scene.now_s == self.scene.started_s)
            )
        )
        self.follow(f"{self.name}'s manual mode", is_manual, self.after("chosen", is_manual), ends, ("", ""))
        self.plain_alert("manual", is_manual)

    def _measure(self) -> None:
        """The least and the most oil that is to be counted from now on."""
        least, most = [], []
        for index, (signal, figure) in enumerate(
            zip((self._odme.oil, self._odme.flow), self._figures(), strict=True)
        ):
            if self.value(signal) is not None:
                self._last_good[index], self._may_have_forgotten[index] = self.value(signal), False
            most.append(self._last_good[index] if figure is None else figure)
            least.append(0.0 if figure is None and self._may_have_forgotten[index] else most[-1])
        self._least_l_per_s, self._most_l_per_s = (
            oil_l_per_s(oil_ppm, flow)
            if self.is_discharging and (self.mode != "clean" or oil_ppm > CLEAN_PPM)
            else 0.0
            for oil_ppm, flow in (least, most)
        )

    def _count(self) -> None:
        elapsed_s, self._counted_s = self.scene.now_s - self._counted_s, self.scene.now_s
        self._least_l += self._least_l_per_s * elapsed_s
        self._most_l += self._most_l_per_s * elapsed_s

    def _check_total(self, total_l: float) -> None:
        self.require(
            total_l >= self._least_l - TOLERANCE_L,
            f"{self.name}'s total of {total_l:.2f} L falls short of {self._least_l:.2f} L",
        )
        self.require(
            total_l <= self._most_l + TOLERANCE_L,
            f"{self.name}'s total of {total_l:.2f} L overstates {self._most_l:.2f} L",
        )
