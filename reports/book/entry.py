"""One operation in the book, and the book's way of writing things."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from msgspec import Struct

from ..words import figure, place

BLANK = "________"
"""Stands for what no sensor knows."""

_MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"

Part = Literal["I", "II", "cargo"]
Items = Sequence[tuple[str, str]]


class Entry(Struct, frozen=True):
    part: Part
    time: str
    code: str
    items: Items
    """Each is an item's number and its record. A remark has no number."""
    seq: int
    """Of the logbook's record that it comes from."""


def date_of(time: str) -> str:
    """16-MAR-2009, whatever the computer's language."""
    months = {f"{number:02}": name for number, name in enumerate(_MONTHS.split(), 1)}
    return f"{time[8:10]}-{months.get(time[5:7], '???')}-{time[:4]}"


def clock(time: str | None, entry_time: str) -> str:
    """With its date, if that is not the entry's."""
    if time is None:
        return BLANK
    return f"{time[11:16]} UTC" + ("" if time[:10] == entry_time[:10] else f" on {date_of(time)}")


def amount(value: object, unit: str = "m³") -> str:
    return figure(value, unit, unknown=f"{BLANK} {unit}")


def where(position: object) -> str:
    return place(position, unknown=BLANK)


def checks_on(ended: Mapping[str, Any]) -> Items:
    """What the officer should know of an operation's end record."""
    reasons = ended.get("exceeded_because")
    marks = {"estimated": "a figure was estimated", "interrupted": "keelwatch stopped during it"}
    remarks = [
        *(reasons if isinstance(reasons, list) else ()),
        *(marks[key] for key in marks if ended.get(key)),
    ]
    return [("", f"To check: {remark}") for remark in remarks]
