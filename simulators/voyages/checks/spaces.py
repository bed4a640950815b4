"""Water ingress."""

from ....config.systems.ingress import Space
from ...survey.regulations import alarm_levels_m, switches_of, takes_ballast
from .check import Check, Data, Scene, or_as_before, words_of
from .timing import NEVER, Due, Maybe, all_of, any_of, between, no


class SpaceCheck(Check):
    def __init__(self, scene: Scene, space: Space) -> None:
        super().__init__(scene, space.name, (space.level, space.pre_switch, space.main_switch))
        self._space = space
        self._levels_m = alarm_levels_m(space)
        self._switches = switches_of(space)
        self._wet: dict[str, Maybe] = dict.fromkeys(self._levels_m)
        self._was_sounding = False
        self._ordered: bool | None = None
        self._got_there: Maybe = False
        self._was_there = False

    def hear(self, kind: str, subject: str, data: Data) -> None:
        match words_of(kind, data):
            case ["override", self.name, "on" | "off" as word]:
                is_overridden = self.scene.has_cause(f"{self.name}.overridden")
                if word == "on" and (self._was_sounding or not takes_ballast(self._space)):
                    self.judge(data, False)
                elif is_overridden != (word == "on"):
                    self.judge(data, True)
                if data["accepted"]:
                    self._ordered = word == "on"

    def minds_new_readings(self) -> bool:
        return None in self._wet.values() or any(
            self._is_wet(alert) != was for alert, was in self._wet.items()
        )

    def look(self) -> None:
        self._wet = wet = {alert: self._is_wet(alert) for alert in self._levels_m}
        is_overridden = self.scene.has_cause(f"{self.name}.overridden")
        delay_s = self._space.delay_s
        overridden, watching = self.after("off", is_overridden), self.after("on", not is_overridden)
        for alert, is_wet in wet.items():
            # Whether a delay runs under an override is left open, so water that it hid may alarm at once.
            rising = between(False, is_wet is not False) if is_overridden else or_as_before(is_wet)
            below = self.after(f"below {alert}", is_wet is False, delay_s)
            hidden = self.after(f"hidden {alert}", between(False, is_overridden and not self.has_come(below)))
            self.alert(alert, (self.after(alert, rising, delay_s) | hidden) & watching, below | overridden)
        self._check_fault(wet)
        self._check_override(is_overridden, wet[min(wet, key=self._levels_m.__getitem__)])
        self._was_sounding = any(
            self.scene.state(f"{self.name}.{alert}") in ("active", "silenced") for alert in wet
        )

    def _is_wet(self, alert: str) -> Maybe:
        shown = self.value(self._switches.get(alert, self._space.level))
        if shown is None:
            return None
        return bool(shown if self._switches else shown >= self._levels_m[alert])

    def _check_fault(self, wet: dict[str, Maybe]) -> None:
        is_bad, delay_s = self.any_bad(*self.signals), self._space.delay_s
        is_odd = len(self._switches) == 2 and all_of(wet["main_alarm"], no(wet["pre_alarm"]))
        comes = self.after("bad", is_bad is True) | self.after("odd", is_odd, delay_s)
        good, sound = (
            self.after("good", is_bad is False),
            self.after("sound", not is_bad and is_odd is False, delay_s),
        )
        self.alert("fault", comes, good & Due(good.earliest_s, sound.latest_s))

    def _check_override(self, is_overridden: bool, is_wet: Maybe) -> None:
        space = self._space
        ordered_on, ordered_off = (
            self.after("ordered", self._ordered is True),
            self.after("ended", self._ordered is False),
        )
        filled = self.after("filled", is_overridden and is_wet, space.delay_s)
        emptied = self.after("emptied", is_wet is False, space.delay_s)
        aged = self.after("aged", is_overridden, space.override_h * 3600, outlasts_restart=True)
        # Water that got there before the override, and has not yet been gone for the delay, may count.
        risen = self.after("risen", between(False, is_wet is not False), space.delay_s)
        self._was_there = (self._was_there or self.has_come(risen) is None) and not self.has_come(emptied)
        self._got_there = any_of(self._got_there, self.has_come(filled), between(False, self._was_there))
        drained = self.after("got there", self._got_there) & emptied
        unused = NEVER if self._got_there else aged & self.after("never there", no(self._got_there))
        self.alert("overridden", ordered_on, ordered_off | drained | unused)
        self._ordered = None
        if not is_overridden:
            self._got_there = False
