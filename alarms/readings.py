"""What the outside world tells the engine.

Readings come in batches, by name. A signal has its own name, and is sent at every poll, changed or not:
one that is not sent for its link's `stale_s` goes bad. The other names are made here.
"""

from collections.abc import Callable, Mapping

from msgspec import Struct

from .position import Position

# A float32 below this is subnormal, which is how a float with swapped words usually reads.
SMALLEST_NORMAL = 2.0**-126


class Bad(Struct, frozen=True):
    """Stands in place of a value that cannot be trusted."""

    reason: str
    """A few words that can follow a colon in an alert: "broken loop", "unit 3 does not answer"."""


class Fix(Struct, frozen=True):
    """What a receiver or echo sounder has just said. A part not said, or not credibly, is None."""

    position: Position | None = None
    speed_kn: float | None = None
    utc_s: float | None = None
    course_deg: float | None = None
    """Over the ground, from true north."""
    depth_m: float | None = None
    """Of the water: from the surface if the sounder gives its offset, or else from its transducer."""


class Done(Struct, frozen=True):
    """A worker's answer, with the request that it is to."""

    request: bytes
    answer: bytes


Value = float | bool | Bad | Fix | Done
Readings = Mapping[str, Value]
Deliver = Callable[[Readings], None]
"""Steps the engine at once, so it is called on the event loop's thread."""

ZERO_DRIFT = 1.0
"""An oil meter or a flow meter may drift this far below its zero."""

LOGBOOK_HEALTH = "logbook.health"
"""Bad while records cannot be stored, and True once they can again."""
LOGBOOK_SPACE = "logbook.space"
"""Bad while the disk is nearly full, and True once it is not."""
LOGBOOK_DAMAGE = "logbook.damage"
"""Bad, once, when a damaged logbook has been set aside and a new one started."""
UPLINK_HEALTH = "uplink.health"
"""True when the broker is reached, and Bad when it is lost."""


def health_of(link_or_output: str) -> str:
    """True each time that a link answers or a coil is found right; Bad each time that it fails."""
    return f"{link_or_output}.health"


def health_of_bridge_port(port: str) -> str:
    """Bad each time that it cannot be opened or written to, and True once it works."""
    return f"bridge.{port}.health"


def answer_to(monitor: str) -> str:
    """`Done` for each request that its worker answers; Bad each time that the worker fails."""
    return f"{monitor}.answer"


def fix_of(link: str) -> str:
    return f"{link}.fix"
