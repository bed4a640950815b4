"""A separator on a voyage, and the law by which its discharges are judged: MARPOL I/15."""

from ....config.systems.separator import Separator
from ...physics.model import Surroundings
from ...survey.waters import Whereabouts
from ...voyages.deck import Deck, Story
from ...voyages.truth import Scene
from ..outlets.oil import ACCURACY, CLEAN_PPM, Effluent, OilOverboard, OilyModel, flush
from ..outlets.truth import STOPPED_KN
from .survey import BILGE_STOP_S


class SeparatorModel(OilyModel):
    def __init__(self, separator: Separator, around: Surroundings) -> None:
        super().__init__(separator, around, separator.running, separator.stop_s, separator.lag_s)
        self._trip_ppm = separator.trip_ppm

    @property
    def stops_itself(self) -> bool:
        return self.meter_ppm >= self._trip_ppm


def usual_m3_per_h(separator: Separator) -> float:
    return separator.rated_m3_per_h or 3.0


def pumping_bilges(deck: Deck, separator: Separator) -> Story:
    """A run may begin with a flush of the meter, while the valve is still shut."""
    name = separator.name
    while True:
        yield deck.some(60, 1500)
        deck.set({f"{name}.effluent_ppm": round(separator.trip_ppm * deck.random.uniform(0, 0.98), 2)})
        running = {f"{name}.pump_m3_per_h": usual_m3_per_h(separator)}
        if separator.permit and separator.healthy and deck.chance(0.5):
            yield from flush(deck, separator, deck.some(10, 120), along_with=running)
        else:
            deck.set(running)
        yield deck.some(60, 2400)
        deck.set({f"{name}.pump_m3_per_h": 0})


def separating(deck: Deck, separator: Separator) -> Story:
    name = separator.name
    deck.set({f"{name}.pump_m3_per_h": 0, f"{name}.effluent_ppm": 0})
    while True:
        yield deck.some(5, 400)
        deck.set({f"{name}.pump_m3_per_h": deck.near(usual_m3_per_h(separator))})
        for _ in range(deck.random.randint(2, 8)):
            deck.set({f"{name}.effluent_ppm": deck.near(separator.trip_ppm) if deck.chance(0.6) else 2})
            yield deck.some(5, 400)
        deck.set({f"{name}.pump_m3_per_h": 0})


class Bilges(OilOverboard):
    def __init__(self, scene: Scene, separator: Separator) -> None:
        super().__init__(scene, separator, BILGE_STOP_S)

    def unlawful(self, effluent: Effluent, place: Whereabouts, speed_kn: float) -> str | None:
        if effluent.oil_ppm > CLEAN_PPM * ACCURACY:
            return f"{effluent.oil_ppm:.3g} ppm"
        if place.is_polar or place.is_in_zone:
            return "where none may"
        return "while stopped" if speed_kn < min(STOPPED_KN, self.scene.ship.navigation.en_route_kn) else None
