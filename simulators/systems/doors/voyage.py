"""A door on a voyage, and its truth: one that stays open under way, or against an order, is told."""

from math import inf

from ....config.systems.doors import Door
from ...voyages.deck import Deck, Story
from ...voyages.truth import NOTICE_S, Scene
from ..closures import OpenAtSea
from .survey import CLOSING_S

SHUT_SWITCH = "door switch"
ORDER = "order to close"


def passing(deck: Deck, door: Door) -> Story:
    travel_s = min(door.max_open_s, door.stuck_s) / 4
    while door.at_sea == "passage" and travel_s >= 0.1:
        yield deck.some(travel_s + 60, travel_s + 2000)
        deck.set({f"{door.name}.travel_s": travel_s})
        yield from deck.spell(
            f"{door.name}.move", "open", "close", door.max_open_s * deck.random.uniform(0.1, 0.7)
        )


def traffic(deck: Deck, door: Door) -> Story:
    move = f"{door.name}.move"
    while True:
        yield deck.some(60, 600) if deck.scene.lies(door.closed, door.close_order) else deck.some(200, 5000)
        deck.set({move: "open", f"{door.name}.travel_s": deck.some(2, 70)})
        yield deck.some(5, 600)
        if deck.chance(0.4):
            yield from deck.spell(move, "close", "jam", deck.some(0.5, 10))
            if door.close_order:
                yield from deck.spell(door.close_order, True, False, deck.some(60, 300))
            yield deck.some(20, 200)
        deck.set({move: "close"})


class Openings(OpenAtSea):
    def __init__(self, scene: Scene, door: Door) -> None:
        super().__init__(scene, door.name, inf if door.at_sea == "open" else door.max_open_s, SHUT_SWITCH)
        self._door = door

    def judge(self, is_untold: bool, blind_spot: str | None) -> None:
        super().judge(is_untold, blind_spot)
        door, scene = self._door, self.scene
        is_disobeyed = is_untold and scene.around.held.get(door.close_order or "")
        if scene.lies(door.close_order) and not scene.reading(door.close_order):
            blind_spot = ORDER
        if self.is_overdue("order", is_disobeyed, CLOSING_S + NOTICE_S, blind_spot):
            raise self.breach(
                f"{door.name} has not shut as ordered, untold", (f"{door.name}.close_failed", "active")
            )
