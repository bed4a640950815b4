"""The report `discharges`: each one's times, positions, quantities and stop time, and its plot."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from .discharge import Discharge, discharges
from .outlet import paper_of
from .pdf.document import Cell, Column, Document
from .pdf.pen import ALARMING, SMALL
from .pdf.plot import HEIGHT_PT, Point, draw_plot
from .scope import Scope
from .words import UNKNOWN, duration, figure, lat_lon, moment, number_of, place, seconds_between

_OF_THE_END = (
    *("duration_s", "volume_m3", "oil_l", "max_ppm", "max_rate_l_per_nm", "total_l", "stop_s"),
    *("unpermitted_s", "exceedance", "off_scale", "estimated", "inferred", "interrupted"),
)
_OF_THE_PLACE = ("speed_kn", "nearest_land_nm", "areas")
_MORE_OF_THE_END = (
    *("stopped_in_time", "stopped_because", "exceeded_because", "frozen", "no_flow"),
    *(*(f"start_{key}" for key in _OF_THE_PLACE), *_OF_THE_PLACE),
)

TITLE = "Overboard discharges"
IS_LANDSCAPE = False
HEADER = (
    *("seq", "outlet", "label", "mode", "start", "end", "start_lat", "start_lon", "end_lat", "end_lon"),
    *(*_OF_THE_END, "tank", "tank_start_m3", "tank_end_m3"),
    *(*_MORE_OF_THE_END[:-3], *(f"end_{key}" for key in _OF_THE_PLACE), "disowned_by", "particulars"),
)

_SUMMARY = (
    *(Column("No.", 3), Column("Start, UTC", 10.8), Column("Outlet", 12), Column("For", 6.6)),
    *(Column("m³", 5), Column("Oil, L", 5), Column("Highest ppm", 5), Column("Exceeded", 8)),
)
_LEGEND = (
    "A plot holds each recorded sample until the next. There is one a minute, and one at each change of an "
    "alert or the permit, so a short peak may show only in the highest figure. A gap is a bad reading, and "
    "where it is shaded the permit was off. The stop time runs from the permit going off to the valve being "
    "seen shut."
)


def rows(scope: Scope) -> Iterator[Sequence[object]]:
    for each in discharges(scope):
        scope.reach(each.first["seq"])
        yield (
            *(each.first["seq"], each.name, each.outlet["label"], each.mode, each.start_time, each.end_time),
            *(*lat_lon(each.start_position), *lat_lon(each.end_position), *map(each.ended.get, _OF_THE_END)),
            each.tank and each.tank["label"],
            *(each.begun.get("tank_volume_m3"), each.ended.get("tank_volume_m3")),
            *(_listed(each.ended.get(key)) for key in _MORE_OF_THE_END),
            each.disowning and each.disowning["data"].get("by"),
            "; ".join(f"{title}: {words}" for title, words in paper_of(each).facts(each)),
        )


def _listed(value: object) -> object:
    return ", ".join(map(str, value)) if isinstance(value, list) else value


def draw(document: Document, scope: Scope) -> None:
    document.heading("Summary")
    lines = (_summary(number, each) for number, each in enumerate(discharges(scope), 1))
    document.table(_SUMMARY, lines, if_empty="There was no discharge in the period.")
    for number, each in enumerate(discharges(scope), 1):
        scope.reach(each.first["seq"])
        if number == 1:
            document.paragraph(_LEGEND, SMALL)
        mode = f", mode {each.mode}" if each.mode else ""
        document.heading(f"{number}. {each.outlet['label']}{mode}", keep_pt=HEIGHT_PT + 155)
        document.facts(_facts(each), across=2)
        document.facts(_notes(each))
        _plot(document, each)


def _summary(number: int, discharge: Discharge) -> list[Cell]:
    ended = discharge.ended
    figures = (figure(ended.get(key), unknown="") for key in ("volume_m3", "oil_l", "max_ppm"))
    return [
        *(str(number), moment(discharge.start_time), str(discharge.outlet["label"])),
        *(duration(ended.get("duration_s")), *figures),
        _verdict(discharge),
    ]


def _verdict(discharge: Discharge) -> Cell:
    ended = discharge.ended
    if discharge.excesses:
        return ("yes; disowned" if discharge.disowning else "yes"), ALARMING
    if discharge.disowning:
        return "disowned"
    if discharge.is_proper_trip:
        return "tripped in time"
    return "no" if discharge.end and not (ended.get("estimated") or ended.get("frozen")) else UNKNOWN


def _whereabouts(data: dict[str, Any]) -> str:
    areas = data.get("areas")
    parts = [
        figure(data.get("speed_kn"), "kn", 1, unknown="speed unknown"),
        figure(data.get("nearest_land_nm"), "nm from land", 1, unknown=""),
        "" if areas is None else f"in {_listed(areas)}" if areas else "in no special area",
    ]
    return ", ".join(filter(None, parts))


def _facts(discharge: Discharge) -> Iterator[tuple[str, str]]:
    ended = discharge.ended
    yield "Start, UTC", moment(discharge.start_time)
    yield "Start position", place(discharge.start_position)
    yield "End, UTC", moment(discharge.end_time)
    yield "End position", place(discharge.end_position)
    yield "Volume", figure(ended.get("volume_m3"), "m³")
    yield "Stop time", figure(ended.get("stop_s"), "s", unknown="none measured")
    yield from paper_of(discharge).facts(discharge)
    if discharge.stopped_late:
        yield "Without a permit", figure(ended.get("unpermitted_s"), "s", 1)
    elif discharge.has_permit and ended.get("stopped_in_time"):
        yield "Stopped in time", "yes"


def _notes(discharge: Discharge) -> Iterator[tuple[str, Cell]]:
    ended = discharge.ended
    at_start = {key: ended.get(f"start_{key}", discharge.begun.get(key)) for key in _OF_THE_PLACE}
    yield "At the start", _whereabouts(at_start)
    if discharge.end:
        yield "At the end", _whereabouts(ended)
    if ended.get("stopped_because"):
        yield "Why it stopped", str(ended["stopped_because"])
    if discharge.tank:
        before, after = (
            figure(data.get("tank_volume_m3"), "m³") for data in (discharge.begun, discharge.ended)
        )
        yield "Tank", f"{discharge.tank['label']}: {before} at the start, {after} at the end"
    if remarks := "; ".join(discharge.remarks()):
        is_grave = discharge.excesses or discharge.stopped_late
        yield "Remarks", (remarks, ALARMING) if is_grave else remarks


def _plot(document: Document, discharge: Discharge) -> None:
    def since_start_s(time: str) -> float:
        return seconds_between(discharge.start_time, time) or 0

    curve = paper_of(discharge).curve(discharge)
    points: list[Point] = []
    for sample in discharge.samples:
        # If the clock was set back, the line stands still and never doubles back.
        time_s = max(since_start_s(sample["time"]), points[-1].time_s if points else 0)
        points.append(
            Point(time_s, *(number_of(sample["data"].get(key)) for key in (curve.key, curve.limit_key)))
        )
    barred = [
        (since_start_s(since), since_start_s(until) if until else inf)
        for since, until in discharge.barred_spans()
    ]
    if points:
        draw_plot(document, points, barred, curve.limit, curve.unit)
    else:
        document.paragraph("No samples were recorded.")
