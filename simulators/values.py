"""Readers of a scenario's values. Each takes text, and gives its meaning."""

import re
from collections.abc import Callable
from math import inf, isfinite
from typing import Any

from ..alarms.position import Position

Reader = Callable[[str], Any]

_LONGEST_DOWNTIME_S = 1e7
_SWITCH = {"on": True, "true": True, "1": True, "off": False, "false": False, "0": False}
_NUMBER = re.compile(r"[-+]?((\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?|nan|inf(inity)?)", re.ASCII | re.IGNORECASE)


class Unreadable(ValueError):
    """Its message is what the reader wants, such as "on or off"."""


def read_as(name: str, text: str, reader: Reader) -> Any:
    """Raises a ValueError that names the mend."""
    try:
        return reader(text)
    except Unreadable as error:
        raise ValueError(f"{name} cannot be {text[:40]!r}. Give {error}.") from None


def any_number(text: str) -> float:
    """Also NaN and infinity, which a device can send."""
    text = text.replace("−", "-")
    if not _NUMBER.fullmatch(text):
        raise Unreadable("a number")
    return float(text.replace(",", "."))


def number(low: float = -inf, high: float = inf) -> Reader:
    wanted = "a number" if low == -inf else f"a number from {low:,.10g} to {high:,.10g}"

    def read(text: str) -> float:
        try:
            value = any_number(text)
        except Unreadable:
            raise Unreadable(wanted) from None
        if not (isfinite(value) and low <= value <= high):
            raise Unreadable(wanted)
        return value

    return read


AMOUNT = number(0, 1e6)
SECONDS = number(0, 3600)


def switch(text: str) -> bool:
    if text.lower() not in _SWITCH:
        raise Unreadable("on or off")
    return _SWITCH[text.lower()]


def word(*words: str) -> Reader:
    def read(text: str) -> str:
        if text.lower() not in words:
            raise Unreadable(" or ".join(words))
        return text.lower()

    return read


def either(*readers: Reader) -> Reader:
    def read(text: str) -> Any:
        wanted = []
        for reader in readers:
            try:
                return reader(text)
            except Unreadable as error:
                wanted.append(str(error))
        raise Unreadable(", or ".join(wanted))

    return read


def position(text: str) -> Position:
    try:
        lat, lon = (any_number(part.rstrip(",;")) for part in text.split())
        if abs(lat) <= 90 and abs(lon) <= 180:
            return Position(lat, lon)
    except ValueError:
        pass
    raise Unreadable("a latitude and a longitude in degrees, such as 45.0 -40.0")


def track(text: str) -> tuple[Position, ...]:
    try:
        return tuple(position(waypoint) for waypoint in text.split(">"))
    except Unreadable:
        raise Unreadable("waypoints in degrees, such as 45.0 -40.0 > 46.5 -38.0") from None


def units(text: str) -> tuple[int, ...]:
    found = re.fullmatch(r"units?((?: +\d{1,3})+)", text, re.ASCII | re.IGNORECASE)
    if not found:
        raise Unreadable("the units that have the fault, such as unit 3 or units 3 4")
    return tuple(map(int, found[1].split()))


def restart(text: str) -> tuple[bool, float]:
    """Whether the daemon is killed, and for how long it stays down."""
    down = text.lower().removeprefix("kill").strip()
    try:
        return text.lower().startswith("kill"), number(0, _LONGEST_DOWNTIME_S)(down or "0")
    except Unreadable:
        raise Unreadable("nothing, or kill, or the seconds for which it stays down, as in kill 30") from None


def as_text(value: Any) -> str:
    """What the readers take for `value`."""
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, Position):
        return f"{value.lat!r} {value.lon!r}"
    if isinstance(value, tuple | list):
        if value and isinstance(value[0], Position):
            return " > ".join(map(as_text, value))
        return " ".join(["units", *map(str, value)])
    return str(value)
