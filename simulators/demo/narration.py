"""The daemon's records, in the words that an onlooker needs."""

from typing import Any

from ...alarms.position import Position
from ...alarms.wording import describe
from ...config.ship import Ship
from ...config.systems.outlets import Outlet

_OF_ALERT_STATE = {
    "rectified": "Over, but not yet acknowledged",
    "acknowledged": "Acknowledged",
    "silenced": "Silenced",
    "normal": "Back to normal",
}


def narrate(record: dict[str, Any], ship: Ship) -> str | None:
    """None for a record that is routine."""
    kind, subject, data = record["kind"], record["subject"], record["data"]
    if kind == "alert":
        if data["state"] == "active":
            return f"{data['priority'].upper()}: {data['text']}"
        return f"{_OF_ALERT_STATE[data['state']]}: {data['place']} ({subject})"
    if kind == "output":
        return _output(subject, data["on"], record["position"], ship)
    if kind == "discharge":
        return f"{ship.monitors[subject].label}: {_discharge(data)}."
    if subject in ship.monitors and ("state" in data or data.get("event") in ("start", "stop", "end")):
        return f"{ship.monitors[subject].label}: {describe(kind, data)}."
    if kind in ("command", "voyage", "area"):
        return f"{kind.capitalize()}: {describe(kind, data)}."
    return None


def _discharge(data: dict[str, Any]) -> str:
    if data["event"] == "start":
        return "the overboard valve is open"
    after = "" if data["stop_s"] is None else f", {data['stop_s']:.0f} s after the permit went"
    volume = "" if data["volume_m3"] is None else f". {data['volume_m3']:.2f} m3 went overboard"
    return f"the overboard valve is shut{after}{volume}"


def _output(name: str, on: bool, position: dict[str, float] | None, ship: Ship) -> str | None:
    for outlet in ship.monitors.values():
        if name in dict(outlet.permits()).values():
            where = f" at {Position(**position)}" if position else ""
            permit = "permit to discharge" if isinstance(outlet, Outlet) else name.replace("_", " ")
            return f"{outlet.label}: the {permit} is {'given' if on else 'withdrawn'}{where}."
    if on and name != ship.annunciator.lamp:
        return f"The {name.replace('_', ' ')} sounds."
    return None
