"""A gas main on a voyage, and its truth: a wrong atmosphere is told, and nobody washes in one unheard."""

from ....config.systems.inert_gas import InertGas
from ...voyages.deck import Deck, Story
from ...voyages.truth import NOTICE_S, Data, Scene, Truth
from ..interlocked import has_failed
from .physics import GasModel, usual_kpa, usual_percent
from .survey import WASHING_PERCENT

SENSOR = "gas sensor"
ACCURACY_PERCENT = 0.5
ACCURACY_KPA = 0.4


def discharging(deck: Deck, main: InertGas) -> Story:
    name = main.name
    while True:
        yield deck.some(100, 3000)
        deck.set(
            {f"{name}.plant": True, f"{name}.supply_kpa": round(usual_kpa(main) * deck.some(0.9, 1.1), 2)}
        )
        yield main.resume_s + 30
        yield from deck.spell(f"{name}.wash", True, False, deck.some(60, 1500))
        yield 5
        deck.set({f"{name}.plant": False})


def upsets(deck: Deck, main: InertGas) -> Story:
    name, choice = main.name, deck.random.choice
    usual = {f"{name}.supply_percent": usual_percent(main), f"{name}.supply_kpa": usual_kpa(main)}
    while True:
        yield deck.some(100, 2000)
        deck.set({f"{name}.plant": deck.chance(0.85), f"{name}.wash": deck.chance(0.7)})
        for _ in range(deck.random.randint(1, 3)):
            yield deck.some(20, 200)
            if deck.chance(0.5):
                deck.set({f"{name}.supply_percent": min(deck.near(choice((5, 8))), 21)})
            else:
                deck.set(
                    {f"{name}.supply_kpa": min(deck.near(choice((main.low_kpa, 0.5, main.relief_kpa))), 100)}
                )
            if deck.chance(0.15):
                deck.command(choice((f"gas-free {name} on", f"stop {name}")))
            yield deck.some(5, 300)
            deck.set(usual)
        deck.set({f"{name}.plant": False, f"{name}.wash": False})
        deck.command(f"gas-free {name} off")
        deck.command(f"resume {name}")


class Atmosphere(Truth):
    def __init__(self, scene: Scene, main: InertGas) -> None:
        super().__init__(scene, main.name)
        self._main, self._model = main, scene.model(main.name, GasModel)
        self._is_on_record = False

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if (kind, subject) == ("washing", self.name):
            self._is_on_record = data["event"] == "start"

    def look(self) -> None:
        scene, main, model, name = self.scene, self._main, self._model, self.name
        is_seen_washing = main.washing and model.is_washing
        in_use = is_seen_washing or (model.plant if main.running else not main.washing)
        percent = model.oxygen_percent - ACCURACY_PERCENT if main.oxygen else 0.0
        wrongs = {
            "oxygen": in_use and percent > main.oxygen_alarm_percent,
            "low_pressure": model.kpa < main.low_kpa - ACCURACY_KPA,
            "high_pressure": model.kpa > 0.95 * main.relief_kpa,
        }
        blind_spot = SENSOR if has_failed(scene, main) else None
        for suffix, is_wrong in wrongs.items():
            alert = f"{name}.{suffix}"
            is_untold = is_wrong and not scene.stands(alert, f"{name}.fault", f"{name}.gas_free")
            if self.is_overdue(suffix, is_untold, NOTICE_S, blind_spot):
                raise self.breach(
                    f"{name} has {percent:.1f} % at {model.kpa:.1f} kPa, untold", (alert, "active")
                )
        is_unsafe = is_seen_washing and (percent > WASHING_PERCENT or model.kpa < 0.2)
        is_unheard = is_unsafe and not scene.stands(f"{name}.stop_failed", f"{name}.fault")
        if self.is_overdue("washing", is_unheard, main.stop_s + NOTICE_S, blind_spot):
            raise self.breach(f"washing goes on in bad gas from {name}", (f"{name}.stop_failed", "active"))
        is_unlogged = is_seen_washing and not self._is_on_record and not scene.sounds_for(name)
        if self.is_overdue("record", is_unlogged, NOTICE_S, blind_spot):
            raise self.breach(f"washing goes on under {name}, with no record")
