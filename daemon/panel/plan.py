"""What the page needs to know of the ship's file."""

import asyncio
from collections.abc import Mapping
from itertools import islice

import msgspec

from ... import __version__
from ...config.monitors import Watched
from ...config.ship import Ship
from ...config.systems.odme import RATE_LIMIT_L_PER_NM
from ...config.systems.outlets import OIL_LIMIT_PPM

MAX_LISTED_ALARMS = 100
"""Further limit alarms show only as alerts, and among the signals."""
SIGNALS_A_TURN = 500

_SPACE = ("kind", "level", "pre_alarm_m", "main_alarm_m", "may_be_overridden", "override_h")


def plan_of(ship: Ship) -> dict[str, object]:
    alarms = dict(islice(ship.alarms.items(), MAX_LISTED_ALARMS))
    limits = _listed(alarms, "signal", "above", "below", "when")
    return {
        "name": ship.name,
        "imo": ship.imo,
        "version": __version__,
        "length_m": ship.length_m,
        "limits": {"oil_ppm": OIL_LIMIT_PPM, "rate_l_per_nm": RATE_LIMIT_L_PER_NM},
        "spaces": _listed(ship.spaces, *_SPACE, "from_stern_m", "length_m"),
        "doors": _listed(ship.doors, "at_sea", "from_stern_m", "deck"),
        "separators": _listed(ship.separators, "trip_ppm", "flow", "overboard", "permit"),
        "odme": _listed(ship.odme, "flow", "overboard", "permit", "manual_h"),
        "tanks": _listed(ship.tanks, "kind", "capacity_m3", "tolerance_m3"),
        "alarms": [
            limit | {"measured_in": ship.signals[alarm.signal].measured_in}
            for limit, alarm in zip(limits, alarms.values(), strict=True)
        ],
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


def _listed(monitors: Mapping[str, Watched], *keys: str) -> list[dict[str, object]]:
    return [_fields(monitor, "name", "label", *keys) for monitor in monitors.values()]


def _fields(source: object, *keys: str) -> dict[str, object]:
    return {key: getattr(source, key) for key in keys}
