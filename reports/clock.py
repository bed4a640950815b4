"""How far the computer's clock was from GNSS time as each run began and ended."""

from msgspec import Struct

from ..alarms.records import format_time, parse_time
from ..alarms.system_wording import CLOCK_TOLERANCE_S
from ..logbook.chain import Signed
from .words import number_of


class Run(Struct):
    """Each figure is how far the clock was ahead, or None if no GNSS time was heard in the run."""

    at_start_s: float | None = None
    at_end_s: float | None = None
    stepped_s: float = 0.0

    def take(self, record: Signed) -> None:
        """Its `system` records, in order."""
        data = record["data"]
        if record["subject"] == "clock" and (step_s := number_of(data.get("step_s"))) is not None:
            self.stepped_s += step_s
            if self.at_end_s is not None:
                self.at_end_s += step_s
        elif record["subject"] == "gnss" and (ahead_s := number_of(data.get("ahead_s"))) is not None:
            self.at_end_s = ahead_s
            if self.at_start_s is None:
                self.at_start_s = ahead_s - self.stepped_s


def by_gnss(time: str, ahead_s: float | None) -> str:
    """A difference that a receiver's own delay could explain is left alone."""
    if ahead_s is None or abs(ahead_s) <= CLOCK_TOLERANCE_S:
        return time
    try:
        return format_time(parse_time(time) - ahead_s)
    except (ValueError, OverflowError):
        return time
