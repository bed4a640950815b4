"""All that the stability computer is told. Names are those of the model's compartments and openings."""

from typing import Literal

from msgspec import Struct

from .loading import Entries, Loading

DRY_M = 0.02
"""A gauge that reads less than this is taken to be dry."""
SLOWEST_RISE_M_PER_S = 0.001 / 60
ROUGHEST_STEADY_M_PER_S = 0.01 / 60
"""A level whose rise is less sure than this is not known to be steady."""
SHORTEST_FIT_S = 20.0
SECOND_HOLE_SHOWS_S = 60.0


class Level(Struct, frozen=True, kw_only=True):
    """What the sensors say of one compartment, above the foot of its gauge and without the ship's motion."""

    by: Literal["gauge", "switch", "stuck", "lost"] = "gauge"
    """A gauge that is `stuck` has topped out or frozen. One that is `lost` is bad."""
    level_m: float = 0.0
    """For all but a `gauge`, the least that it can be."""
    was_read: bool = False
    """Its gauge is lost, and `level_m` is the last that it gave."""
    most_m: float | None = None
    """The height of a switch that is dry."""
    rise_m_per_s: float | None = None
    rise_error_m_per_s: float = 0.0
    """One standard deviation."""
    fitted_s: float = 60.0
    """Over how long the rise was fitted."""
    alarmed: bool = False
    """A level alert has its cause, which starts the forecast."""
    ballast: bool = False
    """Its alarms are overridden, so the water is meant."""

    def is_rising(self, sigmas: float) -> bool:
        least = max(sigmas * self.rise_error_m_per_s, SLOWEST_RISE_M_PER_S)
        return self.by == "gauge" and self.level_m > DRY_M and (self.rise_m_per_s or 0.0) > least

    @property
    def is_steady(self) -> bool:
        """Or falling."""
        rise, error = self.rise_m_per_s, self.rise_error_m_per_s
        if self.by != "gauge" or rise is None or self.fitted_s < SHORTEST_FIT_S:
            return False
        return rise < -3 * error or (not self.is_rising(2) and error < ROUGHEST_STEADY_M_PER_S)

    @property
    def is_clear(self) -> bool:
        """Whether its rise, or that it has none, stands out from the roll and the noise."""
        return self.is_steady or (self.fitted_s >= SHORTEST_FIT_S and self.is_rising(4))

    @property
    def takes_water(self) -> bool:
        """Once a flood has begun, a compartment whose alarm has yet to sound may be part of it."""
        return self.alarmed or (not self.ballast and self.is_rising(4))


class Pump(Struct, frozen=True):
    spaces: tuple[str, ...]
    rated_m3_per_h: float


class Measured(Struct, frozen=True, kw_only=True):
    heel_deg: float | None = None
    trim_m: float | None = None
    draught_aft_m: float | None = None
    draught_mid_m: float | None = None
    draught_fore_m: float | None = None

    @property
    def mean_draught_m(self) -> float | None:
        aft_m, fore_m = self.draught_aft_m, self.draught_fore_m
        if self.draught_mid_m is not None or aft_m is None or fore_m is None:
            return self.draught_mid_m
        return (aft_m + fore_m) / 2


class Hole(Struct, frozen=True):
    area_m2: float
    """Of a hole low in the compartment that would let in what is seen."""
    spread: float
    """It may be this many times larger, or smaller."""
    is_measured: bool = True


class Course(Struct, frozen=True):
    """The water that is foreseen in each compartment, as the moulded volume under its surface."""

    times_s: list[float] = []
    volumes_m3: dict[str, list[float]] = {}


class Findings(Struct, frozen=True, kw_only=True):
    """What one forecast hands to the next. By these it goes on where no gauge sees."""

    holes: dict[str, Hole] = {}
    sound: list[str] = []
    """The compartments that were seen to stay dry while others flooded."""
    fed: list[str] = []
    """Those whose water came through a door or a duct."""
    wet_doors: list[str] = []
    likely: Course = Course()
    worst: Course = Course()


class WhatIf(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """Changes to the ship as she is, to be tried and not logged."""

    flood: tuple[str, ...] = ()
    open: tuple[str, ...] = ()
    shut: tuple[str, ...] = ()
    loading: Loading | None = None


class Request(Struct, frozen=True, kw_only=True):
    model: str
    """Its path."""
    model_digest: str = ""
    first_condition: str | None = None
    entries: Entries = Entries()
    levels: dict[str, Level] = {}
    doors: dict[str, bool | None] = {}
    """Whether each door that has a switch is shut. The others count as shut."""
    pumps: dict[str, Pump] = {}
    """Those that run."""
    measured: Measured = Measured()
    breaches: tuple[str, ...] = ()
    is_young: bool = False
    """The flood has been watched for less than `SECOND_HOLE_SHOWS_S`."""
    drill: bool = False
    labels: dict[str, str] = {}
    """What the crew call the compartments and doors."""
    findings: Findings | None = None
    findings_age_s: float = 0.0
    what_if: WhatIf | None = None
