"""The failures of sensors, links, receivers, coils and the computer itself."""

from collections.abc import Iterator
from math import inf, nan
from typing import Any

from .deck import Deck, Story


def breakdowns(deck: Deck) -> Iterator[Story]:
    if deck.ship.signals:
        yield from (_sensors(deck), _sensors(deck), _lying_switches(deck))
    if deck.ship.links:
        yield _links(deck)
    yield from (_others(deck), _computer(deck))


def _spell(deck: Deck, name: str, wrong: Any, right: Any) -> Story:
    deck.set({name: wrong})
    yield deck.some(320, 700) if deck.chance(0.06) else deck.some(0.3, 150)
    deck.set({name: right})


def _sensors(deck: Deck) -> Story:
    signals = list(deck.ship.signals)
    while True:
        yield deck.some(20, 500)
        yield from _spell(deck, deck.random.choice(signals), "fault", "auto")


def _lying_switches(deck: Deck) -> Story:
    """Also the meters, which may send what is no number, or a figure below zero."""
    ship = deck.ship
    lies: list[tuple[str, str | None, tuple[Any, ...]]] = [
        *(
            (door.name, switch, (True, False))
            for door in ship.doors.values()
            for switch in (door.closed, door.open, door.locked)
        ),
        *(
            (space.name, switch, (True, False))
            for space in ship.spaces.values()
            for switch in (space.pre_switch, space.main_switch)
        ),
        *(
            (outlet.name, meter, (nan, inf, -0.5, -1.0, -5.0, 1e4))
            for outlet in ship.outlets.values()
            for meter in (outlet.oil, outlet.flow)
        ),
    ]
    while fitted := [(monitor, signal, values) for monitor, signal, values in lies if signal]:
        yield deck.some(100, 1500)
        monitor, signal, values = deck.random.choice(fitted)
        deck.lying.add(monitor)
        yield from _spell(deck, signal, deck.random.choice(values), "auto")
        deck.lying.discard(monitor)


def _links(deck: Deck) -> Story:
    ship = deck.ship
    while True:
        yield deck.some(60, 1500)
        link = deck.random.choice(list(ship.links.values()))
        units = sorted({signal.unit for signal in ship.signals_on(link.name)})
        faults = (
            ("down", "silent", "exception", "power_loss") if link.is_modbus else ("down", "void", "no_speed")
        )
        fault = deck.random.choice(faults)
        extent = (deck.random.choice(units),) if units and fault != "down" and deck.chance(0.6) else True
        yield from _spell(deck, f"{link.name}.{fault}", extent, False)


def _others(deck: Deck) -> Story:
    spells: list[tuple[str, Any, Any]] = [
        ("nav.position", "fault", "auto"),
        ("nav.speed_kn", "fault", "auto"),
        ("logbook.full", True, False),
        ("uplink.down", True, False),
        *((f"{permit}.stuck", True, False) for permit in deck.ship.permits),
    ]
    while True:
        yield deck.some(100, 1500)
        yield from _spell(deck, *deck.random.choice(spells))


def _computer(deck: Deck) -> Story:
    while True:
        yield deck.some(20, 3000)
        if deck.chance(0.3):
            deck.set({"clock.step_s": deck.random.choice((-1, 1)) * deck.some(1, 1e7)})
        else:
            deck.restart(kill=deck.chance(0.5), down_s=round(deck.some(1, 200)) if deck.chance(0.5) else 0)
