"""The engine's state, as people and other systems are shown it. An unknown value is None."""

from typing import Any, Literal

from msgspec import Struct, to_builtins

from ..config.monitors import Priority
from .position import Position

AlertState = Literal["normal", "active", "silenced", "acknowledged", "rectified"]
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
    follows: str | None = None
    """The id of the alert that it came of, under which the panel folds it."""


class Situation(Struct, frozen=True, kw_only=True):
    voyage: Voyage
    speed_kn: float | None
    areas: list[str]
    """The special areas, and the ship's own zones, that it is in."""
    nearest_land_nm: float | None
    """Also None on a ship whose permits do not depend on it."""
    summary: dict[str, Any]
    """What the systems have to say of the ship as a whole."""


class Status(Situation, frozen=True, kw_only=True):
    time: str
    position: Position | None
    alerts: dict[str, AlertStatus]
    """Those that are not `normal`, worst first."""
    testing: bool
    signals: dict[str, float | bool | None]
    bad_signals: dict[str, str]
    """Why each bad signal is bad."""
    off_scale: list[str]
    """The signals that are at the top of their range."""
    outputs: dict[str, bool]
    monitors: dict[str, dict[str, Any]]
    """The status of each, by table and name."""

    def flattened(self) -> dict[str, Any]:
        """As JSON has it, with the summary's keys and the tables among the rest."""
        plain: dict[str, Any] = to_builtins(self)
        inner = plain.pop("summary") | plain.pop("monitors")
        plain.update(inner)
        return plain
