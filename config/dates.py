"""What falls due by the calendar."""

from calendar import monthrange
from datetime import date

from msgspec import Struct


class Due(Struct, frozen=True):
    what: str
    opens: date
    """The first day on which it may be done."""
    by: date
    """The last."""


def months_after(day: date, months: int) -> date:
    """The end of a shorter month stands in for a day that it lacks."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    year, month = min(max(year, date.min.year), date.max.year), month + 1
    return date(year, month, min(day.day, monthrange(year, month)[1]))
