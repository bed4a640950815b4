"""A pump on a voyage, and its truth: a long run, many starts and water that keeps rising are told."""

from collections import deque

from ....config.systems.ingress import Space
from ....config.systems.pumps import Pump
from ...physics.sensor import span_of
from ...voyages.deck import Deck, Story
from ...voyages.truth import NOTICE_S, Data, Scene, Truth
from ..ingress.voyage import LOW_GAUGE
from .physics import PumpModel
from .survey import LOSING_AFTER_S

RUNNING_SWITCH = "pump switch"
HOUR_S = 3600.0
PLAIN_RISE_M = 0.2
"""With half the slosh on top, it shows through any sea."""


def draining(deck: Deck, pump: Pump) -> Story:
    """Too briefly to meet the water that a space's own story pours in."""
    while True:
        yield 1.2 * HOUR_S / pump.max_starts_per_h + deck.some(1, 1000)
        run_s = min(pump.max_run_s, LOSING_AFTER_S) * deck.random.uniform(0.1, 0.8)
        yield from deck.spell(f"{pump.name}.run", True, False, run_s)


def struggling(deck: Deck, pump: Pump) -> Story:
    run = f"{pump.name}.run"
    while True:
        yield deck.some(100, 2000)
        if deck.chance(0.3):
            for _ in range(deck.random.randint(2, pump.max_starts_per_h + 3)):
                yield from deck.spell(run, True, False, deck.some(5, 60))
                yield deck.some(5, 60)
        elif pump.spaces and deck.chance(0.5):
            deck.set({run: True})
            leak = f"{deck.random.choice(pump.spaces)}.inflow_m_per_min"
            yield from deck.spell(leak, deck.some(0.02, 0.5), 0, deck.some(200, 900))
            deck.set({run: False})
        else:
            yield from deck.spell(run, True, False, deck.near(pump.max_run_s))


class Pumping(Truth):
    def __init__(self, scene: Scene, pump: Pump) -> None:
        super().__init__(scene, pump.name)
        self._pump, self._model = pump, scene.model(pump.name, PumpModel)
        spaces = scene.ship.of(Space)
        self._gauges = {name: gauge for name in pump.spaces if (gauge := spaces[name].level)}
        self._rises_m = dict.fromkeys(self._gauges, (0.0, 0.0))
        """From where the water has risen without a pause, and to where."""
        self._starts_s: deque[float] = deque(maxlen=pump.max_starts_per_h + 1)
        self._was_running = False

    def look(self) -> None:
        scene, pump, runs = self.scene, self._pump, self._model.run
        if not (runs or self._was_running or self._wrong):
            return
        if runs and not self._was_running:
            self._starts_s.append(scene.around.time_s)
        self._was_running = runs
        blind_spot = RUNNING_SWITCH if self._has_failed(pump.running) else None
        is_untold = not scene.sounds_for(self.name)
        if pump.kind == "bilge":
            if self.is_overdue("run", runs and is_untold, pump.max_run_s + NOTICE_S, blind_spot):
                raise self.breach(f"{self.name} runs on, untold", (f"{self.name}.long_run", "active"))
            if self.is_overdue("starts", self._is_frequent() and is_untold, NOTICE_S, blind_spot):
                raise self.breach(f"{self.name} keeps starting, untold", (f"{self.name}.frequent", "active"))
        for name, gauge in self._gauges.items():
            is_excused = scene.stands(f"{name}.fault", f"{name}.overridden")
            is_losing = self._keeps_rising(name, gauge) and is_untold and not is_excused
            hidden_by = blind_spot or (LOW_GAUGE if self._has_failed(gauge) else None)
            if self.is_overdue(name, is_losing, LOSING_AFTER_S + 2 * NOTICE_S, hidden_by):
                raise self.breach(f"{name} gains on {self.name}, untold", (f"{self.name}.losing", "active"))

    def hear(self, kind: str, subject: str, data: Data) -> None:
        """Starts may be missed while keelwatch is down or cannot read the pump."""
        if (kind, subject) in (("system", "start"), ("alert", f"{self.name}.fault")):
            self._starts_s.clear()

    def _is_frequent(self) -> bool:
        starts_s = self._starts_s
        return len(starts_s) == starts_s.maxlen and self.scene.around.time_s < starts_s[0] + HOUR_S

    def _has_failed(self, signal: str) -> bool:
        return self.scene.failure is not None and signal in self.scene.failure.parts

    def _keeps_rising(self, name: str, gauge: str) -> bool:
        space, (from_m, to_m) = self._model.spaces[name], self._rises_m[name]
        is_rising = self._model.run and to_m < space.water_m < span_of(self.scene.ship.signals[gauge])[1]
        self._rises_m[name] = from_m if is_rising else space.water_m, space.water_m
        return is_rising and space.water_m - from_m > PLAIN_RISE_M + space.slosh_m / 2
