"""An incinerator on a voyage, and its truth: a wrong fire is not fed or is told, and sludge is on record."""

from ....config.systems.incinerators import Incinerator
from ...survey.waters import whereabouts
from ...voyages.deck import Deck, Story
from ...voyages.truth import NOTICE_S, Data, Scene, Truth
from ..interlocked import has_failed
from .physics import IncineratorModel
from .survey import FEED_C, HOTTEST_C, SLUDGE_C

SENSOR = "incinerator sensor"
ACCURACY_C = 20.0
WARM_UP_S = 300.0


def _feeds(deck: Deck, incinerator: Incinerator, on: bool) -> None:
    sludge_m3_per_h = deck.some(0.02, 0.09) if on and incinerator.burns_sludge else 0
    deck.set({f"{incinerator.name}.waste": on, f"{incinerator.name}.pump_m3_per_h": sludge_m3_per_h})


def burning(deck: Deck, incinerator: Incinerator) -> Story:
    burner = f"{incinerator.name}.burner"
    while True:
        yield deck.some(100, 3000)
        deck.set({burner: True})
        yield WARM_UP_S
        _feeds(deck, incinerator, True)
        yield deck.some(60, 1500)
        _feeds(deck, incinerator, False)
        yield 5
        deck.set({burner: False})


def misfiring(deck: Deck, incinerator: Incinerator) -> Story:
    name, choice = incinerator.name, deck.random.choice
    while True:
        yield deck.some(100, 2000)
        deck.set({f"{name}.burner": True, f"{name}.warming_s": deck.some(10, 400)})
        _feeds(deck, incinerator, True)
        for _ in range(deck.random.randint(1, 4)):
            fire_c, percent = choice((500, 660, 840, 900, 1000, 1000, 1190, 1300)), choice((4, 9, 9, 14))
            deck.set({f"{name}.fire_c": fire_c, f"{name}.oxygen_percent": percent})
            if deck.chance(0.1):
                deck.command(f"{choice(('stop', 'resume', 'resume'))} {name}")
            yield deck.some(60, 400)
        deck.set({f"{name}.burner": False})
        yield deck.some(1, 200)
        _feeds(deck, incinerator, False)


class Burning(Truth):
    def __init__(self, scene: Scene, incinerator: Incinerator) -> None:
        super().__init__(scene, incinerator.name)
        self._incinerator, self._model = incinerator, scene.model(incinerator.name, IncineratorModel)
        self._is_on_record = False

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if (kind, subject) == ("incineration", self.name):
            self._is_on_record = data["event"] == "start"

    def look(self) -> None:
        scene, incinerator, model = self.scene, self._incinerator, self._model
        if not (model.burner or model.takes_waste or model.drawn_m3_per_h or self._wrong):
            return
        is_misled = len(scene.ship.navigation.sources) == 1 and scene.lies(*scene.ship.navigation.sources)
        blind_spot = SENSOR if has_failed(scene, incinerator) else None
        offence = self._offence() or (None if is_misled else self._trespass())
        is_untold = offence and not scene.sounds_for(self.name, incinerator.permit, incinerator.sludge_permit)
        if self.is_overdue("fire", is_untold, incinerator.stop_s + NOTICE_S, blind_spot):
            raise self.breach(f"{self.name} {offence}, untold")
        is_seen = incinerator.flow or incinerator.sludge_feeding
        is_unlogged = is_seen and model.burner and model.drawn_m3_per_h and not self._is_on_record
        if self.is_overdue("record", is_unlogged and not scene.sounds_for(self.name), NOTICE_S, blind_spot):
            raise self.breach(f"{self.name} burns sludge, with no record")

    def _offence(self) -> str | None:
        incinerator, model = self._incinerator, self._model
        is_waste_seen = incinerator.feed == "continuous" and (incinerator.feeding or incinerator.permit)
        if model.outlet_c > HOTTEST_C + ACCURACY_C:
            return f"is at {model.outlet_c:.0f} C"
        if is_waste_seen and model.takes_waste and model.outlet_c < FEED_C - ACCURACY_C:
            return f"takes waste at {model.outlet_c:.0f} C"
        if model.drawn_m3_per_h and model.chamber_c < SLUDGE_C - ACCURACY_C:
            return f"takes sludge at {model.chamber_c:.0f} C"
        return None

    def _trespass(self) -> str | None:
        scene, position = self.scene, self.scene.around.track.position
        is_fed = self._model.drawn_m3_per_h or (self._incinerator.feeding and self._model.takes_waste)
        if not (is_fed and position) or scene.sounds_for("nav"):
            return None
        is_banned = "incineration" in whereabouts(position, scene.ship.navigation.zones).banned
        return "is fed in a zone that bans it" if is_banned else None
