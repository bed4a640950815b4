"""What a link counts, for `status` and the metrics."""

from bisect import bisect_left
from itertools import accumulate

from msgspec import Struct

_BOUNDS_S = (0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5)


class UnitCounters(Struct):
    requests: int = 0
    timeouts: int = 0
    exceptions: int = 0
    bad_frames: int = 0
    reply_s: float | None = None
    """A running mean of about the last ten reply times."""
    max_reply_s: float | None = None

    def count_reply(self, took_s: float) -> None:
        self.reply_s = took_s if self.reply_s is None else self.reply_s + (took_s - self.reply_s) / 10
        self.max_reply_s = max(self.max_reply_s or 0.0, took_s)

    def as_json(self) -> dict[str, float | None]:
        return {
            "requests": self.requests,
            "timeouts": self.timeouts,
            "exceptions": self.exceptions,
            "bad_frames": self.bad_frames,
            "reply_s": self.reply_s and round(self.reply_s, 5),
            "max_reply_s": self.max_reply_s and round(self.max_reply_s, 5),
        }


class Histogram:
    def __init__(self) -> None:
        self._counts = [0] * (len(_BOUNDS_S) + 1)
        self._sum_s = 0.0

    def count(self, took_s: float) -> None:
        self._counts[bisect_left(_BOUNDS_S, took_s)] += 1
        self._sum_s += took_s

    def as_json(self) -> dict[str, object]:
        """As Prometheus has it: each bucket counts all that took its time or less."""
        buckets = dict(zip([*map(str, _BOUNDS_S), "+Inf"], accumulate(self._counts), strict=True))
        return {"buckets": buckets, "count": buckets["+Inf"], "sum_s": round(self._sum_s, 6)}
