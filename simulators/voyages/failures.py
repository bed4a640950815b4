"""What fails on a voyage, one thing at a time: first those that own up to it, then one that does not."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from math import inf, nan
from random import Random
from typing import Any

from ...config.ship import Ship
from ...config.wiring import Signal
from ..physics.sensor import span_of
from ..systems import monitors_of
from .deck import Deck, Story
from .truth import Failure

_NOISY_SHARE = 0.3
"""Of a gauge's telling value, or of the time for which a switch reads wrong."""
_WRONG_PLACE_NM = 150.0


def gauges_of(ship: Ship) -> dict[str, float]:
    """A signal that several monitors share has the telling value of the first."""
    return {
        name: size
        for system, each in monitors_of(ship)[::-1]
        for name, size in system.gauges(each).items()
        if name
    }


def failures_of(ship: Ship) -> list[Failure]:
    """Every one, in an order that mixes their kinds."""
    gauges = gauges_of(ship)
    failures = [
        each for signal in ship.signals.values() for each in _of(signal, gauges.get(signal.name, 1.0))
    ]
    failures += _swaps(ship)
    for output in ship.outputs:
        failures += [
            Failure((output,), "stuck", {f"{output}.forced": on, f"{output}.stuck": True})
            for on in (True, False)
        ]
    for source in ship.navigation.sources:
        failures.append(Failure((source,), "drifting", {f"{source}.offset_nm": _WRONG_PLACE_NM}))
    for system, monitor in monitors_of(ship):
        for key, how in system.seizures:
            failures.append(Failure((f"{monitor.name}.{key}",), "stuck", {f"{monitor.name}.{key}": how}))
    Random(0).shuffle(failures)
    return failures


def _of(signal: Signal, size: float) -> Iterator[Failure]:
    name, parts = signal.name, (signal.name,)
    if signal.is_digital:
        yield from (Failure(parts, "stuck", {f"{name}.stuck_at": on}) for on in (True, False))
        yield Failure(parts, "noisy", {f"{name}.noise": _NOISY_SHARE})
        return
    yield Failure(parts, "stuck", {f"{name}.stuck_at": min(2.0 * size, span_of(signal)[1])})
    yield Failure(parts, "at zero", {f"{name}.stuck_at": 0.0})
    yield Failure(parts, "frozen")
    yield from (Failure(parts, "drifting", {f"{name}.drift_per_h": rate * size}) for rate in (2.0, -2.0))
    yield Failure(parts, "noisy", {f"{name}.noise": _NOISY_SHARE * size})


def _swaps(ship: Ship) -> Iterator[Failure]:
    """Of the wires on neighbouring terminals of one module."""

    def module(signal: Signal) -> tuple[str, int, str, bool]:
        return signal.link, signal.unit, signal.table, signal.is_digital

    in_order = sorted(ship.signals.values(), key=lambda each: (module(each), each.address, each.bit or 0))
    for _, signals in groupby(in_order, module):
        for one, other in pairwise(signal.name for signal in signals):
            yield Failure((one, other), "swapped", {f"{one}.wired_to": other, f"{other}.wired_to": one})


def fail(deck: Deck, failure: Failure) -> None:
    deck.scene.failure, part = failure, failure.parts[0]
    deck.set(
        {f"{part}.stuck_at": deck.scene.reading(part) or 0.0} if failure.way == "frozen" else failure.values
    )


def breakdowns(deck: Deck, failure: Failure | None) -> Story:
    """With no failure, the outages go on to the end."""
    until_s = deck.some(30, 900) if failure else inf
    yield deck.some(10, 60)
    while deck.scene.run_s < until_s:
        yield from deck.spell(
            *_outage(deck), deck.some(320, 700) if deck.chance(0.06) else deck.some(0.3, 150)
        )
        yield deck.some(20, 120)
    if failure:
        fail(deck, failure)


def _outage(deck: Deck) -> tuple[str, Any, Any]:
    ship, choice = deck.ship, deck.random.choice
    outages: list[tuple[str, Any, Any]] = [
        (choice(("nav.position", "nav.speed_kn")), "fault", "auto"),
        (choice(("logbook.full", "logbook.full", "uplink.down")), True, False),
    ]
    if ship.signals:
        outages += [(choice(list(ship.signals)), "fault", "auto") for _ in range(3)]
    # A plain value would take a signal from its model, so what is no number is sent by a stuck sensor.
    if floats := [name for name, signal in ship.signals.items() if signal.type == "float32"]:
        outages.append((f"{choice(floats)}.stuck_at", choice((nan, inf)), "auto"))
    for link in deck.random.sample(list(ship.links.values()), min(len(ship.links), 2)):
        units = sorted({signal.unit for signal in ship.signals_on(link.name)})
        fault = choice(
            ("down", "silent", "exception", "power_loss") if link.is_modbus else ("down", "void", "no_speed")
        )
        extent = (choice(units),) if units and fault != "down" and deck.chance(0.6) else True
        outages.append((f"{link.name}.{fault}", extent, False))
    return choice(outages)
