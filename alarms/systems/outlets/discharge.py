"""The running account of one discharge overboard, and those who add to it."""

import msgspec
from msgspec import Struct

from ...phrases import Facts
from ...position import Position


class Discharge(Struct, kw_only=True):
    """Kept across a restart, so that a discharge that a power cut ended still gets its record."""

    started: str
    start_position: Position | None
    inferred: bool
    duration_s: float = 0.0
    unpermitted_s: float = 0.0
    volume_m3: float | None = None
    exceedance: bool = False
    estimated: bool = False
    exceeded: dict[str, str] = {}
    """For each limit that was passed, the first words on it."""
    stopped_in_time: bool | None = None
    stopped_because: str | None = None
    disowned: bool = False
    is_suspected: bool = False
    """Booked in case it proves to be a discharge, and so far in no record."""
    is_unseen: bool = False
    """Known only by its flow."""
    last_time: str = ""
    last_position: Position | None = None
    figures: Facts = {}
    """What the witnesses have noted, in plain JSON values. All of it goes into the end record."""

    def exceed(self, limit: str, why: str) -> None:
        self.exceedance = True
        self.exceeded.setdefault(limit, why)

    def add_to(self, figure: str, amount: float) -> None:
        self.figures[figure] = (self.figures.get(figure) or 0.0) + amount

    def note_highest(self, figure: str, value: float | None) -> None:
        self.figures[figure] = larger(self.figures.get(figure), value)

    def note_lowest(self, figure: str, value: float | None) -> None:
        known = (each for each in (self.figures.get(figure), value) if each is not None)
        self.figures[figure] = min(known, default=None)

    def mark(self, figure: str, holds: bool) -> None:
        """It stays true once it has been."""
        self.figures[figure] = holds or self.figures.get(figure, False)

    def beginning(self) -> Facts:
        return {"started": self.started, "start_position": msgspec.to_builtins(self.start_position)}

    def summary(self) -> Facts:
        return {
            **self.beginning(),
            "duration_s": round(self.duration_s, 3),
            "unpermitted_s": round(self.unpermitted_s, 3),
            "volume_m3": rounded(self.volume_m3),
            **{key: rounded(each) if isinstance(each, float) else each for key, each in self.figures.items()},
            "exceedance": self.exceedance,
            "exceeded": list(self.exceeded),
            "exceeded_because": list(self.exceeded.values()),
            "estimated": self.estimated,
            "stopped_in_time": self.stopped_in_time,
            "stopped_because": self.stopped_because,
            "disowned": self.disowned,
        }

    def flattened(self) -> Facts:
        """As it is kept, with the witnesses' figures beside its own."""
        fields: Facts = msgspec.to_builtins(self)
        figures: Facts = fields.pop("figures")
        return figures | fields

    @classmethod
    def unflattened(cls, kept: Facts) -> "Discharge":
        figures = {key: value for key, value in kept.items() if key not in cls.__struct_fields__}
        return msgspec.convert(kept | {"figures": figures}, cls)


class Witness:
    """Adds to an outlet's records what its own system knows. It overrides what it needs."""

    def book(self, discharge: Discharge, span_s: float) -> None:
        """The discharge has gone on for `span_s` more, as things stood at the last evaluation."""

    def observe(self, discharge: Discharge) -> None:
        """Notes how things stand now, such as a peak or a limit passed."""

    def confirm(self, discharge: Discharge) -> None:
        """All that was booked while it `is_suspected` did go overboard."""

    def disown(self, discharge: Discharge) -> None:
        """An operator says that none of it went overboard."""

    def facts(self, discharge: Discharge) -> Facts:
        """For both the start record and the end record."""
        return {}

    def sample(self) -> Facts:
        return {}


def rounded(quantity: float | None) -> float | None:
    """For a record, without the dust that sums of floats gather."""
    return None if quantity is None else round(quantity, 6)


def larger(known: float | None, other: float | None) -> float | None:
    return other if known is None else known if other is None else max(known, other)
