"""Sludge that was burnt, in Part I of the Oil Record Book: C 12.3."""

from collections.abc import Iterator

from ..book.entry import BLANK, Entry, amount, checks_on, clock
from ..scope import Scope
from ..words import duration


def burning_entries(scope: Scope) -> Iterator[Entry]:
    for record in scope.records("incineration"):
        data = record["data"]
        if data.get("event") != "end":
            continue
        time = str(data.get("started") or record["time"])
        tank = scope.settings.of(data["tank"], record)["label"] if data.get("tank") else BLANK
        burnt = amount(data.get("volume_m3"))
        if data.get("volume_m3") is None and data.get("start_tank_volume_m3") is not None:
            burnt += f" (the tank held {amount(data['start_tank_volume_m3'])} at the start)"
        span = (
            f"{duration(data.get('duration_s'))}, "
            f"from {clock(time, time)} to {clock(data.get('ended'), time)}"
        )
        items = [
            ("12", f"{burnt} of sludge from {tank}, {amount(data.get('tank_volume_m3'))} retained"),
            (
                "12.3",
                f"Burnt in {scope.settings.label(record)} for {span}",
            ),
        ]
        yield Entry("I", time, "C", [*items, *checks_on(data)], record["seq"])
