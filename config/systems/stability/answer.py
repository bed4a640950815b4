"""All that the stability computer says. docs/systems/stability.md explains the fields."""

from typing import Literal

from msgspec import Struct

from .loading import Loading
from .request import Findings

Verdict = Literal["lost", "unknown", "marginal", "survives", "held"]
SAFE: tuple[Verdict, ...] = ("survives", "held")

Curve = list[tuple[float, float | None]]
"""Heels and righting levers."""
Spread = tuple[float, float | None]
"""The soonest and the latest. With no latest, it may never come."""


class Waterline(Struct, frozen=True, kw_only=True):
    draught_aft_m: float
    draught_fore_m: float
    heel_deg: float
    gm_m: float


class Water(Struct, frozen=True, kw_only=True):
    """Floodwater in one compartment."""

    volume_m3: float
    percent: float
    surface_m: tuple[float, float, float]
    """A point of its surface, which is parallel to the sea's."""


class Criterion(Struct, frozen=True, kw_only=True):
    label: str
    clause: str
    value: float | None
    """None where she has no such figure, as when she is lost. That fails."""
    limit: float
    bound: Literal["least", "most"]
    unit: str
    passed: bool


class Result(Struct, frozen=True, kw_only=True):
    """The intact ship: her entered weights and gauged tanks, with no floodwater."""

    displacement_t: float
    draught_aft_m: float
    draught_fore_m: float
    heel_deg: float | None
    """None if she capsizes."""
    kg_m: float
    gm_m: float
    sea_density: float
    downflooding_deg: float | None
    gz: Curve
    criteria: dict[str, Criterion]
    not_assessed: dict[str, str]
    notes: list[str]


class Outlook(Struct, frozen=True, kw_only=True):
    """How a flood ends, with the doors standing in one way."""

    verdict: Verdict
    because: str
    final: Waterline | None = None
    worst_heel_deg: float | None = None
    s: float | None = None
    settles_in_s: float | None = None
    settles_range_s: Spread | None = None
    lost_in_s: float | None = None
    lost_range_s: Spread | None = None


class Forecast(Outlook, frozen=True, kw_only=True):
    text: str
    """All of it in a few sentences."""
    flooding: list[str] = []
    inflow_m3_per_h: float | None = None
    """None where no gauge has measured it."""
    assumed: list[str] = []
    shut: list[str] = []
    if_shut: Outlook | None = None
    drill: bool = False


class Scene(Struct, frozen=True, kw_only=True):
    """What a drawing needs of one moment."""

    waterline: Waterline
    water: dict[str, Water] = {}
    gz: Curve = []


class Answer(Struct, frozen=True, kw_only=True):
    fault: str = ""
    """Why there is no answer."""
    entered: Loading | None = None
    """What the operators' entries come to."""
    loading: Loading | None = None
    """The same, with the gauged tanks as they are."""
    tank_t_per_m: dict[str, float] = {}
    """About what a metre of level weighs, in each compartment whose gauge counts in that loading."""
    result: Result | None = None
    disagreement: str = ""
    """How the measured draught or heel differs from the calculated, if it does."""
    now: Scene | None = None
    end: Scene | None = None
    """For a ship that is lost, the last moment at which she floats."""
    end_if_shut: Scene | None = None
    forecast: Forecast | None = None
    findings: Findings | None = None
