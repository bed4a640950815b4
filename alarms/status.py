"""The engine's state, as people and other systems are shown it. An unknown value is None."""

from typing import Literal

from msgspec import Struct

from ..config.monitors import Priority
from .position import Position

AlertState = Literal["normal", "active", "silenced", "acknowledged", "rectified"]
DoorState = Literal["closed", "open", "between", "unknown"]
Mode = Literal["standby", "dirty", "clean", "manual"]
Voyage = Literal["sea", "port"]


class AlertStatus(Struct, frozen=True, kw_only=True):
    state: AlertState
    priority: Priority
    text: str
    place: str
    """The monitor's label."""
    advice: str
    raised: str
    changed: str


class SpaceStatus(Struct, frozen=True, kw_only=True):
    level_m: float | None
    mean_level_m: float | None
    """With the ship's motion taken out."""
    rise_m_per_min: float | None
    next_alarm_in_s: float | None
    """If it goes on rising as it does."""
    depth_m: float | None
    last_level_m: float | None
    """Only while the gauge is lost, as is the age."""
    last_level_age_s: float | None
    pre_wet: bool | None
    """Whether the water is at the pre-alarm level just now, by sensor or switch."""
    main_wet: bool | None
    overridden: bool
    override_by: str | None
    override_ends_in_s: float | None
    """None once the space has filled, as the override then ends when it is emptied."""


class DoorStatus(Struct, frozen=True, kw_only=True):
    state: DoorState
    shut: bool | None
    locked: bool | None
    close_ordered: bool | None


class OutletStatus(Struct, frozen=True, kw_only=True):
    oil_ppm: float | None
    oil_off_scale: bool
    """The meter is at the top of its range, so the oil is `oil_ppm` or more."""
    flow_m3_per_h: float | None
    overboard: bool | None
    discharging: bool
    permit: bool
    permit_off_because: list[str]
    stopped_by: str | None
    stops_in_s: float | None
    """Until a limit, or a boundary on this course and speed, takes the permit away."""
    stops_because: str | None


class SeparatorStatus(OutletStatus, frozen=True, kw_only=True):
    running: bool | None


class OdmeStatus(OutletStatus, frozen=True, kw_only=True):
    mode: Mode
    rate_l_per_nm: float | None
    total_l: float
    limit_l: float | None
    cargo_m3: float | None


class TankStatus(Struct, frozen=True, kw_only=True):
    level_m: float | None
    volume_m3: float | None
    unaccounted_m3: float


MonitorStatus = SpaceStatus | DoorStatus | SeparatorStatus | OdmeStatus | TankStatus


class Status(Struct, frozen=True, kw_only=True):
    time: str
    voyage: Voyage
    position: Position | None
    speed_kn: float | None
    areas: list[str]
    """The special areas, and the ship's own zones, that it is in."""
    nearest_land_nm: float | None
    """Also None on a ship whose permits do not depend on it."""
    alerts: dict[str, AlertStatus]
    """Those that are not `normal`, worst first."""
    testing: bool
    doors_not_shut: list[str]
    signals: dict[str, float | bool | None]
    bad_signals: dict[str, str]
    """Why each bad signal is bad."""
    off_scale: list[str]
    """The signals that are at the top of their range."""
    outputs: dict[str, bool]
    spaces: dict[str, SpaceStatus]
    doors: dict[str, DoorStatus]
    separators: dict[str, SeparatorStatus]
    odme: dict[str, OdmeStatus]
    tanks: dict[str, TankStatus]
