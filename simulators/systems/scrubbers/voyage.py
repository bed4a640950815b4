"""A scrubber on a voyage. Nothing stops it but the crew, so all that the truth asks is that they are told."""

from ....config.systems.scrubbers import Scrubber
from ...voyages.deck import Deck, Story
from ...voyages.truth import NOTICE_S, Data, Scene, Truth
from ..emission_waters import has_failed, is_in_sulphur_area, misplaced
from ..outlets.truth import TELLING_S
from .physics import ScrubberModel, good_ph, usual_m3_per_h
from .survey import AREA_RATIO, DELAY_S, TURBIDITY_FNU, WORLD_RATIO, lowest_ph, pah_limit

ANALYSER = "scrubber sensor"
ACCURACY, PH_ACCURACY = 1.1, 0.2
ALLOWANCE_S, MEAN_S = 900.0, 900.0


def scrubbing(deck: Deck, scrubber: Scrubber) -> Story:
    """Bubbles throw the turbidity far over its limit for a moment."""
    name, some = scrubber.name, deck.some
    while True:
        yield some(30, 900)
        deck.set({f"{name}.pump_m3_per_h": usual_m3_per_h(scrubber), f"{name}.loop": "open"})
        for _ in range(deck.random.randint(1, 6)):
            deck.set({f"{name}.ratio": some(1, 18), f"{name}.pah_ug_per_l": some(5, 40)})
            deck.set(
                {f"{name}.ph": good_ph(scrubber) + some(0.01, 0.5), f"{name}.turbidity_fnu": some(1, 15)}
            )
            yield some(200, 1800)
            yield from deck.spell(f"{name}.turbidity_fnu", 60, 5, some(1, 10))
        deck.set({f"{name}.pump_m3_per_h": 0})


def fouling(deck: Deck, scrubber: Scrubber) -> Story:
    name, choice = scrubber.name, deck.random.choice
    while True:
        flow = usual_m3_per_h(scrubber) * choice((0, 0.5, 1, 1, 1))
        deck.set({f"{name}.pump_m3_per_h": flow, f"{name}.loop": choice(("open", "open", "closed"))})
        yield deck.some(5, 100)
        key, wrong, right = choice(
            (
                ("ratio", deck.near(choice((WORLD_RATIO, AREA_RATIO))), 2),
                ("ph", lowest_ph(scrubber) + choice((-1, -0.3, 0, 0.05)), good_ph(scrubber)),
                ("pah_ug_per_l", deck.near(pah_limit(scrubber, usual_m3_per_h(scrubber))), 9),
                ("turbidity_fnu", deck.near(TURBIDITY_FNU), 3),
            )
        )
        if deck.chance(0.5):
            wrong = wrong - 1 if key == "ph" else wrong * 3
        yield from deck.spell(f"{name}.{key}", wrong, right, deck.some(45, 1200))


class WashWater(Truth):
    def __init__(self, scene: Scene, scrubber: Scrubber) -> None:
        super().__init__(scene, scrubber.name)
        self._scrubber, self._model = scrubber, scene.model(scrubber.name, ScrubberModel)
        self._sensors = {
            "ratio": (scrubber.so2, scrubber.co2),
            "ph": (scrubber.ph, scrubber.ph_inlet),
            "pah": (scrubber.pah, scrubber.pah_inlet, scrubber.flow),
            "turbidity": (scrubber.turbidity, scrubber.turbidity_inlet),
        }
        self._is_on_record = False

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if (kind, subject) == ("discharge", self.name):
            self._is_on_record = data["event"] == "start"

    def look(self) -> None:
        scene, scrubber, model = self.scene, self._scrubber, self._model
        if not (model.pump_m3_per_h or self._wrong):
            return
        sensor = ANALYSER if has_failed(scene, scrubber.running, scrubber.overboard) else None
        goes_out, limit = model.overboard_m3_per_h > 0, pah_limit(scrubber, model.pump_m3_per_h) * ACCURACY
        is_high = model.pump_m3_per_h and model.ratio > WORLD_RATIO * ACCURACY
        is_high_here = (
            model.pump_m3_per_h and model.ratio > AREA_RATIO * ACCURACY and is_in_sulphur_area(scene)
        )
        is_sour = model.ph < lowest_ph(scrubber) - PH_ACCURACY
        is_murky = model.turbidity_fnu > TURBIDITY_FNU * ACCURACY
        for what, suffix, is_wrong, delay_s, blind_spot in (
            ("a high SO2/CO2", "ratio", is_high, DELAY_S, sensor),
            ("a high SO2/CO2 in an area", "ratio", is_high_here, DELAY_S, sensor or misplaced(scene)),
            ("a low pH", "ph", goes_out and is_sour, DELAY_S, sensor),
            ("PAH over its ceiling", "pah", goes_out and model.pah_ug_per_l > 2 * limit, 0.0, sensor),
            ("PAH over its limit", "pah", goes_out and model.pah_ug_per_l > limit, ALLOWANCE_S, sensor),
            ("a high turbidity", "turbidity", goes_out and is_murky, MEAN_S + ALLOWANCE_S, sensor),
        ):
            alert = f"{self.name}.{suffix}"
            is_untold = is_wrong and not scene.stands(alert, f"{self.name}.fault")
            excuse = ANALYSER if has_failed(scene, *self._sensors[suffix]) else blind_spot
            if self.is_overdue(what, is_untold, delay_s + NOTICE_S, excuse):
                raise self.breach(f"{self.name} has {what}, untold", (alert, "active"))
        is_unlogged = goes_out and not self._is_on_record and not scene.stands(f"{self.name}.fault")
        if self.is_overdue("record", is_unlogged and scene.can_record, TELLING_S, sensor):
            raise self.breach(f"{self.name} discharged for 3 min, with no record")
