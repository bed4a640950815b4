"""What an outlet is told: by the ship file, and by the other monitors."""

from typing import Protocol

from msgspec import Struct

from ..health import LogbookHealth
from ..navigation import Navigation
from ..tanks import TankWatch


class Surroundings(Struct, frozen=True):
    navigation: Navigation
    logbook: LogbookHealth
    tanks: dict[str, TankWatch]


class OutletSettings(Protocol):
    """The keys that every outlet's table has."""

    @property
    def flow(self) -> str | None: ...
    @property
    def overboard(self) -> str | None: ...
    @property
    def healthy(self) -> tuple[str, ...]: ...
    @property
    def permit(self) -> str | None: ...
    @property
    def tank(self) -> str | None: ...
    @property
    def resume_s(self) -> float: ...
    @property
    def stop_s(self) -> float: ...
