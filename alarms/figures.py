"""What people are shown of a monitor: each figure with its label, its unit and its one rounding."""

from collections.abc import Mapping
from math import copysign, floor, isfinite
from typing import Literal

from msgspec import Struct

UNKNOWN = "not known"
COARSE_FROM = 100


class Figure(Struct, frozen=True, omit_defaults=True):
    field: str
    """Of the monitor's status. Empty for a figure that is just `signal`."""
    label: str
    unit: str = ""
    """Whole seconds, "s", are shown as minutes, hours or days once they are many."""
    digits: int = 0
    words: dict[str, str] = {}
    """For a state or a switch: what to say for each value. A switch's are "true" and "false"."""
    signal: str | None = None
    """The signal that it merely repeats, if it does."""
    limits: dict[str, float] = {}
    """By title. They are marked on its bar and drawn across its trend."""
    full: float | None = None
    """Given this, it is shown as a bar that ends there."""
    trend: bool = False
    ashore: bool = False
    """It goes with the status by satellite, where each byte costs 1.4 kB a day."""
    quiet: bool = False
    """It is left out while it is unknown, false, zero or empty."""
    limit_field: str | None = None
    """The field of the status that holds a limit which moves. This too makes a bar."""
    limits_when: dict[str, object] = {}
    """Its limits and its bar hold only while the status has these values."""
    bad: Literal["above", "below"] | None = None
    """On which side of its limits it turns red."""
    bad_when: dict[str, object] = {}
    """It turns red only while the status has these values."""
    lamp: bool = False
    """For one switch of a monitor: it heads the card, and is green while true."""
    because: str | None = None
    """The field of the status that gives its reason. The two stand out on the card, as one sentence."""
    coarse: bool = False
    """From 100 up it is shown whole, as its meter is good to no more than that."""

    def shown(self, value: object) -> str | None:
        if self.quiet and not (_rounded(value, self.digits) if isinstance(value, float) else value):
            return None
        if value is None:
            return UNKNOWN
        if isinstance(value, bool):
            return self.words.get(str(value).lower(), "yes" if value else "no")
        if isinstance(value, int | float):
            if self.unit == "s" and not self.digits:
                return duration(value)
            return f"{number(value, self.digits, coarse=self.coarse)} {self.unit}".rstrip()
        if isinstance(value, list):
            return "; ".join(map(str, value))
        return self.words.get(str(value), str(value))


class Headline(Struct, frozen=True, omit_defaults=True):
    """What the bridge reads before all else. Shore is shown the same words."""

    title: str
    text: str
    tone: str = "doubtful"
    """Or "bad", or "good"."""
    drill: bool = False
    note: str = ""
    """Its small print."""


class Metric(Struct, frozen=True):
    name: str
    label: str
    """Which holds the monitor's name."""
    field: str
    meaning: str


def number(value: float, digits: int = 0, *, coarse: bool = False) -> str:
    """For an alert's text too, so that it agrees with the figure beside it."""
    digits = 0 if coarse and abs(value) >= COARSE_FROM else digits
    return f"{_rounded(value, digits):.{digits}f}"


def _rounded(value: float, digits: int) -> float:
    """By the same arithmetic as the pages use. Python's own `round` takes some halves the other way."""
    scaled = abs(value) * 10.0**digits + 0.5
    return copysign(floor(scaled), value) / 10.0**digits + 0.0 if isfinite(scaled) else value


def duration(seconds: float) -> str:
    """Rounded down, so that a countdown never promises more time than there is."""
    for below_s, unit_s, unit in ((120, 1, "s"), (2 * 3600, 60, "min"), (48 * 3600, 3600, "h")):
        if seconds < below_s:
            return f"{max(seconds // unit_s, 0):.0f} {unit}"
    return f"{seconds // 86400:.0f} days"


def switch(on: str, off: str) -> dict[str, str]:
    return {"true": on, "false": off}


def given(limits: Mapping[str, float | None]) -> dict[str, float]:
    return {title: value for title, value in limits.items() if value is not None}
