"""An outlet for oily water: its meter at the end of a sample line, and what a failed meter can hide."""

from collections import deque
from collections.abc import Mapping
from math import inf
from typing import Any, NamedTuple

from ....config.systems.outlets import OilyOutlet
from ...physics.model import Shown, Surroundings
from ...survey.waters import Whereabouts
from ...values import AMOUNT, SECONDS, switch
from ...voyages.deck import Deck, Story
from ...voyages.truth import Scene
from . import physics, truth
from .physics import OutletModel
from .truth import Overboard

CLEAN_PPM = 15.0  # MARPOL I/1.17, I/15
ACCURACY = 1.02
"""By how much a limit must be passed before a sound meter, with its noise, cannot miss it."""
SETTINGS = {**physics.SETTINGS, "effluent_ppm": AMOUNT, "meter_lag_s": SECONDS, "flushing": switch}
OIL_METER = "oil meter"
BLIND_SPOTS = *truth.BLIND_SPOTS, OIL_METER


class OilyModel(OutletModel):
    def __init__(
        self, outlet: OilyOutlet, around: Surroundings, running: str | None, stop_s: float, lag_s: float
    ) -> None:
        super().__init__(outlet, around, running, stop_s)
        self._oil = outlet.oil
        self.drives |= {"effluent_ppm": [outlet.oil], "flushing": [outlet.oil], "meter_lag_s": []}
        self.effluent_ppm = self.meter_ppm = self.overboard_oil_l = 0.0
        self.meter_lag_s = lag_s
        self.flushing = False
        self._sample_line: deque[tuple[float, float]] = deque()

    @property
    def _sample_arrives_s(self) -> float:
        return self._sample_line[0][0] + self.meter_lag_s if self._sample_line else inf

    def set(self, key: str, value: Any) -> None:
        super().set(key, value)
        if key in ("effluent_ppm", "flushing"):
            self._sample_line.append((self._around.time_s, 0.0 if self.flushing else self.effluent_ppm))

    def adopt(self, signal: str, value: float | bool) -> None:
        if signal == self._oil:
            self.effluent_ppm = self.meter_ppm = max(value, 0.0)
        else:
            super().adopt(signal, value)

    def advance(self, elapsed_s: float) -> None:
        self.overboard_oil_l += self.overboard_m3_per_h * elapsed_s / 3600 * self.effluent_ppm / 1000
        while self._sample_line and self._sample_arrives_s <= self._around.time_s:
            _, self.meter_ppm = self._sample_line.popleft()
        super().advance(elapsed_s)
        if self._sample_line:
            self.due_s = min(self.due_s, self._sample_arrives_s)

    def shown(self) -> Shown:
        return {**super().shown(), self._oil: self.meter_ppm}


def flush(deck: Deck, outlet: OilyOutlet, for_s: float, along_with: Mapping[str, Any] | None = None) -> Story:
    """Fresh water goes through the meter, as its `healthy` signal says. With no such signal, none does."""
    if outlet.healthy:
        deck.set({outlet.healthy[-1]: False, f"{outlet.name}.flushing": True, **(along_with or {})})
        yield for_s
        deck.set({outlet.healthy[-1]: True, f"{outlet.name}.flushing": False})


def flushing(deck: Deck, outlet: OilyOutlet) -> Story:
    """At any moment, even in the middle of a discharge."""
    while True:
        yield deck.some(300, 3000)
        yield from flush(deck, outlet, deck.some(2, 200))


class Effluent(NamedTuple):
    oil_ppm: float
    flow_m3_per_h: float


class OilOverboard(Overboard):
    """Its law, in `unlawful`, is applied both to the true effluent and to what the meters make of it."""

    def __init__(self, scene: Scene, outlet: OilyOutlet, stop_s: float) -> None:
        super().__init__(scene, outlet.name, stop_s)
        self._oily, self._oil = scene.model(outlet.name, OilyModel), outlet.oil

    def unlawful(self, effluent: Effluent, place: Whereabouts, speed_kn: float) -> str | None:
        raise NotImplementedError

    @property
    def effluent(self) -> Effluent:
        return Effluent(self._oily.effluent_ppm, self._oily.flow_m3_per_h)

    @property
    def meter_lies(self) -> bool:
        """Or it is being flushed, behind a `healthy` signal that does."""
        return self.scene.lies(self._oil, *self._outlet.healthy)

    def offence(self, place: Whereabouts, speed_kn: float) -> str | None:
        return self.unlawful(self.effluent, place, speed_kn)

    def blind_spot(self, place: Whereabouts, speed_kn: float) -> str | None:
        shown_ppm = self.scene.reading(self._oil)
        shown = self.effluent if shown_ppm is None else self.effluent._replace(oil_ppm=shown_ppm)
        if self.meter_lies and shown_ppm is not None and not self.unlawful(shown, place, speed_kn):
            return OIL_METER
        return super().blind_spot(place, speed_kn)
