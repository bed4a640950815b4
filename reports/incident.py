"""The report `incident`: a draft of the harmful-substances report of A.851(20), appendix 3.2.

MARPOL Protocol I asks for one after a discharge above the limits, and after damage that makes one probable.
"""

from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from math import atan2, cos, degrees, inf, radians
from typing import Any

from msgspec.structs import replace

from ..alarms.position import Position
from ..alarms.wording import describe
from ..logbook.chain import Signed
from ..logbook.incidents import Incidents
from ..logbook.query import Query
from .book.entry import BLANK, amount
from .discharge import Discharge, discharges
from .outlet import paper_of
from .pdf.document import Column, Document
from .pdf.pen import ALARMING, BOLD
from .scope import Scope
from .words import figure, lat_lon, moment, number_of, seconds_between

TITLE = "Harmful substances report (HS): DRAFT for the master"
IS_LANDSCAPE = False
HEADER = ("item", "asks_for", "draft")

MOST_INCIDENTS = 20
ONE_INCIDENT_S = 6 * 3600
"""What comes within this time of the one before is taken to be part of it."""
FRESH_S = 3900.0  # the position and speed are recorded hourly at sea
JUST_BEFORE_S = 600.0  # a steady level is recorded this often
SHORTEST_RUN_NM = 0.05

_COLUMNS = (Column("Item", 1), Column("Asks for", 4.5), Column("Draft", 9))
_WARNING = (
    "DRAFT. keelwatch sends nothing. Fill in the blanks, check the rest, and report without delay to the "
    "nearest coastal State, as the ship's emergency plan says."
)


def rows(scope: Scope) -> Iterator[Sequence[str]]:
    events = _latest_incident(scope)
    first = events[0] if events else None
    ship = _particulars(scope)
    yield (
        "A",
        "Ship, call sign, flag",
        f"{scope.ship}; {ship.get('call_sign') or BLANK}; {ship.get('flag') or BLANK}",
    )
    yield "B", "Day and time of the event, UTC", _day_and_time(first["time"]) if first else BLANK
    yield "C", "Position", _position(first["position"] if first else None)
    yield "E", "True course", _course(scope, first) if first else BLANK
    yield "F", "Speed, in tenths of a knot", _speed(scope, first) if first else BLANK
    yield "L", "Intended track", BLANK
    yield "M", "Radio stations guarded", BLANK
    yield "N", "Day and time of the next report, UTC", BLANK
    yield "P", "Cargo and bunkers on board: name, UN number, category, consignee, quantity", BLANK
    yield (
        "Q",
        "Damage and condition; whether cargo, ballast or fuel can be moved",
        _lines(_damage(scope, events)),
    )
    yield (
        "R",
        "What was lost: as P; whether it floats, whether it goes on, cause, drift, area",
        _lines(_lost(scope, events)),
    )
    yield "S", "Wind and swell", BLANK
    yield "T", "Contacts of the owner and the representative", BLANK
    yield "U", "Length, breadth, draught and type", _size(ship)
    yield "X", "Action taken, help asked for, crew and injuries, P&I club", BLANK


def draw(document: Document, scope: Scope) -> None:
    document.heading("The report", keep_pt=300)
    document.paragraph(_WARNING, ALARMING)
    if not _latest_incident(scope):
        document.paragraph("The logbook has no flood and no exceedance in the period, so the form is blank.")
    document.table(_COLUMNS, (((item, BOLD), *rest) for item, *rest in rows(scope)))
    document.signatures("Master")


def _latest_incident(scope: Scope) -> list[Signed]:
    first: Signed | None = None
    later: deque[Signed] = deque(maxlen=MOST_INCIDENTS)
    last_time, incidents = "", Incidents()
    for record in scope.records("alert", "discharge"):
        if incidents.includes(record["kind"], record["subject"], record["data"]):
            if first and abs(seconds_between(last_time, record["time"]) or 0) <= ONE_INCIDENT_S:
                later.append(record)
            else:
                first = record
                later.clear()
            last_time = record["time"]
    return [first, *later] if first else []


def _particulars(scope: Scope) -> Mapping[str, Any]:
    starts = scope.source.records(Query(kinds=("system",), subject="start", newest_first=True, limit=1))
    return next((ship for each in starts if isinstance(ship := each["data"].get("ship"), dict)), {})


def _lately(scope: Scope, event: Signed) -> Iterator[Signed]:
    for record in scope.source.records(Query(before_seq=event["seq"] + 1, newest_first=True, limit=500)):
        if not 0 <= (seconds_between(record["time"], event["time"]) or 0) <= FRESH_S:
            return
        yield record


def _day_and_time(time: str) -> str:
    return f"{time[8:10]}{time[11:13]}{time[14:16]} ({moment(time)})"


def _position(position: object) -> str:
    lat, lon = lat_lon(position)
    if lat is None or lon is None:
        return BLANK
    (north, north_min), (east, east_min) = (divmod(round(abs(angle) * 60), 60) for angle in (lat, lon))
    return f"{north:02}{north_min:02}{'NS'[lat < 0]} {east:03}{east_min:02}{'EW'[lon < 0]}"


def _course(scope: Scope, event: Signed) -> str:
    """No heading is recorded, so the course made good is only a hint."""
    lat, lon = lat_lon(event["position"])
    for record in _lately(scope, event):
        was_lat, was_lon = lat_lon(record["position"])
        if lat is None or lon is None or was_lat is None or was_lon is None:
            continue
        if Position(lat, lon).distance_nm(Position(was_lat, was_lon)) >= SHORTEST_RUN_NM:
            east = ((lon - was_lon + 180) % 360 - 180) * cos(radians(lat))
            made_good = round(degrees(atan2(east, lat - was_lat))) % 360
            return f"{BLANK} (she made good {made_good:03} from {record['time'][11:16]} UTC)"
    return BLANK


def _speed(scope: Scope, event: Signed) -> str:
    for record in _lately(scope, event):
        if (speed_kn := number_of(record["data"].get("speed_kn"))) is not None:
            return f"{round(speed_kn * 10):03} (over the ground, at {record['time'][11:16]} UTC)"
    return BLANK


def _is_flood(event: Signed) -> bool:
    return (event["kind"], event["data"].get("priority")) == ("alert", "emergency")


def _damage(scope: Scope, events: list[Signed]) -> Iterator[str]:
    floods = {each["subject"].partition(".")[0]: each for each in reversed(events) if _is_flood(each)}
    for name, flood in reversed(floods.items()):
        yield f"{flood['data'].get('text')}, from {moment(flood['time'])} UTC."
        yield from _newest(scope, Query(kinds=("sample",), subject=name), flood)
        yield from _end_of(scope, flood)
    if floods:
        first = min(floods.values(), key=lambda each: each["seq"])
        yield from _newest(scope, Query(kinds=("stability",), subject="forecast"), first)


def _end_of(scope: Scope, flood: Signed) -> Iterator[str]:
    ended = None
    query = Query(period=scope.period, kinds=("alert",), subject=flood["subject"], after_seq=flood["seq"])
    for record in scope.source.records(query):
        ended = (ended or record["time"]) if record["data"].get("state") in ("rectified", "normal") else None
    if ended:
        yield f"That alarm ended at {moment(ended)} UTC."


def _newest(scope: Scope, query: Query, event: Signed) -> Iterator[str]:
    """It may be from just before the event, as levels and forecasts begin with the pre-alarm."""
    for record in scope.source.records(replace(query, period=scope.period, newest_first=True, limit=1)):
        age_s = seconds_between(record["time"], event["time"]) or 0
        if (record["seq"] > event["seq"] or 0 <= age_s <= JUST_BEFORE_S) and not record["data"].get("drill"):
            yield f"At {moment(record['time'])} UTC: {_in_words(record).rstrip('.')}."


def _in_words(record: Signed) -> str:
    data = record["data"]
    if "level_m" not in data:
        return describe(record["kind"], data)
    rise = number_of(data.get("rise_m_per_min")) or 0.0
    trend = f", {'rising' if rise > 0 else 'falling'} {figure(abs(rise), 'm/min')}" if rise else ""
    return f"depth of water {figure(data['level_m'], 'm')}{trend}"


def _lost(scope: Scope, events: list[Signed]) -> Iterator[str]:
    for discharge in discharges(scope) if events else ():
        if own := [each for each in events if _belongs_to(discharge, each)]:
            yield from _overboard(scope, discharge, own[0])


def _belongs_to(discharge: Discharge, event: Signed) -> bool:
    last_seq = discharge.end["seq"] if discharge.end else inf
    is_during = discharge.first["seq"] <= event["seq"] <= last_seq
    return bool(is_during and event["subject"].partition(".")[0] == discharge.name)


def _overboard(scope: Scope, discharge: Discharge, event: Signed) -> Iterator[str]:
    ended, label, since = discharge.ended, discharge.outlet["label"], moment(discharge.start_time)
    if discharge.end:
        oil = f", holding {amount(ended.get('oil_l'), 'L')} of oil" if "oil_l" in ended else ""
        yield (
            f"{label}: {amount(ended.get('volume_m3'))} went overboard{oil}"
            f"{' (estimated)' if ended.get('estimated') else ''}, in the whole discharge from {since} "
            f"to {moment(discharge.end_time)} UTC: {'; '.join(discharge.remarks())}."
        )
    else:
        yield f"{event['data'].get('text')}, from {moment(event['time'])} UTC."
        yield f"The discharge began at {since} UTC, and has not been seen to end."
        yield from _newest(scope, Query(kinds=("sample",), subject=discharge.name), event)
    if substance := paper_of(discharge).substance(discharge):
        yield f"Substance: {substance}."


def _lines(known: Iterator[str]) -> str:
    return "\n".join([*known, BLANK])


def _size(ship: Mapping[str, Any]) -> str:
    sizes = (f"{word} {figure(ship.get(f'{word}_m'), 'm', unknown=BLANK)}" for word in ("length", "breadth"))
    return f"{', '.join(sizes)}, draught {BLANK}, type {BLANK}"
