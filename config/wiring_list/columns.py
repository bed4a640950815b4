"""The list's own columns, and how a value is spelt in a cell."""

import json
import re
import tomllib
from collections.abc import Callable

from ..reading.links import LINK_KEYS, SERIAL_KEYS
from ..reading.signals import PROFILE_KEYS, SIGNAL_KEYS, TABLES

FIRST = (
    "name",
    "label",
    "system",
    "monitor",
    "role",
    "link",
    "connection",
    "unit",
    "register",
    "address",
    "range",
)
OF_THE_SHIP = {"ship": "name", "imo": "imo", "ship_length_m": "length_m"}
"""By column, the key of [ship]. Its other keys head a column in the same way, as `ship_KEY`."""
OF_A_LINK = {*LINK_KEYS, *SERIAL_KEYS} - {"device"}
OF_A_POINT = {*SIGNAL_KEYS, *PROFILE_KEYS, "link", "unit"} - set(TABLES)
PLAIN_TABLES = {
    "annunciator": ("horn", "emergency_horn", "lamp", "heartbeat"),
    "navigation": ("sources", "berthed"),
}
"""Those that have no monitors, with their roles."""
SHARED_BY = re.compile(r"\s*[,;+]\s*")

_WORDS = ("label", "advice", "measured_in", "ship", "ship_call_sign", "ship_flag", "connection", "local_id")
_CAPITALS = ("order", "parity")
_SPANS = ("range", "raw", "valid")
_SPAN = re.compile(
    r"\[?\s*([-−+]?[\d.,]*\d)\s*(?:to|\.\.+|…|[-–~;]|,\s)\s*([-−+]?[\d.,]*\d)\s*([^\d\]].*?)?\]?", re.I
)
_SWITCHES = {"yes": True, "true": True, "x": True, "no": False, "false": False}


def cell_of(key: str, value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if key in _SPANS and isinstance(value, list):
        return " to ".join(map(str, value))  # a spreadsheet would take 4-20 for a date
    return toml_of(value) if isinstance(value, list | dict) else value


def values_of(key: str, cell: str, number: Callable[[str], float]) -> dict[str, object]:
    """One cell's value by its key. A range may bring its unit along. It raises ValueError, with the cause."""
    if key in _WORDS:
        return {key: cell}
    if key in _CAPITALS:
        return {key: cell.upper()[:1] if key == "parity" else cell.upper()}
    if key in _SPANS:
        if not (span := _SPAN.fullmatch(cell)):
            raise ValueError(f'{cell[:40]!r} is no span. Write it as "0 to 20".')
        unit = {"measured_in": span[3].strip()} if span[3] and key == "range" else {}
        return {key: [_whole(number(span[1])), _whole(number(span[2]))], **unit}
    if cell[0] in "[{":
        try:
            return {key: tomllib.loads(f"value = {cell}")["value"]}
        except (ValueError, RecursionError):
            raise ValueError(f"{cell[:40]!r} is no list. Write it as [1, 2].") from None
    if re.fullmatch(r"[-−+]?[\d.,]*\d(e[-+]?\d+)?", cell, re.I):
        return {key: _whole(number(cell))}
    if (figure := re.fullmatch(r"([-−+]?[\d.,]*\d) ?([a-z]+)", cell)) and key.endswith(f"_{figure[2]}"):
        return {key: _whole(number(figure[1]))}
    is_spelt_so = re.fullmatch(r"[IVX/]+", cell) or "." in cell  # a numeral, or a file
    return {key: _SWITCHES.get(cell.lower(), cell if is_spelt_so else cell.lower().replace(" ", "-"))}


def toml_of(value: object) -> str:
    """On one line, as the examples write a signal."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{toml_key(key)} = {toml_of(each)}" for key, each in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(toml_of, value))}]"
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    return str(value).lower()


def toml_key(key: str) -> str:
    return key if re.fullmatch(r"[\w-]+", key, re.ASCII) else toml_of(key)


def _whole(number: float) -> float:
    return int(number) if number.is_integer() and abs(number) < 2**53 else number
