"""Entries for tanks: the weekly sludge inventory, and losses that nothing explains."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from ...logbook.chain import Signed
from ...logbook.query import Query
from ..scope import Scope
from ..words import number_of
from .entry import BLANK, Entry, amount, clock


def tank_entries(scope: Scope) -> Iterator[Entry]:
    yield from _inventories(scope)
    for record in scope.source.records(Query(period=scope.period, kinds=("alert",))):
        name, _, alert = record["subject"].partition(".")
        if alert == "unaccounted" and record["data"].get("state") == "active":
            yield _loss(record, scope.settings.of(name, record))


def _inventories(scope: Scope) -> Iterator[Entry]:
    """Each sludge tank's first sounding in each calendar week, whatever period is asked for."""
    done = set()
    _, last_seq = scope.source.span(scope.period) or (0, 0)
    for record in scope.source.records(Query(kinds=("tank",), before_seq=last_seq + 1)):
        tank = scope.settings.of(record["subject"], record)
        volume_m3 = number_of(record["data"].get("volume_m3"))
        week = record["subject"], _week_of(record["time"])
        if tank.get("kind") != "sludge" or volume_m3 is None or week in done:
            continue
        done.add(week)
        if scope.period.holds(record["time"]):
            items = [
                ("11.1", str(tank["label"])),
                ("11.2", f"Capacity {amount(tank.get('capacity_m3'))}"),
                ("11.3", f"{amount(volume_m3)} retained"),
            ]
            yield Entry("I", record["time"], "C", items, record["seq"])


def _loss(record: Signed, tank: dict[str, Any]) -> Entry:
    time = record["time"]
    items = [
        ("", f"At {clock(time, time)} an alert read “{record['data'].get('text')}”. Explanation: {BLANK}")
    ]
    if tank.get("kind") == "slop":
        return Entry("II", time, "O", items, record["seq"])
    return Entry("I", time, "I", items, record["seq"])


def _week_of(time: str) -> tuple[int, ...] | None:
    try:
        return date.fromisoformat(time[:10]).isocalendar()[:2]
    except ValueError:
        return None
