"""An ODME on a voyage, and the law by which its discharges are judged: MARPOL I/34."""

from math import inf

from ....config.systems.odme import Odme
from ....config.systems.tanks import Tank
from ...survey.waters import Whereabouts
from ...voyages.deck import Deck, Story
from ...voyages.truth import Data, Scene
from ..outlets.oil import ACCURACY, CLEAN_PPM, OIL_METER, Effluent, OilOverboard
from ..outlets.truth import FLOW_METER, STOPPED_KN
from ..tanks import PLAIN_LOSS
from .interface import soundings
from .regulations import MOST_L_PER_NM, OFFSHORE_NM, SAMPLING_S, STOP_S, oil_l_per_s, rate_l_per_nm

_PRIMING_S = 150.0
"""For how long a pump may be thought to be still picking up its suction."""
_FLOWS_M3_PER_H = 300, 600, 1200


def decanting_by_the_book(deck: Deck, odme: Odme) -> Story:
    """The pump runs on recirculation until the meter has the sample, as the ODME's manual asks."""
    name, signals = odme.name, deck.ship.signals
    top_ppm, top_m3_per_h = (max(signals[signal].range or [1000]) for signal in (odme.oil, odme.flow))
    while True:
        yield deck.some(60, 1500)
        flow_m3_per_h = round(top_m3_per_h * deck.random.uniform(0.1, 0.3))
        most_ppm = MOST_L_PER_NM * 1000 * deck.ship.navigation.en_route_kn / max(flow_m3_per_h, 1)
        oil_ppm = round(min(top_ppm, most_ppm) * deck.random.uniform(0.1, 0.98), 1)
        deck.set({f"{name}.pump_m3_per_h": flow_m3_per_h, f"{name}.effluent_ppm": oil_ppm})
        yield SAMPLING_S
        deck.command(f"cargo {name} {min(10 * odme.total_ratio, odme.capacity_m3 or inf):.0f}")
        for command in (*soundings(deck.ship, odme), f"mode {name} dirty"):
            deck.command(command)
        yield deck.some(60, 900)
        deck.command(f"mode {name} standby")
        yield STOP_S
        deck.set({f"{name}.pump_m3_per_h": 0})


def decanting(deck: Deck, odme: Odme) -> Story:
    name, choice = odme.name, deck.random.choice
    lag_s = choice((4, 10, 25, SAMPLING_S))
    deck.set({f"{name}.pump_m3_per_h": 0, f"{name}.effluent_ppm": 0, f"{name}.meter_lag_s": lag_s})
    while True:
        yield deck.some(5, 300)
        if deck.chance(0.8):
            deck.command(f"cargo {name} {deck.some(100, 20000):.0f}{choice(('', '', '', ' correct'))}")
        deck.answer(f"{name}.total")
        for command in soundings(deck.ship, odme):
            deck.command(command)
        mode = choice(("dirty", "dirty", "dirty", "clean"))
        for _ in range(deck.random.randint(2, 6)):
            flow_m3_per_h = min(
                choice(_FLOWS_M3_PER_H), 0.9 * max(deck.ship.signals[odme.flow].range or [1e6])
            )
            limit_ppm = CLEAN_PPM if mode == "clean" else MOST_L_PER_NM * 12_000 / flow_m3_per_h
            oil_ppm = deck.near(limit_ppm) if deck.chance(0.5) else round(limit_ppm * deck.some(0.05, 0.9), 1)
            deck.set({f"{name}.pump_m3_per_h": flow_m3_per_h, f"{name}.effluent_ppm": oil_ppm})
            deck.answer(f"{name}.rate", f"{name}.high_oil")
            # A foolish estimate is tried too, whether or not a meter has failed.
            manual = f"mode {name} manual {deck.some(1, 400):.0f} {deck.some(10, 1000):.0f}"
            deck.command(choice((*[f"mode {name} {mode}"] * 4, manual, f"cargo {name} 900000")))
            yield deck.some(20, 500)
        deck.command(f"mode {name} standby")
        deck.set({f"{name}.pump_m3_per_h": 0})


class Slops(OilOverboard):
    """The cargo is what the mate has entered. Oil counts in the total once a sound meter shows it."""

    def __init__(self, scene: Scene, odme: Odme) -> None:
        super().__init__(scene, odme, SAMPLING_S + STOP_S)
        self._odme, self._tank = odme, scene.ship.of(Tank).get(odme.tank or "")
        self._open_s = self._unmetered_m3 = 0.0
        self._limit_l: float | None = None
        self._total_l = self._estimated_l = self._oil_before_l = self._looked_s = 0.0

    def hear(self, kind: str, subject: str, data: Data) -> None:
        super().hear(kind, subject, data)
        match str(data["text"]).split() if kind == "command" and data["accepted"] else []:
            case ["cargo", self.name, cargo_m3, *correct]:
                self._limit_l = float(cargo_m3) * 1000 / self._odme.total_ratio
                if not correct:
                    self._total_l = self._estimated_l = 0.0
                    self._oil_before_l = self._oily.overboard_oil_l
        if (kind, subject) == ("discharge", self.name) and self.scene.is_sound and self._odme.overboard:
            oil_l = self._oily.overboard_oil_l - self._oil_before_l
            if abs(data["total_l"] - oil_l) > 0.1 + oil_l * (ACCURACY - 1):
                raise self.breach(
                    f"{oil_l:.2f} L went overboard from {subject}, but its total is {data['total_l']:.2f} L"
                )

    def look(self) -> None:
        model, elapsed_s = self._oily, self.scene.run_s - self._looked_s
        self._looked_s = self.scene.run_s
        if (
            model.valve_is_open
            and (oil_ppm := min(model.effluent_ppm, model.meter_ppm)) > CLEAN_PPM * ACCURACY
        ):
            oil_l = oil_l_per_s(oil_ppm, model.overboard_m3_per_h) * elapsed_s
            self._total_l += oil_l
            self._estimated_l += oil_l if self.scene.stands(f"{self.name}.fault") else 0.0
        self._open_s = self._open_s + elapsed_s if model.valve_is_open else 0.0
        unmetered_m3_per_h = model.flow_m3_per_h - (self.scene.reading(self._odme.flow) or 0.0)
        self._unmetered_m3 = (
            self._unmetered_m3 + unmetered_m3_per_h * elapsed_s / 3600 if self._open_s else 0.0
        )
        super().look()

    def offence(self, place: Whereabouts, speed_kn: float) -> str | None:
        return super().offence(place, speed_kn) or self._excess(self._total_l)

    def unlawful(self, effluent: Effluent, place: Whereabouts, speed_kn: float) -> str | None:
        if effluent.oil_ppm <= CLEAN_PPM * ACCURACY:
            return None
        if place.is_special or place.is_polar or place.is_in_zone or place.most_land_nm < OFFSHORE_NM:
            return f"{effluent.oil_ppm:.4g} ppm where none may"
        if speed_kn < STOPPED_KN:
            return f"{effluent.oil_ppm:.4g} ppm while stopped"
        rate = rate_l_per_nm(*effluent, speed_kn)
        return f"{rate:.0f} L/nm" if rate > MOST_L_PER_NM * ACCURACY else None

    def blind_spot(self, place: Whereabouts, speed_kn: float) -> str | None:
        if blind_spot := super().blind_spot(place, speed_kn):
            return blind_spot
        scene, shown_m3_per_h = self.scene, self.scene.reading(self._odme.flow)
        if scene.lies(self._odme.flow) and shown_m3_per_h is not None:
            shown = self.effluent._replace(flow_m3_per_h=shown_m3_per_h)
            if not self.unlawful(shown, place, speed_kn) and not self._is_flow_denied(shown_m3_per_h):
                return FLOW_METER
        is_miscounted = self.meter_lies or not self._excess(self._total_l - self._estimated_l)
        return OIL_METER if is_miscounted and not super().offence(place, speed_kn) else None

    def _excess(self, total_l: float) -> str | None:
        is_over = self._limit_l is not None and total_l > self._limit_l * ACCURACY
        if is_over and self._oily.effluent_ppm > CLEAN_PPM * ACCURACY:
            return f"{total_l:.1f} L, where its cargo allows {self._limit_l:.1f}"
        return None

    def _is_flow_denied(self, shown_m3_per_h: float) -> bool:
        """By a valve that has stood open on no flow at all, or by the fall of its tank."""
        if shown_m3_per_h <= 0 and self._open_s > _PRIMING_S:
            return True
        return self._tank is not None and self._unmetered_m3 > PLAIN_LOSS * self._tank.tolerance_m3
