"""Holds the engine against the water and the oil themselves, whatever its sensors have told it."""

from ...physics.vessel import Vessel
from ...replay import LONGEST_STEP_S
from ...survey.regulations import alarm_levels_m
from .check import Breach, Check, Data, Scene

_LOOK_S = 3.0
_SHORTFALL_L = 0.05


class Floods(Check):
    """Deep water must be announced, or else the failure of the sensors that should have found it."""

    def __init__(self, scene: Scene, vessel: Vessel, lying: set[str]) -> None:
        """`lying` is kept up to date with the monitors that have a sensor showing a plausible lie."""
        super().__init__(scene, "floods")
        self._vessel = vessel
        self._lying = lying
        self._levels_m = {name: alarm_levels_m(space) for name, space in scene.ship.spaces.items()}
        self._hidden_s: dict[str, float] = {}
        self._leeway_s = LONGEST_STEP_S + max((link.stale_s for link in scene.ship.links.values()), default=0)

    def look(self) -> None:
        scene = self.scene
        for name, model in self._vessel.spaces.items():
            for word, level_m in self._levels_m[name].items():
                alert = f"{name}.{word}"
                if model.water_m - model.slosh_m > level_m and not self._is_excused(name, word):
                    since_s = self._hidden_s.setdefault(alert, scene.now_s)
                    if scene.now_s > since_s + scene.ship.spaces[name].delay_s + self._leeway_s:
                        text = f"{name} has {model.water_m:.2f} m of water, unannounced"
                        raise Breach(scene.now_s, text, (alert, "active"))
                else:
                    self._hidden_s.pop(alert, None)
        self.wake_s = scene.now_s + (0.0 if self._hidden_s else _LOOK_S)

    def restart(self, down_s: float) -> None:
        self._hidden_s.clear()

    def _is_excused(self, space: str, word: str) -> bool:
        return space in self._lying or any(
            self.scene.has_cause(f"{space}.{each}") for each in (word, "fault", "overridden")
        )


class SoundShip(Check):
    """With nothing wrong on board, nothing sounds, no tank is short, and all the oil is counted."""

    def __init__(self, scene: Scene, vessel: Vessel) -> None:
        super().__init__(scene, "sound ship")
        self._vessel = vessel
        self._oil_before_l = dict.fromkeys(scene.ship.odme, 0.0)

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if kind == "alert" and (data["priority"] != "caution" or subject.endswith(".unaccounted")):
            raise Breach(self.scene.now_s, f"{subject} was raised on a sound ship", (subject, "normal"))
        if kind == "command" and "previous_total_l" in data:
            self._oil_before_l[data["odme"]] = self._vessel.outlets[data["odme"]].overboard_oil_l
        if kind == "discharge" and subject in self._oil_before_l and self.scene.ship.odme[subject].overboard:
            oil_l = self._vessel.outlets[subject].overboard_oil_l - self._oil_before_l[subject]
            text = f"{oil_l:.2f} L went overboard from {subject}, but its total is {data['total_l']:.2f} L"
            self.require(data["total_l"] >= oil_l - _SHORTFALL_L, text)

    def look(self) -> None:
        """The records say it all."""
