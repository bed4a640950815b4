"""`[stability]`: the model, her first condition, and the sensors that no other table has."""

from collections.abc import Iterator
from pathlib import Path
from typing import ClassVar

from msgspec import field
from msgspec.structs import asdict

from ...doubts.doubt import Doubt
from ...monitors import Sensor, Sensors, Watched
from ...reading.document import Keys, Section
from ...reading.monitors import read_monitor
from ...reading.names import Names
from ...reading.values import Wrong, closest, shown
from ...ship import Ship
from ..doors import Door
from ..ingress import Space
from ..table import Table
from .outline import digest_of, outline_of

_SLOW = Sensor(unit="m", shared=True, slowest_s=10.0)
MEASURES = {
    "heel": "heel_deg",
    "trim": "trim_m",
    "draught_aft": "draught_aft_m",
    "draught_mid": "draught_mid_m",
    "draught_fore": "draught_fore_m",
}
"""The keys that name a signal, each with its figure."""


class Stability(Watched, frozen=True, kw_only=True):
    model: Path
    condition: Path
    gauges: dict[str, str] = field(default_factory=dict)
    """By compartment, the signal of its level."""
    heel: str | None = None
    trim: str | None = None
    draught_aft: str | None = None
    draught_mid: str | None = None
    draught_fore: str | None = None
    condition_digest: str = ""
    model_digest: str = ""
    compartments: tuple[str, ...] = ()
    doors: dict[str, tuple[str, ...]] = field(default_factory=dict)
    unread: str = ""

    SENSORS: ClassVar[Sensors] = {
        **dict.fromkeys(("gauges", *MEASURES), _SLOW),
        "heel": Sensor(unit="deg", shared=True),
    }

    def signals(self) -> Iterator[tuple[str, str]]:
        yield from (("gauges", signal) for signal in self.gauges.values())
        yield from ((key, signal) for key in MEASURES if (signal := getattr(self, key)))


def _read(name: str, section: Section, names: Names) -> Stability | None:
    def gauges(value: object) -> dict[str, str]:
        if not isinstance(value, dict):
            raise Wrong(f'must be a table, but is {shown(value)}. Write it as {{ COMPARTMENT = "SIGNAL" }}.')
        return {compartment: names.analogue(signal) for compartment, signal in value.items()}

    keys: Keys = {"model": section.path, "condition": section.path, "gauges": gauges}
    values = read_monitor(name, section, names, Stability, keys)
    section.require(model="the path of her stability model", condition="the path of a loading condition")
    if not section.is_sound:
        return None
    # Whatever is wrong inside these files must not stop the flood alarms, so it is no problem here.
    outline = asdict(outline_of(values["model"]))
    values["label"] = values["label"] if "label" in section else "Stability"
    return Stability(**values, **outline, condition_digest=digest_of(values["condition"]))


def _limits(ship: Ship, entry: Stability) -> Iterator[str]:
    if entry.unread:
        yield "is in fault, as its model cannot be read"
        return
    watched = {*entry.gauges, *ship.of(Space), *ship.tables.get("tanks", ())}
    seen = watched.intersection(entry.compartments)
    yield f"{entry.model.name} ({entry.model_digest}), loaded at first as in {entry.condition.name}"
    yield f"{len(seen)} of its {len(entry.compartments)} compartments have a gauge or a switch"
    if unseen := [name for name in entry.compartments if name not in seen]:
        yield f"taken to hold only what is entered: {', '.join(unseen)}"


def _doubts(ship: Ship, entry: Stability) -> Iterator[Doubt]:
    if entry.unread:
        yield Doubt("model", "unread", f"{entry.unread} Stability is in fault.", blinds=True)
        return
    for name in entry.gauges:
        if name not in entry.compartments:
            text = (
                f"has {shown(name)}, which is no compartment of the model.{_guess(name, entry.compartments)}"
            )
            yield Doubt("gauges", f"unknown-{name}", text, blinds=True)
    for name in ship.of(Space):
        if name not in entry.compartments:
            text = "is no compartment of the stability model, so a flood there gets no forecast."
            yield Doubt("", "unmodelled", text + _guess(name, entry.compartments), at=f"spaces.{name}")
    for name in ship.of(Door):
        if name not in entry.doors:
            text = "is no door of the stability model, so the forecast lets no water through it."
            yield Doubt("", "unmodelled", text + _guess(name, tuple(entry.doors)), at=f"doors.{name}")
    for name, joins in entry.doors.items():
        if joins and name not in ship.of(Door):
            text = (
                f"has the door {shown(name)}, which is not in [doors], so the forecast takes it to be shut."
            )
            yield Doubt("model", f"unwatched-{name}", text)


def _guess(name: str, among: tuple[str, ...]) -> str:
    guess = closest(name, among)
    return f" Did you mean {shown(guess)}?" if guess else " Give both one name."


TABLE = Table(title="Stability", shape=Stability, read=_read, limits=_limits, doubts=_doubts, single=True)
