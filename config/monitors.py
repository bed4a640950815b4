"""What every monitor's table in the ship file has. Signals and outputs are given by name."""

from collections.abc import Iterator, Mapping
from typing import ClassVar, Literal

from msgspec import Struct

Priority = Literal["emergency", "alarm", "warning", "caution"]


class Sensor(Struct, frozen=True, kw_only=True):
    """Describes a key that names a signal."""

    unit: str | None = None
    """In which an analogue signal is taken. A digital one has None."""
    shared: bool = False
    """Other monitors may rightly read the same signal."""
    many: bool = False
    """The key holds a list."""
    slowest_s: float = 5.0
    """Polled less often than this, it tells its news too late."""


Sensors = Mapping[str, Sensor]
SWITCH = Sensor()


class Watched(Struct, frozen=True, kw_only=True):
    name: str
    label: str
    horn: str | None = None

    SENSORS: ClassVar[Sensors] = {}
    PERMITS: ClassVar[tuple[str, ...]] = ()
    """The keys that name an output which allows something, and must be off when nobody watches."""
    READS_DEPTH: ClassVar[bool] = False
    """It hears every NMEA link, as any of them may be an echo sounder's."""

    def signals(self) -> Iterator[tuple[str, str]]:
        """The key and the name of each signal that it reads."""
        for key, sensor in self.SENSORS.items():
            named = getattr(self, key)
            yield from ((key, name) for name in (named if sensor.many else [named]) if name)

    def permits(self) -> Iterator[tuple[str, str]]:
        return ((key, name) for key in self.PERMITS if (name := getattr(self, key)))
