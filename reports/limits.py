"""The report `settings`: each monitor's limits at the period's end. Changes head every report."""

from collections.abc import Iterator, Sequence

from ..alarms.system_wording import setting
from ..logbook.chain import Signed
from ..logbook.query import Query
from .pdf.document import Column, Document
from .scope import Scope
from .settings import Limits, monitors_in
from .words import moment

TITLE = "Settings in force"
IS_LANDSCAPE = False
HEADER = ("seq", "time", "table", "name", "label", "key", "value")

_COLUMNS = (Column("Monitor", 3), Column("In the ship file", 3), Column("Settings", 9))


def rows(scope: Scope) -> Iterator[Sequence[object]]:
    for record, name, limits in _in_force(scope):
        for key, value in _keys_of(limits):
            yield record["seq"], record["time"], limits["group"], name, limits["label"], key, value


def draw(document: Document, scope: Scope) -> None:
    monitors = _in_force(scope)
    since = f" since the start at {moment(monitors[0][0]['time'])}" if monitors else ""
    document.heading(f"Limits in force{since}")
    lines = (
        (str(limits["label"]), f"{limits['group']}.{name}", "; ".join(map(" = ".join, _keys_of(limits))))
        for _, name, limits in monitors
    )
    document.table(_COLUMNS, lines, if_empty="These records hold no start, and so no settings.")


def _in_force(scope: Scope) -> list[tuple[Signed, str, Limits]]:
    found: list[tuple[Signed, str, Limits]] = []
    for record in scope.source.records(Query(kinds=("system",))):
        if scope.period.until is None or record["time"] <= scope.period.until:
            if record["subject"] in ("start", "damage"):
                found = []
            found += [(record, name, limits) for name, limits in monitors_in(record)]
    return found


def _keys_of(limits: Limits) -> Iterator[tuple[str, str]]:
    return (
        (key, setting(value))
        for key, value in limits.items()
        if key not in ("label", "group") and value != []
    )
