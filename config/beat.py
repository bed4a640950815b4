"""Repeated work falls due on one grid of times, as waking up costs more than most of the work does."""

# A moment that is on the grid may be stored as a hair before it.
_ROUNDING = 1e-4


def next_beat_s(now_s: float, period_s: float) -> float:
    """The first multiple of the period that is still to come."""
    return ((now_s / period_s + _ROUNDING) // 1 + 1) * period_s
