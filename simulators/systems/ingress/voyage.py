"""A space on a voyage, and its truth: water that has stood above an alarm level for a minute is told."""

from collections import deque
from math import inf

from ....config.systems.ingress import Space
from ...voyages.deck import Deck, Story
from ...voyages.truth import NOTICE_S, Data, Scene, Truth
from .physics import SpaceModel
from .regulations import LONGEST_ROLL_S, alarm_levels_m, switches_of, takes_ballast

LOW_GAUGE = "level gauge"
DRY_SWITCH = "float switch"

ACCURACY_M = 0.03
"""How far above a level the water must be before a sound sensor cannot miss it."""
IMPOSSIBLE_M = -0.4
"""No water stands so far below the floor, so a gauge that says so gives itself away."""
_FORGOTTEN_S = 900.0
"""Longer than any outage, behind which the engine cannot know that the water has gone."""
_CHATTER = 3
_PLAINLY_WET = 0.6
"""The share of the last minute for which a failed sensor must show water, to be hiding none."""


def sloshing(deck: Deck, space: Space) -> Story:
    """Bilge water, whose crests pass the lowest alarm level unless the ship's file asks to hear of each."""
    name, level_m = space.name, min(alarm_levels_m(space).values())
    reach = 1.3 if space.delay_s >= LONGEST_ROLL_S / 3 else 0.7
    while True:
        water_m = level_m * deck.random.uniform(0.1, 0.7)
        slosh_m = (level_m - water_m) * reach * deck.random.uniform(0.7, 1)
        deck.set({f"{name}.water_m": round(water_m, 3), f"{name}.slosh_m": round(slosh_m, 3)})
        yield deck.some(100, 900)
        # Ballast would truly overload a laden ship, which her stability computer must tell.
        if takes_ballast(space) and deck.chance(0.5) and "stability" not in deck.ship.tables:
            deck.command(f"override {name} on")
            deck.set({f"{name}.water_m": 4 * level_m + slosh_m})
            yield min(deck.some(60, 600), space.override_h * 3600 / 2)
        deck.set({f"{name}.water_m": 0})
        yield deck.some(200, 2000)


def flooding(deck: Deck, space: Space) -> Story:
    name, levels_m, choice = space.name, list(alarm_levels_m(space).values()), deck.random.choice
    deck.set({f"{name}.water_m": 0})
    while True:
        yield deck.some(30, 600) if deck.scene.lies(*dict(space.signals()).values()) else deck.some(200, 3000)
        for _ in range(deck.random.randint(1, 3)):
            if deck.chance(0.15):
                deck.command(f"override {name} {choice(('on', 'off'))}")
            deck.set({
                f"{name}.water_m": round(choice(levels_m) * choice((0.8, 1, 1.05, 1.1, 1.35, 1.35, 3)), 3),
                f"{name}.slosh_m": deck.some(0.05, 1.5) if deck.chance(0.8) else 0,
                f"{name}.inflow_m_per_min": choice((0, 0, 0, 0.2, -0.2)),
            })  # fmt: skip
            yield deck.some(5, 60) if deck.chance(0.25) else deck.some(70, 240)
        deck.set({f"{name}.water_m": 0, f"{name}.inflow_m_per_min": 0})


class Floods(Truth):
    def __init__(self, scene: Scene, space: Space) -> None:
        super().__init__(scene, space.name)
        self._space, self._model = space, scene.model(space.name, SpaceModel)
        self._levels_m = {f"{space.name}.{word}": level_m for word, level_m in alarm_levels_m(space).items()}
        self._switches = {f"{space.name}.{word}": switch for word, switch in switches_of(space).items()}
        self._shown_wet = {alert: deque[bool](maxlen=round(NOTICE_S)) for alert in self._levels_m}
        self._reached_s = dict.fromkeys(self._levels_m, -inf)
        self._sensors = [signal for _, signal in space.signals()]
        self._others = [f"{space.name}.{word}" for word in ("main_alarm", "fault", "overridden")]
        self._lapses = dict.fromkeys(self._levels_m, 0)
        self._standing: set[str] = set()
        self._was_dry, self._was_overridden = True, False

    def hear(self, kind: str, subject: str, data: Data) -> None:
        """With sound sensors, a level alert comes only with water, and does not keep leaving it."""
        if kind == "command":
            self._was_overridden |= data["accepted"] and str(data["text"]).split()[:2] == [
                "override",
                self.name,
            ]
        if kind != "alert" or subject not in self._levels_m:
            return
        scene, was_standing = self.scene, subject in self._standing
        self._standing = set(filter(scene.stands, self._levels_m))
        if scene.failure and not set(scene.failure.parts).isdisjoint(self._sensors):
            return
        self._follow_crests()
        if subject in self._standing:
            if not was_standing and scene.run_s > self._reached_s[subject] + _FORGOTTEN_S:
                raise self.breach(f"{subject} sounded with no water near its level", (subject, "normal"))
        elif was_standing and self._is_above(subject) and not self._was_overridden:
            self._lapses[subject] += 1
            if self._lapses[subject] >= _CHATTER or all(
                scene.reading(each) is None for each in self._sensors
            ):
                raise self.breach(f"{subject} went, with {self._model.water_m:.2f} m of water there")

    def look(self) -> None:
        model, scene = self._model, self.scene
        if self._was_dry and not model.water_m:
            return
        self._was_dry = not model.water_m
        self._was_overridden &= not self._was_dry
        self._follow_crests()
        for alert in self._levels_m:
            is_above = self._is_above(alert)
            if not is_above:
                self._lapses[alert] = 0
            is_untold = is_above and not scene.stands(alert, *self._others)
            if self.is_overdue(alert, is_untold, NOTICE_S, self._blind_spot(alert, is_untold)):
                text = f"{self.name} has had {model.water_m:.2f} m of water for a minute, with {alert} silent"
                raise self.breach(text, (alert, "active"))

    def _is_above(self, alert: str) -> bool:
        return self._model.water_m >= self._levels_m[alert] + ACCURACY_M

    def _follow_crests(self) -> None:
        for alert, level_m in self._levels_m.items():
            if self._model.water_m and self._model.water_m + self._model.slosh_m >= level_m - ACCURACY_M:
                self._reached_s[alert] = self.scene.run_s

    def _blind_spot(self, alert: str, is_untold: bool) -> str | None:
        """Every sensor that could feel this level has failed, and mostly shows less water than that."""
        scene, gauge, switch = self.scene, self._space.level, self._switches.get(alert)
        if not scene.failure or not all(scene.lies(sensor) for sensor in (gauge, switch) if sensor):
            return None
        level_m, shown_wet = scene.reading(gauge), self._shown_wet[alert]
        is_given_away = gauge and (level_m is None or not IMPOSSIBLE_M < level_m < self._levels_m[alert])
        shown_wet.append(bool(is_given_away or scene.reading(switch)) and is_untold)
        if sum(shown_wet) >= _PLAINLY_WET * NOTICE_S:
            return None
        return LOW_GAUGE if gauge else DRY_SWITCH
