"""Crude oil washing, in Part II of the Oil Record Book: D 9 to 17."""

from collections.abc import Iterator

from ..book.entry import BLANK, Entry, checks_on, clock, where
from ..scope import Scope
from ..words import figure


def washing_entries(scope: Scope) -> Iterator[Entry]:
    for record in scope.records("washing"):
        data = record["data"]
        if data.get("event") != "end":
            continue
        time = str(data.get("started") or record["time"])
        oxygen, pressure = (
            figure(data.get("max_oxygen_percent"), "%"),
            figure(data.get("min_pressure_kpa"), "kPa"),
        )
        records = (
            f"Port or position: {BLANK} (it ended at {where(record['position'])})",
            f"Tanks washed: {BLANK}",
            f"Number of machines in use: {BLANK}",
            f"Start: {clock(time, time)}",
            f"Washing pattern: {BLANK}",
            f"Pressure in the washing line: {BLANK}",
            f"End: {clock(data.get('ended'), time)}",
            f"How the tanks were found to be dry: {BLANK}",
            f"Remarks: the inert gas had at most {oxygen} of oxygen, and at least {pressure}",
        )
        items = [(str(number), text) for number, text in enumerate(records, 9)]
        yield Entry("II", time, "D", [*items, *checks_on(data)], record["seq"])
