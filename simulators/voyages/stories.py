"""What happens on any ship, whatever her systems: the weather, her passage, her watch and her computer."""

from collections.abc import Iterator

from ..physics.model import SEAS
from ..survey.waters import ATLANTIC, KNOWN, point_in
from ..systems import monitors_of
from .deck import Deck, Story

_NONSENSE = "ack", "ack nothing.here", "override", "cargo x -1", "mode", "voyage moon", "transfer", "dance"


def routine(deck: Deck) -> Iterator[Story]:
    """A sound ship in heavy weather, whose crew does everything by the book."""
    yield from (_weather(deck), _glitches(deck))
    yield from (story(deck, each) for system, each in monitors_of(deck.ship) for story in system.routine)


def mishaps(deck: Deck) -> Iterator[Story]:
    """Everything goes wrong, and the crew gives commands both wise and foolish."""
    yield from (_weather(deck), _sailing(deck), _watchkeeping(deck), _computer(deck))
    yield from (story(deck, each) for system, each in monitors_of(deck.ship) for story in system.mishaps)


def _weather(deck: Deck) -> Story:
    while True:
        period_s = deck.random.choice((6, 30, deck.some(6, 30), deck.some(6, 30), deck.some(6, 30)))
        deck.set({"nav.roll_period_s": period_s, "nav.sea": deck.random.choice(list(SEAS))})
        yield deck.some(900, 3600)


def _glitches(deck: Deck) -> Story:
    """What must pass unnoticed: a lost poll, a step of the clock, a restart."""
    while True:
        yield deck.some(30, 900)
        if deck.ship.links and deck.chance(0.6):
            link = deck.random.choice(list(deck.ship.links.values()))
            yield from deck.spell(f"{link.name}.silent", True, False, min(link.stale_s, 5) / 2)
        elif deck.chance(0.5):
            deck.set({"clock.step_s": deck.random.choice((-1, 1)) * deck.some(1, 1e6)})
        else:
            deck.restart(kill=deck.chance(0.5), down_s=0)


def _computer(deck: Deck) -> Story:
    while True:
        yield deck.some(20, 3000)
        if deck.chance(0.3):
            deck.set({"clock.step_s": deck.random.choice((-1, 1)) * deck.some(1, 1e7)})
        else:
            deck.restart(kill=deck.chance(0.5), down_s=round(deck.some(1, 200)) if deck.chance(0.5) else 0)


def _sailing(deck: Deck) -> Story:
    navigation, choice = deck.ship.navigation, deck.random.choice
    places = [*(waters.position for waters in KNOWN), *filter(None, map(point_in, navigation.zones))]
    while True:
        yield deck.some(100, 900)
        match choice(("waters", "waters", "speed", "port")):
            case "waters":
                deck.set({"nav.position": choice(places), "nav.course_deg": choice(("off", "off", 180, 270))})
                yield deck.some(30, 600)
                deck.set({"nav.position": ATLANTIC.position, "nav.course_deg": "off"})
            case "speed":
                deck.set({"nav.speed_kn": choice((0, deck.near(navigation.en_route_kn), deck.near(12)))})
                yield deck.some(2, 300)
            case "port":
                yield from _berthing(deck)
        deck.set({"nav.speed_kn": 12})


def _berthing(deck: Deck) -> Story:
    berthed = deck.ship.navigation.berthed
    for _ in range(deck.random.randint(2, 8)):
        if deck.chance(0.5):
            deck.set({"nav.speed_kn": deck.near(2) if deck.chance(0.4) else 0})
        elif berthed and deck.chance(0.7):
            deck.set({berthed: deck.chance(0.7)})
        else:
            deck.command(f"voyage {'port' if deck.chance(0.8) else 'sea'}")
        yield deck.some(1, 150)


def _watchkeeping(deck: Deck) -> Story:
    while True:
        yield deck.some(400, 900) if deck.chance(0.04) else deck.some(2, 90)
        alerts = deck.scene.alerts
        raised = [alert for alert in alerts if alerts[alert]["state"] != "acknowledged" or deck.chance(0.1)]
        if deck.chance(0.3):
            deck.command(deck.random.choice(("silence",) * 12 + ("test",) * 4 + _NONSENSE))
        else:
            deck.answer(*deck.random.sample(raised, min(len(raised), deck.random.randint(1, 6))))
