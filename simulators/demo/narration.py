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


class Narrator:
    """Leaves out what is no news."""

    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self._unseen = set(ship.monitors)
        self._gist: object = None
        self._sentence = ""

    def tell(self, record: dict[str, Any]) -> str | None:
        if self._is_found_shut(record) or self._is_repeated(record):
            return None
        words = narrate(record, self._ship)
        if words and self._sentence and record["kind"] == "alert":
            return words.replace(self._sentence, "the ship is in danger, as forecast")
        return words

    def _is_found_shut(self, record: dict[str, Any]) -> bool:
        """As it starts, the daemon records all that it finds shut."""
        if "shut" not in record["data"] or record["subject"] not in self._unseen:
            return False
        self._unseen.remove(record["subject"])
        return bool(record["data"]["shut"])

    def _is_repeated(self, record: dict[str, Any]) -> bool:
        """A forecast is recorded each minute, but is told only when its gist changes."""
        if record["subject"] != "forecast":
            return False
        data, told = record["data"], self._gist
        self._sentence, self._gist = (
            data["text"],
            (data["verdict"], data["shut"], not data["inflow_m3_per_h"]),
        )
        return told == self._gist


def narrate(record: dict[str, Any], ship: Ship) -> str | None:
    """None for a record that is routine."""
    kind, subject, data = record["kind"], record["subject"], record["data"]
    if kind == "alert":
        if data["state"] == "active":
            return f"{data['priority'].upper()}: {data['text']}"
        return f"{_OF_ALERT_STATE[data['state']]}: {data['place']} ({subject})"
    if kind == "output":
        return _output(subject, data["on"], record["position"], ship)
    if (kind, subject) == ("stability", "forecast"):
        return f"FORECAST: {data['text']}"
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
