"""The part of the ship file that says what is watched. Signals, outputs and tanks are given by name."""

from datetime import date
from typing import Literal

from msgspec import Struct

Priority = Literal["emergency", "alarm", "warning", "caution"]
SpaceKind = Literal["hold", "general-hold", "ballast-tank", "dry-space"]

# SOLAS XII/12 for bulk carriers; II-1/25 and 25-1 for other cargo ships.
PRE_ALARM_M = {"hold": 0.5, "general-hold": 0.3}
MAIN_ALARM_SHARE_OF_DEPTH = 0.15
MAIN_ALARM_MAX_M = 2.0
DRY_SPACE_ALARM_M = 0.1

OIL_LIMIT_PPM = 15.0  # MARPOL I/15 for bilge water; I/1.17 for clean ballast
RATE_LIMIT_L_PER_NM = 30.0  # MARPOL I/34.1.4
CARGO_MIN_LAND_NM = 50.0  # MARPOL I/34.1.2
TOTAL_RATIO = 30000.0  # MARPOL I/34.1.5: of the cargo, one part in this many may be discharged
SAMPLING_S = 40.0  # MEPC.108(49): the longest that an ODME's sampling system may take
SEPARATOR_STOP_S = 20.0  # MEPC.107(49): from dirty effluent to the stop


class Watched(Struct, frozen=True, kw_only=True):
    name: str
    label: str
    horn: str | None = None


class Space(Watched, frozen=True, kw_only=True):
    kind: SpaceKind
    depth_m: float | None = None
    ten_percent_level_m: float | None = None
    level: str | None = None
    pre_switch: str | None = None
    main_switch: str | None = None
    ballast: bool = False
    delay_s: float = 10.0
    override_h: float = 12.0
    from_stern_m: float | None = None
    length_m: float | None = None

    @property
    def pre_alarm_m(self) -> float | None:
        return PRE_ALARM_M.get(self.kind)

    @property
    def main_alarm_m(self) -> float:
        if self.kind == "dry-space":
            return DRY_SPACE_ALARM_M
        if self.kind == "ballast-tank":
            assert self.ten_percent_level_m is not None
            return self.ten_percent_level_m
        assert self.depth_m is not None
        return min(round(MAIN_ALARM_SHARE_OF_DEPTH * self.depth_m, 6), MAIN_ALARM_MAX_M)

    @property
    def may_be_overridden(self) -> bool:
        return self.ballast or self.kind == "ballast-tank"


class Outlet(Watched, frozen=True, kw_only=True):
    """What a separator and an ODME have in common: oily water that may go overboard."""

    oil: str
    flow: str | None = None
    overboard: str | None = None
    healthy: tuple[str, ...] = ()
    permit: str | None = None
    tank: str | None = None
    resume_s: float = 10.0


class Separator(Outlet, frozen=True, kw_only=True):
    running: str
    trip_ppm: float = OIL_LIMIT_PPM
    lag_s: float = 10.0
    min_land_nm: float = 0.0
    own_stop: bool = False
    rated_m3_per_h: float | None = None
    calibrated: date | None = None
    calibration_months: int = 60

    @property
    def stop_s(self) -> float:
        """What is left for the valve, once the sample has reached the meter."""
        return SEPARATOR_STOP_S - self.lag_s


class Odme(Outlet, frozen=True, kw_only=True):
    flow: str
    total_ratio: float = TOTAL_RATIO
    margin_nm: float = 2.0
    average_s: float = 0.0
    lookahead_s: float = 60.0
    stop_s: float = 20.0
    manual_h: float = 4.0


class Door(Watched, frozen=True, kw_only=True):
    at_sea: Literal["passage", "closed", "open"]
    closed: str
    open: str | None = None
    locked: str | None = None
    close_order: str | None = None
    max_open_s: float
    stuck_s: float = 90.0
    from_stern_m: float | None = None
    deck: int | None = None
    """Counted upwards from the tank top, which is 0."""


class Limit(Watched, frozen=True, kw_only=True):
    signal: str
    above: float | None = None
    below: float | None = None
    when: bool | None = None
    delay_s: float = 0.0
    hysteresis: float = 0.0
    priority: Priority = "alarm"
    advice: str = ""


class Tank(Watched, frozen=True, kw_only=True):
    kind: Literal["bilge", "sludge", "slop"]
    level: str
    levels_m: tuple[float, ...]
    """The sounding table's levels, strictly rising."""
    volumes_m3: tuple[float, ...]
    tolerance_m3: float = 1.0

    @property
    def capacity_m3(self) -> float:
        return self.volumes_m3[-1]
