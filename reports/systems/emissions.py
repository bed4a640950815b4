"""The report `emissions`: areas, changeovers, bunker notes, NOx tiers, alarms, and each scrubber's record."""

from collections.abc import Iterator, Sequence

from ...logbook.chain import Signed
from ...logbook.query import Query
from ..pdf.document import Cell, Column, Document
from ..pdf.pen import ALARMING, SMALL
from ..scope import Scope
from ..words import UNKNOWN, duration, figure, lat_lon, moment, place, seconds_between
from .scrubbers import draw_plots, draw_spells, is_of_a_scrubber, spells_in

_OF_A_SAMPLE = (
    *("overboard", "flow_m3_per_h", "so2_ppm", "co2_percent", "ratio", "ratio_limit", "ph", "ph_inlet"),
    *("ph_limit", "pah_ug_per_l", "pah_inlet_ug_per_l", "pah_limit_ug_per_l", "turbidity_fnu"),
    *("turbidity_outlet_fnu", "turbidity_inlet_fnu", "turbidity_limit_fnu", "out_of_limits"),
)
_PLAIN_KEYS = ("sulphur_percent", "tier", "running", *_OF_A_SAMPLE)

TITLE = "Air emissions"
IS_LANDSCAPE = False
HEADER = ("seq", "time", "record", "name", "label", "event", "lat", "lon", "areas", "remarks", *_PLAIN_KEYS)

_WHEN = (Column("Time, UTC", 13), Column("Position", 14.5))
_AREAS = (*_WHEN, Column("What", 24), Column("It limits", 12))
_CHANGEOVERS = (*_WHEN, Column("Fuel system", 10), Column("Changeover", 12), Column("Fuel in each tank", 14))
_NOTES = (*_WHEN, Column("Fuel system", 10), Column("Sulphur", 23), Column("By", 7))
_TIERS = (*_WHEN, Column("Engine", 10), Column("What", 19), Column("On", 3.5), Column("Tier", 3.5))
_ALARMS = (*_WHEN, Column("What", 36))
_TIER_EVENTS = {"entry": "entered", "exit": "left", "change": "change in"}
_BREACHES = {
    "fuel": ("sulphur", "fault"),
    "engines": ("tier", "fault"),
    "incinerators": ("too_cold", "too_hot", "slow_start", "oxygen", "stop_failed", "fault"),
    "scrubbers": ("change_fuel", "banned", "fault"),
}
_LEGEND = (
    "A spell runs from the first sample out of limits to the first that is within them, with any alarm gone. "
    "There is a sample each minute, and one as a limit is crossed. In a plot the red line is the limit "
    "in force, the shading is a spell, and a gap is a bad reading or a stop."
)


def rows(scope: Scope) -> Iterator[Sequence[object]]:
    chosen = {record["seq"] for record in (*_alarms(scope), *_bunker_notes(scope))}
    for record in scope.records("emission_area", "changeover", "tier", "sample", "alert", "command"):
        kind, data = record["kind"], record["data"]
        if (kind == "sample" and not is_of_a_scrubber(record)) or (
            kind in ("alert", "command") and record["seq"] not in chosen
        ):
            continue
        label = (
            data.get("title")
            if kind == "emission_area"
            else data.get("place") or scope.settings.label(record)
        )
        areas = data.get("emission_areas", data.get("areas", data.get("area")))
        yield (
            *(
                record["seq"],
                record["time"],
                kind,
                record["subject"],
                label,
                data.get("event", data.get("state")),
            ),
            *(*lat_lon(record["position"]), _listed(areas)),
            _tanks(record, scope, "; ") if kind == "changeover" else data.get("text"),
            *(_listed(data.get(key)) for key in _PLAIN_KEYS),
        )


def draw(document: Document, scope: Scope) -> None:
    none = "There were none in the period."
    document.heading("Emission control areas")
    passages = map(_passage, _of_kind(scope, "emission_area"))
    document.table(_AREAS, passages, if_empty="No boundary was crossed in the period.")
    document.heading("Fuel changeovers: MARPOL VI/14.6")
    changeovers = (_changeover(each, scope) for each in _of_kind(scope, "changeover"))
    document.table(_CHANGEOVERS, changeovers, if_empty=none)
    if notes := [_bunker_note(each, scope) for each in _bunker_notes(scope)]:
        document.heading("Bunker notes, as entered")
        document.table(_NOTES, notes)
    document.heading("NOx tiers: MARPOL VI/13.5.3")
    document.table(_TIERS, (_tier(each, scope) for each in _of_kind(scope, "tier")), if_empty=none)
    document.heading("Alarms and failed signals")
    document.table(_ALARMS, _alarm_lines(scope), if_empty=none)
    firsts: dict[str, Signed] = {}
    for sample in filter(is_of_a_scrubber, _of_kind(scope, "sample")):
        firsts.setdefault(sample["subject"], sample)
    for name, first in firsts.items():
        document.heading(f"{scope.settings.label(first)}: spells out of limits")
        document.paragraph(_LEGEND, SMALL)
        spells = spells_in(_samples(scope, name))
        draw_spells(document, spells)
        draw_plots(document, _samples(scope, name), spells)


def _of_kind(scope: Scope, kind: str, subject: str | None = None) -> Iterator[Signed]:
    return scope.source.records(Query(period=scope.period, kinds=(kind,), subject=subject))


def _samples(scope: Scope, name: str) -> Iterator[Signed]:
    for sample in filter(is_of_a_scrubber, _of_kind(scope, "sample", name)):
        scope.reach(sample["seq"])
        yield sample


def _alarms(scope: Scope) -> Iterator[Signed]:
    """The coming and the going of each cause, without the answers between."""
    has_cause: dict[str, bool] = {}
    for record in _of_kind(scope, "alert"):
        name, _, suffix = record["subject"].partition(".")
        if suffix in _BREACHES.get(str(scope.settings.of(name, record)["group"]), ()):
            stands = _stands(record)
            if stands != has_cause.get(record["subject"]):
                yield record
            has_cause[record["subject"]] = stands


def _stands(alert: Signed) -> bool:
    return alert["data"].get("state") not in ("normal", "rectified")


def _when(record: Signed) -> list[Cell]:
    return [moment(record["time"]), place(record["position"])]


def _passage(record: Signed) -> list[Cell]:
    data = record["data"]
    limits = " and ".join(title for key, title in (("sulphur", "sulphur"), ("nox", "NOx")) if data.get(key))
    return [*_when(record), f"{data.get('event')} {data.get('title')}", limits]


def _changeover(record: Signed, scope: Scope) -> list[Cell]:
    data = record["data"]
    what = "to low sulphur: complete" if data.get("event") == "complete" else "from low sulphur: begun"
    verdict: Cell = (f"{what}, inside {_listed(data['areas'])}", ALARMING) if data.get("areas") else what
    return [*_when(record), scope.settings.label(record), verdict, _tanks(record, scope, "\n")]


def _tanks(record: Signed, scope: Scope, between: str) -> str:
    tanks = record["data"].get("tanks_m3")
    if not isinstance(tanks, dict) or not tanks:
        return "no tank is gauged: enter by hand"
    return between.join(
        f"{scope.settings.of(name, record)['label']}: {figure(m3, 'm³', 1)}" for name, m3 in tanks.items()
    )


def _tier(record: Signed, scope: Scope) -> list[Cell]:
    data = record["data"]
    what = f"{_TIER_EVENTS.get(str(data.get('event')), UNKNOWN)} {data.get('title')}"
    running = UNKNOWN if data.get("running") is None else "on" if data["running"] else "off"
    return [*_when(record), scope.settings.label(record), what, running, str(data.get("tier") or UNKNOWN)]


def _bunker_notes(scope: Scope) -> Iterator[Signed]:
    return (each for each in _of_kind(scope, "command", "bunker") if each["data"].get("accepted"))


def _bunker_note(record: Signed, scope: Scope) -> list[Cell]:
    data = record["data"]
    now, before = (figure(data.get(key), "%", 3) for key in ("percent", "previous_percent"))
    label = scope.settings.of(data.get("fuel_system", UNKNOWN), record)["label"]
    sulphur = f"{data.get('fuel')}-sulphur fuel: {now}, after {before}"
    return [*_when(record), str(label), sulphur, str(data.get("by"))]


def _alarm_lines(scope: Scope) -> Iterator[list[Cell]]:
    """An alarm's last words are of the last reading beyond its limit, so its end does not repeat them."""
    began: dict[str, str] = {}
    for record in _alarms(scope):
        data = record["data"]
        if _stands(record):
            began[record["subject"]] = record["time"]
            yield [*_when(record), (str(data.get("text")), ALARMING)]
        elif since := began.pop(record["subject"], None):
            lasted = duration(seconds_between(since, record["time"]))
            yield [*_when(record), f"{data.get('place')}: the alarm of {moment(since)} ended, after {lasted}"]
        else:
            yield [*_when(record), f"An earlier alarm ended. {data.get('text')}"]


def _listed(value: object) -> object:
    return ", ".join(map(str, value)) if isinstance(value, list) else value
