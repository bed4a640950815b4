"""What the page needs to know of the ship's file."""

import asyncio

import msgspec

from ... import __version__
from ...alarms.description import describe_systems
from ...config.ship import Ship

SIGNALS_A_TURN = 500


def plan_of(ship: Ship) -> dict[str, object]:
    return {
        "name": ship.name,
        "imo": ship.imo,
        "version": __version__,
        "length_m": ship.length_m,
        "systems": describe_systems(ship),
    }


async def wiring_of(ship: Ship) -> dict[str, object]:
    """Made a part at a time, as there may be 10,000 signals."""
    signals: list[msgspec.Raw] = []
    for signal in ship.signals.values():
        described = _fields(signal, "name", "link", "unit", "table", "address", "bit", "measured_in")
        signals.append(msgspec.Raw(msgspec.json.encode(described)))
        if len(signals) % SIGNALS_A_TURN == 0:
            await asyncio.sleep(0)
    links = [
        _fields(link, "name", "protocol", "poll_s") | {"endpoint": str(link.endpoint)}
        for link in ship.links.values()
    ]
    return {"links": links, "signals": signals, "outputs": list(ship.outputs.values())}


def _fields(source: object, *keys: str) -> dict[str, object]:
    return {key: getattr(source, key) for key in keys}
