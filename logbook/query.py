"""Which records are wanted."""

from msgspec import Struct

from ..alarms.records import format_time

_LAST_MOMENT_S = 253402300799.999
_FIRST_MOMENT_S = -62135596800.0


class Period(Struct, frozen=True):
    """Both ends are included, and written as records write their times. None leaves an end open."""

    since: str | None = None
    until: str | None = None

    @classmethod
    def of(cls, since_s: float | None, until_s: float | None) -> "Period":
        return cls(_time_of(since_s), _time_of(until_s))

    @property
    def is_all(self) -> bool:
        return self.since is None and self.until is None

    def holds(self, time: str) -> bool:
        return (self.since is None or time >= self.since) and (self.until is None or time <= self.until)

    def within(self, other: "Period") -> "Period":
        sinces, untils = filter(None, (self.since, other.since)), filter(None, (self.until, other.until))
        return Period(max(sinces, default=None), min(untils, default=None))

    def meets(self, start: str | None, end: str | None) -> bool:
        """Whether it overlaps a stretch of time, whose ends may be open too."""
        if start and end and start > end:  # the clock was set back in between
            start, end = end, start
        is_before = self.since and end and end < self.since
        is_after = self.until and start and start > self.until
        return not (is_before or is_after)

    def __str__(self) -> str:
        return f"from {self.since or 'the first record'} to {self.until or 'the last record'}"


class Query(Struct, frozen=True, kw_only=True):
    """Records always come in the order of `seq`, which is not that of time if the clock was set back."""

    period: Period = Period()
    kinds: tuple[str, ...] = ()
    subject: str | None = None
    """A monitor's name also finds its alerts: "hold1" finds "hold1.fault"."""
    after_seq: int | None = None
    before_seq: int | None = None
    newest_first: bool = False
    limit: int | None = None


def _time_of(utc_s: float | None) -> str | None:
    return None if utc_s is None else format_time(min(max(utc_s, _FIRST_MOMENT_S), _LAST_MOMENT_S))
