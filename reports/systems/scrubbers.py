"""A scrubber in the reports: its recorder's samples, its spells out of limits, and its plots."""

from collections.abc import Iterable, Iterator, Sequence

from msgspec import Struct

from ...logbook.chain import Signed
from ..discharge import Discharge
from ..outlet import Curve, Facts, OutletPaper
from ..pdf.document import Cell, Column, Document
from ..pdf.pen import ALARMING, BOLD, PLAIN
from ..pdf.plot import HEIGHT_PT, Point, draw_plot
from ..words import duration, figure, moment, number_of, place, seconds_between

# A sample comes each minute, so a longer silence is a stop of the scrubber or of keelwatch.
GAP_S = 150.0
PLOT_S = 7 * 86400.0
REPEAT_S = 12 * 3600.0
REPORTABLE_S = 3600.0  # MEPC.1/Circ.883


class Quantity(Struct, frozen=True):
    name: str
    """As in a sample's `out_of_limits`."""
    title: str
    unit: str
    key: str
    limit_key: str
    sign: int = 1
    """-1 if it is too little that is bad."""

    def of(self, sample: Signed) -> tuple[float | None, float | None]:
        return number_of(sample["data"].get(self.key)), number_of(sample["data"].get(self.limit_key))


QUANTITIES = (
    Quantity("ratio", "SO2/CO2", "ppm/%", "ratio", "ratio_limit"),
    Quantity("ph", "pH", "pH", "ph", "ph_limit", sign=-1),
    Quantity("pah", "PAH over the inlet", "µg/L", "pah_ug_per_l", "pah_limit_ug_per_l"),
    Quantity(
        "turbidity", "Turbidity over the inlet, 15 min mean", "FNU", "turbidity_fnu", "turbidity_limit_fnu"
    ),
)
_SPELLS = (
    *(Column("From, UTC", 13), Column("For", 6), Column("What", 7), Column("Worst", 5), Column("Limit", 4)),
    *(Column("Position", 14.5), Column("Remarks", 14)),
)


class Spell(Struct):
    """From the first sample that is out of limits to the first that is not."""

    quantity: Quantity
    first: Signed
    until: str
    worst: float | None = None
    limit: float | None = None
    sounded: bool = False
    went_overboard: bool = False
    is_repeat: bool = False

    @property
    def duration_s(self) -> float:
        return max(seconds_between(self.first["time"], self.until) or 0.0, 0.0)

    def remarks(self) -> str:
        is_water = self.quantity.name != "ratio"
        remarks = {
            "alarm": self.sounded,
            "too short for an alarm": not self.sounded,
            "valve shut": is_water and not self.went_overboard,
            "over an hour": self.duration_s > REPORTABLE_S,
            "again within 12 h": self.is_repeat,
        }
        return "; ".join(remark for remark, holds in remarks.items() if holds)

    def take(self, sample: Signed, has_alarm: bool) -> None:
        (value, limit), sign = self.quantity.of(sample), self.quantity.sign
        if value is not None and (self.worst is None or sign * (value - self.worst) > 0):
            self.worst, self.limit = value, limit
        self.sounded |= has_alarm
        self.went_overboard |= sample["data"].get("overboard") is not False


def is_of_a_scrubber(sample: Signed) -> bool:
    return "ratio_limit" in sample["data"]


def spells_in(samples: Iterable[Signed]) -> list[Spell]:
    """Of one scrubber, by their beginnings."""
    spells: list[Spell] = []
    going_on: dict[str, Spell] = {}
    latest: dict[str, Spell] = {}
    for sample in samples:
        time, alarms = sample["time"], sample["data"].get("out_of_limits")
        in_use = sample["data"].get("running") is not False or sample["data"].get("overboard")
        for quantity in QUANTITIES:
            name, (value, limit) = quantity.name, quantity.of(sample)
            has_alarm = isinstance(alarms, list) and name in alarms
            is_beyond = value is not None and limit is not None and quantity.sign * (value - limit) > 0
            spell = going_on.pop(name, None)
            if spell and not _is_gap(spell.until, time):
                spell.until = time
            else:
                spell = None
            if not (has_alarm or (in_use and is_beyond)):
                continue
            if spell is None:
                rest_s = seconds_between(latest[name].until, time) if name in latest else None
                spell = latest[name] = Spell(quantity, sample, time)
                spell.is_repeat = rest_s is not None and rest_s < REPEAT_S
                spells.append(spell)
            spell.take(sample, has_alarm)
            going_on[name] = spell
    return spells


def _is_gap(earlier: str, later: str) -> bool:
    return not 0 <= (seconds_between(earlier, later) or 0.0) <= GAP_S


def draw_spells(document: Document, spells: Sequence[Spell]) -> None:
    document.table(_SPELLS, map(_spell_line, spells), if_empty="No sample was out of limits.")


def _spell_line(spell: Spell) -> list[Cell]:
    style = ALARMING if spell.sounded else PLAIN
    what = spell.quantity.title.partition(" over")[0]
    return [
        *(moment(spell.first["time"]), duration(spell.duration_s), (what, style), figure(spell.worst)),
        *(figure(spell.limit), place(spell.first["position"]), (spell.remarks(), style)),
    ]


def draw_plots(document: Document, samples: Iterable[Signed], spells: Sequence[Spell]) -> None:
    for week in _weeks(samples):
        start, end = week[0]["time"], week[-1]["time"]
        for quantity in QUANTITIES:
            document.keep(HEIGHT_PT + 28)
            document.take(8)
            document.paragraph(f"{quantity.title}, from {moment(start)} UTC", BOLD)
            marked = [
                (
                    seconds_between(start, spell.first["time"]) or 0.0,
                    seconds_between(start, spell.until) or 0.0,
                )
                for spell in spells
                if spell.quantity is quantity and spell.until >= start and spell.first["time"] <= end
            ]
            draw_plot(document, list(_points(week, quantity)), marked, None, quantity.unit)


def _weeks(samples: Iterable[Signed]) -> Iterator[list[Signed]]:
    """A clock that is set back also begins a new one."""
    week: list[Signed] = []
    for sample in samples:
        age_s = seconds_between(week[0]["time"], sample["time"]) if week else 0.0
        if week and (age_s is None or age_s > PLOT_S or sample["time"] < week[-1]["time"]):
            yield week
            week = []
        week.append(sample)
    if week:
        yield week


def _points(week: Sequence[Signed], quantity: Quantity) -> Iterator[Point]:
    last_s = 0.0
    for sample in week:
        time_s = seconds_between(week[0]["time"], sample["time"]) or last_s
        if time_s - last_s > GAP_S:
            yield Point(last_s, None)
        is_idle = sample["data"].get("running") is False and not sample["data"].get("overboard")
        yield Point(time_s, None) if is_idle else Point(time_s, *quantity.of(sample))
        last_s = time_s


def _facts(discharge: Discharge) -> Facts:
    yield "Lowest pH", figure(discharge.ended.get("min_ph"))
    yield "Highest PAH", figure(discharge.ended.get("max_pah_ug_per_l"), "µg/L", 0)
    yield "Highest turbidity", figure(discharge.ended.get("max_turbidity_fnu"), "FNU", 1)


PAPER = OutletPaper(
    facts=_facts,
    substance=lambda _: "an exhaust scrubber's wash water",
    curve=lambda _: Curve("ph", "pH", limit_key="ph_limit"),
    recognises=lambda data: "min_ph" in data,
)
