"""What the tables of plant that has a permit, but no outlet to the sea, have in common."""

from typing import Any, ClassVar

from ..monitors import Sensor, Sensors, Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names
from ..reading.values import amount, seconds

LONGEST_STOP_S = 120.0


class Interlocked(Watched, frozen=True, kw_only=True):
    healthy: tuple[str, ...] = ()
    permit: str | None = None
    resume_s: float = 10.0
    stop_s: float = 20.0

    SENSORS: ClassVar[Sensors] = {"healthy": Sensor(shared=True, many=True)}
    PERMITS: ClassVar[tuple[str, ...]] = ("permit",)


def read_interlocked(
    name: str, section: Section, names: Names, shape: type[Interlocked], keys: Keys
) -> dict[str, Any]:
    common: Keys = {"resume_s": seconds, "stop_s": amount(LONGEST_STOP_S, "too long for a stop", least=1)}
    return read_monitor(name, section, names, shape, {**common, **keys})
