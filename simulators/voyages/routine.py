"""A sound ship in a heavy sea, whose crew does everything by the book."""

from collections.abc import Iterator

from ...config.systems.doors import Door
from ...config.systems.ingress import Space
from ...config.systems.odme import Odme
from ...config.systems.separator import Separator
from ...config.systems.tanks import Tank
from ..survey.regulations import MOST_L_PER_NM, alarm_levels_m, takes_ballast
from .deck import Deck, Story

_LONGEST_CREST = 0.6
"""The share of a roll period for which the surface stays above its mean."""


def routine(deck: Deck) -> Iterator[Story]:
    ship, period_s = deck.ship, deck.some(7, 13)
    deck.set({"nav.roll_period_s": period_s})
    yield from (_sloshing(deck, space, period_s) for space in ship.spaces.values())
    yield from (_rolling_tank(deck, tank) for tank in ship.tanks.values())
    yield from (_passing(deck, door) for door in ship.doors.values() if door.at_sea == "passage")
    yield from (_pumping_bilges(deck, separator) for separator in ship.separators.values())
    yield from (_decanting(deck, odme) for odme in ship.odme.values())
    yield _glitches(deck)


def _sloshing(deck: Deck, space: Space, period_s: float) -> Story:
    """Crests pass the lowest alarm level if the space's delay is long enough to ride them out."""
    name, level_m = space.name, min(alarm_levels_m(space).values())
    may_pass = space.delay_s > _LONGEST_CREST * period_s + 2
    while True:
        water_m = level_m * deck.random.uniform(0.3, 0.95)
        slosh_m = deck.random.uniform(0.5, 1) * (level_m if may_pass else 0.9 * (level_m - water_m))
        deck.set({f"{name}.water_m": round(water_m, 3), f"{name}.slosh_m": round(slosh_m, 3)})
        yield deck.some(100, 900)
        if takes_ballast(space) and deck.chance(0.5):
            deck.command(f"override {name} on")
            deck.set({f"{name}.water_m": 4 * level_m + slosh_m})
            yield deck.some(60, 600)
        deck.set({f"{name}.water_m": 0})
        yield deck.some(200, 2000)


def _rolling_tank(deck: Deck, tank: Tank) -> Story:
    depth_m = tank.levels_m[-1] - tank.levels_m[0]
    while True:
        deck.set({f"{tank.name}.slosh_m": round(depth_m * deck.some(0.01, 0.1), 3)})
        yield deck.some(200, 1500)
        deck.set({f"{tank.name}.slosh_m": 0})
        yield deck.some(200, 3000)


def _passing(deck: Deck, door: Door) -> Story:
    travel_s = min(door.max_open_s, door.stuck_s) / 4
    while travel_s >= 0.1:
        yield deck.some(travel_s + 60, travel_s + 2000)
        deck.set({f"{door.name}.travel_s": travel_s, f"{door.name}.move": "open"})
        yield door.max_open_s * deck.random.uniform(0.1, 0.7)
        deck.set({f"{door.name}.move": "close"})


def _pumping_bilges(deck: Deck, separator: Separator) -> Story:
    name, flow_m3_per_h = separator.name, separator.rated_m3_per_h or 2.0
    while True:
        yield deck.some(60, 1500)
        deck.set({f"{name}.effluent_ppm": round(separator.trip_ppm * deck.random.uniform(0, 0.99), 2)})
        deck.set({f"{name}.pump_m3_per_h": flow_m3_per_h})
        yield deck.some(60, 1500)
        deck.set({f"{name}.pump_m3_per_h": 0})


def _decanting(deck: Deck, odme: Odme) -> Story:
    """The pump runs on recirculation until the meter has the sample, as the ODME's manual asks."""
    name, signals = odme.name, deck.ship.signals
    top_ppm, top_m3_per_h = (max(signals[signal].range or [1000]) for signal in (odme.oil, odme.flow))
    while True:
        yield deck.some(60, 1500)
        flow_m3_per_h = round(top_m3_per_h * deck.random.uniform(0.1, 0.3))
        most_ppm = min(
            top_ppm, MOST_L_PER_NM * 1000 * deck.ship.navigation.en_route_kn / max(flow_m3_per_h, 1)
        )
        oil_ppm = round(most_ppm * deck.random.uniform(0.1, 0.99), 1)
        deck.set({f"{name}.pump_m3_per_h": flow_m3_per_h, f"{name}.effluent_ppm": oil_ppm})
        yield 40
        deck.command(f"cargo {name} {10 * odme.total_ratio:.0f}")
        deck.command(f"mode {name} dirty")
        yield deck.some(60, 900)
        deck.command(f"mode {name} standby")
        yield odme.stop_s
        deck.set({f"{name}.pump_m3_per_h": 0})


def _glitches(deck: Deck) -> Story:
    """What must pass unnoticed: a lost poll, a step of the clock, a restart."""
    while True:
        yield deck.some(30, 900)
        if deck.ship.links and deck.chance(0.6):
            link = deck.random.choice(list(deck.ship.links.values()))
            deck.set({f"{link.name}.silent": True})
            yield min(link.stale_s, 5) / 2
            deck.set({f"{link.name}.silent": False})
        elif deck.chance(0.5):
            deck.set({"clock.step_s": deck.random.choice((-1, 1)) * deck.some(1, 1e6)})
        else:
            deck.restart(kill=deck.chance(0.5), down_s=0)
