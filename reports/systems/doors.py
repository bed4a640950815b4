"""The report `doors`: each change of each door, and how the doors stood at each departure."""

from collections.abc import Iterator, Sequence

from msgspec import Struct

from ...logbook.chain import Signed
from ...logbook.query import Query
from ..pdf.document import Cell, Column, Document
from ..pdf.pen import ALARMING, PLAIN
from ..scope import Scope
from ..words import duration, lat_lon, moment, place, seconds_between, yes_no

TITLE = "Watertight doors"
IS_LANDSCAPE = True
HEADER = (
    *("seq", "time", "door", "label", "state", "shut", "locked", "voyage"),
    *("not_shut_for_s", "closing_s", "lat", "lon"),
)

_COLUMNS = (
    *(Column("No.", 5), Column("Time, UTC", 10), Column("Door", 22), Column("State", 6), Column("Shut", 4)),
    *(Column("Locked", 4.5), Column("Voyage", 4.5), Column("Was not shut for", 6.5)),
    *(Column("Order to shut", 5), Column("Position", 12)),
)
_DEPARTURES = (Column("Time, UTC", 15), Column("Position", 15), Column("Doors not shut", 50))


class _Change(Struct):
    record: Signed
    voyage: object
    not_shut_for_s: float | None


def rows(scope: Scope) -> Iterator[Sequence[object]]:
    for change in _changes(scope):
        record, data = change.record, change.record["data"]
        yield (
            *(record["seq"], record["time"], record["subject"], scope.settings.label(record)),
            *(data.get("state"), data.get("shut"), data.get("locked"), change.voyage),
            *(change.not_shut_for_s, data.get("closing_s"), *lat_lon(record["position"])),
        )


def draw(document: Document, scope: Scope) -> None:
    document.heading("Departures")
    voyages = scope.source.records(Query(period=scope.period, kinds=("voyage",)))
    departures = (_departure(each, scope) for each in voyages if each["data"].get("state") == "sea")
    document.table(_DEPARTURES, departures, if_empty="There were none in the period.")
    document.heading("Changes of doors")
    lines = (_line(change, scope) for change in _changes(scope))
    document.table(_COLUMNS, lines, if_empty="There were none in the period.")


def _changes(scope: Scope) -> Iterator[_Change]:
    """From the logbook's beginning, as a door may have been opened, or the ship have sailed, long before."""
    voyage = "sea"
    not_shut_since: dict[str, str] = {}
    _, last_seq = scope.source.span(scope.period) or (0, 0)
    for record in scope.source.records(Query(kinds=("door", "voyage"), before_seq=last_seq + 1)):
        data, name, time = record["data"], record["subject"], record["time"]
        if record["kind"] == "voyage":
            voyage = data.get("state")
            continue
        for_s = None
        if data.get("shut"):
            for_s = seconds_between(not_shut_since.pop(name), time) if name in not_shut_since else None
        elif data.get("shut") is False:
            not_shut_since.setdefault(name, time)
        if scope.period.holds(time):
            scope.reach(record["seq"])
            yield _Change(record, voyage, for_s if for_s is None or for_s >= 0 else None)


def _line(change: _Change, scope: Scope) -> list[Cell]:
    record, data = change.record, change.record["data"]
    door = scope.settings.of(record["subject"], record)
    is_forbidden = change.voyage == "sea" and door.get("at_sea") == "closed" and not data.get("shut")
    style = ALARMING if is_forbidden else PLAIN
    return [
        *(str(record["seq"]), moment(record["time"]), str(door["label"]), (str(data.get("state")), style)),
        *((yes_no(data.get("shut")), style), yes_no(data.get("locked")), str(change.voyage)),
        *(duration(change.not_shut_for_s), duration(data.get("closing_s")), place(record["position"])),
    ]


def _departure(record: Signed, scope: Scope) -> list[Cell]:
    names = record["data"].get("doors_not_shut")
    if isinstance(names, list):
        doors = "; ".join(str(scope.settings.of(name, record)["label"]) for name in names) or "none"
    else:
        doors = "not recorded"
    return [moment(record["time"]), place(record["position"]), doors]
