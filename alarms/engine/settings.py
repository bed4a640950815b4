"""The limits in force, as they are recorded at each start."""

from hashlib import sha256
from typing import Any

import msgspec

from ...config.monitors import Watched
from ...config.ship import Ship
from ...config.systems.ingress import Space
from ...config.systems.tanks import Tank

# Keeps each record small enough for a satellite link, on a ship with thousands of limit alarms.
ALARMS_PER_RECORD = 200


def limits_of(ship: Ship) -> list[dict[str, Any]]:
    """The first part is for the start record, and any others for records of their own."""
    alarms = [(name, _settings(limit)) for name, limit in ship.alarms.items()]
    parts = [dict(alarms[i : i + ALARMS_PER_RECORD]) for i in range(0, len(alarms), ALARMS_PER_RECORD)] or [
        {}
    ]
    first: dict[str, Any] = {
        table: {name: _settings(watched) for name, watched in getattr(ship, table).items()}
        for table in ("spaces", "separators", "odme", "doors", "tanks")
    }
    zones = ship.navigation.zones
    first["navigation"] = {"en_route_kn": ship.navigation.en_route_kn, "zones": [zone.name for zone in zones]}
    return [first | {"alarms": parts[0]}, *({"alarms": part} for part in parts[1:])]


def digest_of(ship: Ship) -> str:
    """Changes with anything that changes what is measured or decided, such as a signal's scale."""
    decisive = (ship.signals, ship.outputs, ship.annunciator, ship.navigation, ship.spaces, ship.outlets)
    everything = msgspec.to_builtins((*decisive, ship.doors, ship.alarms, ship.tanks), str_keys=True)
    return sha256(msgspec.json.encode(everything, order="deterministic")).hexdigest()[:16]


def _settings(watched: Watched) -> dict[str, Any]:
    settings: dict[str, Any] = msgspec.to_builtins(watched)
    if isinstance(watched, Space):
        settings |= {"pre_alarm_m": watched.pre_alarm_m, "main_alarm_m": watched.main_alarm_m}
    if isinstance(watched, Tank):
        settings |= {"capacity_m3": watched.capacity_m3, "levels_m": None, "volumes_m3": None}
    return {key: value for key, value in settings.items() if key != "name" and value not in (None, "")}
