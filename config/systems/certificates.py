"""`[certificates.NAME]`: a certificate, and the windows for its surveys."""

from collections.abc import Iterator
from datetime import UTC, date, datetime
from typing import Literal

from ..dates import Due, months_after
from ..doubts.doubt import Doubt
from ..monitors import Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names
from ..reading.values import day, one_of
from ..ship import Ship
from .table import Table

TERM_YEARS = 5  # MARPOL I/10.1
WINDOW_MONTHS = 3  # MARPOL I/6.1.4, either side of the anniversary; I/10.2.1, before the expiry

_SURVEYS = {2: "Annual or intermediate survey", 3: "Annual or intermediate survey"}  # I/6.1.3


class Certificate(Watched, frozen=True, kw_only=True):
    expires: date
    last_survey: date
    surveys: Literal["annual", "renewal"] = "annual"

    def windows(self, surveyed: date | None = None) -> list[Due]:
        """Those still to come, up to the next renewal. A survey settles each that had opened by its day."""
        last = max(self.last_survey, surveyed or date.min)
        renewals = max(last.year - self.expires.year, 0) // TERM_YEARS
        expires = months_after(self.expires, 12 * TERM_YEARS * renewals)
        if months_after(expires, -WINDOW_MONTHS) <= last:
            expires = months_after(expires, 12 * TERM_YEARS)  # I/10.2: the new term runs from the old expiry
        windows = []
        for year in range(1, TERM_YEARS) if self.surveys == "annual" else ():
            anniversary = months_after(expires, 12 * (year - TERM_YEARS))
            opens, by = (months_after(anniversary, side * WINDOW_MONTHS) for side in (-1, 1))
            windows.append(Due(_SURVEYS.get(year, "Annual survey"), opens, by))
        renewal = Due("Renewal survey", months_after(expires, -WINDOW_MONTHS), expires)
        return [*(window for window in windows if window.opens > last), renewal]


def _read(name: str, section: Section, names: Names) -> Certificate | None:
    keys: Keys = {"expires": day, "last_survey": day, "surveys": one_of("annual", "renewal")}
    values = read_monitor(name, section, names, Certificate, keys)
    section.require(
        expires="the date on the certificate", last_survey="the date of its last endorsement or issue"
    )
    return Certificate(**values) if section.is_sound else None


def _limits(ship: Ship, certificate: Certificate) -> Iterator[str]:
    due = certificate.windows()[0]
    yield f"expires on {certificate.expires}; next: {due.what.lower()}, from {due.opens} to {due.by}"


def _doubts(ship: Ship, certificate: Certificate) -> Iterator[Doubt]:
    if (certificate.last_survey - datetime.now(UTC).date()).days > 1:
        text = (
            f"is {certificate.last_survey}, which is still to come, so a window may pass unannounced. "
            "Mend it."
        )
        yield Doubt("last_survey", "future", text, blinds=True)
    elif certificate.windows()[-1].by != certificate.expires:
        yield Doubt(
            "expires", "renewed", "is from before the last survey's renewal. Give the new certificate's date."
        )
    elif months_after(certificate.last_survey, 12 * TERM_YEARS + WINDOW_MONTHS) < certificate.expires:
        text = (
            f"is over {TERM_YEARS} years after the last survey, and no certificate lasts so long. Mend one."
        )
        yield Doubt("expires", "far", text)


TABLE = Table(
    title="Certificates",
    shape=Certificate,
    read=_read,
    limits=_limits,
    doubts=_doubts,
    dates=Certificate.windows,
)
