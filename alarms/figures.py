"""What people are shown of a monitor: each figure with its label, its unit and its one rounding."""

from collections.abc import Mapping

from msgspec import Struct

UNKNOWN = "not known"


class Figure(Struct, frozen=True, omit_defaults=True):
    field: str
    """Of the monitor's status. Empty for a figure that is just `signal`."""
    label: str
    unit: str = ""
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

    def shown(self, value: object) -> str | None:
        if self.quiet and not value:
            return None
        if value is None:
            return UNKNOWN
        if isinstance(value, bool):
            return self.words.get(str(value).lower(), "yes" if value else "no")
        if isinstance(value, int | float):
            return f"{round(value, self.digits) + 0.0:.{self.digits}f} {self.unit}".rstrip()
        if isinstance(value, list):
            return "; ".join(map(str, value))
        return self.words.get(str(value), str(value))


class Metric(Struct, frozen=True):
    name: str
    label: str
    """Which holds the monitor's name."""
    field: str
    meaning: str


def switch(on: str, off: str) -> dict[str, str]:
    return {"true": on, "false": off}


def given(limits: Mapping[str, float | None]) -> dict[str, float]:
    return {title: value for title, value in limits.items() if value is not None}
