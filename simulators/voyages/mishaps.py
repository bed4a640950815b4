"""A voyage on which everything goes wrong, and the crew gives commands both wise and foolish."""

from collections.abc import Iterator

from ...config.systems.doors import Door
from ...config.systems.ingress import Space
from ...config.systems.limits import Limit
from ...config.systems.odme import Odme
from ...config.systems.outlets import OilyOutlet as Outlet
from ...config.systems.separator import Separator
from ...config.systems.tanks import Tank
from ..survey.regulations import CLEAN_PPM, MOST_L_PER_NM, UNDER_WAY_KN, alarm_levels_m
from ..survey.waters import ATLANTIC, KNOWN, point_in
from .breakdowns import breakdowns
from .deck import Deck, Story

_NONSENSE = "ack", "ack nothing.here", "override", "cargo x -1", "mode", "voyage moon", "transfer", "dance"


def mishaps(deck: Deck) -> Iterator[Story]:
    ship = deck.ship
    yield from (_flooding(deck, space) for space in ship.spaces.values())
    yield from (_separating(deck, separator) for separator in ship.separators.values())
    yield from (_decanting(deck, odme) for odme in ship.odme.values())
    yield from (_valve_trouble(deck, outlet) for outlet in ship.outlets.values())
    yield from (_door_traffic(deck, door) for door in ship.doors.values())
    yield from (
        _closing(deck, order)
        for order in sorted({door.close_order or "" for door in ship.doors.values()})
        if order
    )
    yield from (_straying(deck, limit) for limit in ship.alarms.values())
    yield from (_refilling(deck, tank) for tank in ship.tanks.values())
    yield _sailing(deck)
    yield _watchkeeping(deck)
    yield from breakdowns(deck)


def _flooding(deck: Deck, space: Space) -> Story:
    name, levels_m = space.name, list(alarm_levels_m(space).values())
    while True:
        yield deck.some(30, 4000)
        for _ in range(deck.random.randint(1, 5)):
            if deck.chance(0.25):
                deck.command(f"override {name} {deck.random.choice(('on', 'on', 'off'))}")
            level_m = deck.random.choice(levels_m)
            deck.set({
                f"{name}.water_m": deck.near(level_m),
                f"{name}.slosh_m": deck.some(0.01, level_m + 0.01) if deck.chance(0.2) else 0,
                f"{name}.inflow_m_per_min": deck.random.choice((0, 0, 0, 0.2, -0.2)),
            })  # fmt: skip
            yield deck.some(1, 150)
        deck.set({f"{name}.water_m": 0, f"{name}.inflow_m_per_min": 0})


def _separating(deck: Deck, separator: Separator) -> Story:
    name = separator.name
    while True:
        yield deck.some(5, 600)
        deck.set({f"{name}.pump_m3_per_h": deck.near(separator.rated_m3_per_h or 3.0)})
        for _ in range(deck.random.randint(1, 8)):
            deck.set({f"{name}.effluent_ppm": deck.near(separator.trip_ppm) if deck.chance(0.5) else 2})
            yield deck.some(1, 200)
        deck.set({f"{name}.pump_m3_per_h": 0})


def _decanting(deck: Deck, odme: Odme) -> Story:
    name, choice = odme.name, deck.random.choice
    while True:
        yield deck.some(5, 300)
        if deck.chance(0.8):
            deck.command(f"cargo {name} {deck.some(100, 20000):.0f}{choice(('', '', '', ' correct'))}")
        mode = choice(("dirty", "dirty", "dirty", "clean"))
        deck.command(f"mode {name} {mode}")
        for _ in range(deck.random.randint(2, 9)):
            flow_m3_per_h = choice((300, 1000, 1200))
            limit_ppm = CLEAN_PPM if mode == "clean" else MOST_L_PER_NM * 12_000 / flow_m3_per_h
            oil_ppm = deck.near(limit_ppm) if deck.chance(0.4) else round(limit_ppm * deck.some(0.05, 0.9), 1)
            deck.set({f"{name}.pump_m3_per_h": flow_m3_per_h, f"{name}.effluent_ppm": oil_ppm})
            yield deck.some(5, 200)
            if deck.chance(0.15):
                yield from _estimating(deck, odme)
            deck.command(
                choice(
                    (f"ack {name}.rate", f"ack {name}.high_oil", f"mode {name} {mode}", f"cargo {name} 900")
                )
            )
        deck.command(f"mode {name} standby")
        deck.set({f"{name}.pump_m3_per_h": 0})


def _estimating(deck: Deck, odme: Odme) -> Story:
    signal = deck.random.choice((odme.oil, odme.flow, *odme.healthy))
    is_switch = signal in odme.healthy
    if deck.chance(0.9):
        deck.set({signal: False if is_switch else "fault"})
    yield deck.some(0.5, 30)
    deck.command(f"mode {odme.name} manual {deck.some(20, 400):.0f} 1000")
    yield deck.some(10, 400)
    deck.set({signal: True if is_switch else "auto"})


def _valve_trouble(deck: Deck, outlet: Outlet) -> Story:
    while True:
        yield deck.some(200, 3000)
        if outlet.healthy and deck.chance(0.5):
            name, wrong, right = deck.random.choice(outlet.healthy), "off", "on"
        else:
            name, wrong, right = f"{outlet.name}.valve", deck.random.choice(("open", "open", "shut")), "free"
        deck.set({name: wrong})
        yield deck.some(2, 120)
        deck.set({name: right})


def _door_traffic(deck: Deck, door: Door) -> Story:
    move = f"{door.name}.move"
    while True:
        yield deck.some(60, 5000)
        deck.set({move: "open", f"{door.name}.travel_s": deck.some(2, 70)})
        yield deck.some(450, 900) if deck.chance(0.15) else deck.some(1, 300)
        if deck.chance(0.3):
            deck.set({move: "close"})
            yield deck.some(0.5, 10)
            deck.set({move: "jam"})
            yield deck.some(20, 200)
        deck.set({move: "close"})


def _closing(deck: Deck, order: str) -> Story:
    while True:
        yield deck.some(100, 2000)
        deck.set({order: True})
        yield deck.some(20, 300)
        deck.set({order: False})


def _straying(deck: Deck, limit: Limit) -> Story:
    bounds = [bound for bound in (limit.above, limit.below) if bound is not None]
    while limit.signal not in _physical_signals(deck):
        yield deck.some(200, 4000)
        for _ in range(deck.random.randint(1, 4)):
            if bounds:
                offset = deck.random.choice((-1, 1)) * deck.random.choice((0, 0.5, limit.hysteresis, 10))
                deck.set({limit.signal: deck.random.choice(bounds) + offset})
            else:
                deck.set({limit.signal: deck.chance(0.5)})
            yield deck.some(0.5, 2 * limit.delay_s + 30)
        deck.set({limit.signal: deck.quiet[limit.signal]})


def _physical_signals(deck: Deck) -> set[str | None]:
    """Those of the spaces, which must go on telling the truth."""
    return {
        name
        for space in deck.ship.spaces.values()
        for name in (space.level, space.pre_switch, space.main_switch)
    }


def _refilling(deck: Deck, tank: Tank) -> Story:
    while True:
        yield deck.some(600, 6000)
        deck.set({f"{tank.name}.volume_m3": round(tank.capacity_m3 * deck.random.uniform(0.2, 0.9), 2)})
        if deck.chance(0.5):
            deck.command(f"transfer {tank.name} {deck.some(0.1, 20)} landed ashore")


def _sailing(deck: Deck) -> Story:
    navigation, choice = deck.ship.navigation, deck.random.choice
    places = [*(waters.position for waters in KNOWN), *filter(None, map(point_in, navigation.zones))]
    while True:
        yield deck.some(100, 900)
        match choice(("waters", "speed", "port")):
            case "waters":
                deck.set({"nav.position": choice(places), "nav.course_deg": choice(("off", "off", 180, 270))})
                yield deck.some(30, 600)
                deck.set({"nav.position": ATLANTIC.position, "nav.course_deg": "off"})
            case "speed":
                deck.set({"nav.speed_kn": deck.near(choice((navigation.en_route_kn, 12)))})
                yield deck.some(2, 200)
            case "port":
                yield from _berthing(deck)
        deck.set({"nav.speed_kn": 12})


def _berthing(deck: Deck) -> Story:
    berthed = deck.ship.navigation.berthed
    for _ in range(deck.random.randint(2, 8)):
        if deck.chance(0.5):
            deck.set({"nav.speed_kn": deck.near(UNDER_WAY_KN) if deck.chance(0.4) else 0})
        elif berthed and deck.chance(0.7):
            deck.set({berthed: deck.chance(0.7)})
        else:
            deck.command(f"voyage {'port' if deck.chance(0.8) else 'sea'}")
        yield deck.some(1, 150)


def _watchkeeping(deck: Deck) -> Story:
    while True:
        yield deck.some(400, 900) if deck.chance(0.04) else deck.some(2, 90)
        raised = [
            alert for alert, state in deck.scene.states.items() if state != "acknowledged" or deck.chance(0.1)
        ]
        if deck.chance(0.3):
            deck.command(deck.random.choice(("silence",) * 12 + ("test",) * 4 + _NONSENSE))
        else:
            for alert in deck.random.sample(raised, min(len(raised), deck.random.randint(1, 6))):
                deck.command(f"ack {alert}")
