"""Puts a date to a receiver's times, in spite of midnight and of week numbers that roll over."""

from datetime import date

from .reports import Report

DAY_S = 86400
ROLLOVER_S = 1024 * 7 * DAY_S
"""GPS counts weeks in ten bits, so an old receiver's date falls back by this much."""

_NEAR_MIDNIGHT_S = 10
_EPOCH = date(1970, 1, 1)


def shortest_s(difference_s: float, period_s: float = DAY_S) -> float:
    """The difference between two times that repeat, the shorter way round."""
    return (difference_s + period_s / 2) % period_s - period_s / 2


def _stated_utc_s(report: Report) -> float | None:
    if report.day is None or report.time_of_day_s is None:
        return None
    return (report.day - _EPOCH).days * DAY_S + report.time_of_day_s


def _is_near_midnight(time_s: float) -> bool:
    """Some receivers change the date a moment before or after the time, so it is not believed here."""
    return abs(shortest_s(time_s)) <= _NEAR_MIDNIGHT_S


def step_s(earlier: Report, later: Report) -> float | None:
    """From one report's time to another's, if both have one. A rollover between them is no step."""
    if earlier.time_of_day_s is None or later.time_of_day_s is None:
        return None
    within_day_s = shortest_s(later.time_of_day_s - earlier.time_of_day_s)
    from_s, to_s = _stated_utc_s(earlier), _stated_utc_s(later)
    if from_s is None or to_s is None or (_is_near_midnight(from_s) and _is_near_midnight(to_s)):
        return within_day_s
    return within_day_s + DAY_S * round((shortest_s(to_s - from_s, ROLLOVER_S) - within_day_s) / DAY_S)


class Calendar:
    def __init__(self) -> None:
        self.has_rolled_over = False
        self._utc_less_elapsed_s: float | None = None

    def utc_s(self, report: Report, now_s: float, clock_s: float) -> float | None:
        """None until a date has been heard. `clock_s` is the computer's, and only picks the GPS era."""
        if report.time_of_day_s is None:
            return None
        utc_s = _stated_utc_s(report)
        if utc_s is not None and (eras := (clock_s + DAY_S - utc_s) // ROLLOVER_S) > 0:
            utc_s += eras * ROLLOVER_S
            self.has_rolled_over = True
        if self._utc_less_elapsed_s is not None:
            expected_s = self._utc_less_elapsed_s + now_s
            off_s = shortest_s(report.time_of_day_s - expected_s)
            if utc_s is None or (_is_near_midnight(report.time_of_day_s) and abs(off_s) <= _NEAR_MIDNIGHT_S):
                utc_s = round(expected_s + off_s, 3)
        if utc_s is not None:
            self._utc_less_elapsed_s = utc_s - now_s
        return utc_s
