"""The survey calendar: MARPOL I/6 and 10, and their like in Annexes II, IV and VI."""

from datetime import UTC, date, datetime

from msgspec import Struct

from ...config.dates import Due
from ...config.errors import Refused
from ...config.systems.certificates import Certificate
from ..engine.alerts import Kind
from ..engine.context import Context
from ..engine.memory import Keeper
from ..engine.monitor import KeepingMonitor
from ..engine.orders import Order
from ..engine.system import System
from ..figures import Figure
from ..phrases import Facts

# The wall clock can be set at any moment, so the date is looked at again this often.
CALENDAR_CHECK_S = 60.0

DUE = Kind("due", "caution", "Ask the office to book the surveyor. Enter the survey once it is endorsed.")
OVERDUE = Kind("overdue", "warning", "Tell the master and the office: the certificate is no longer valid.")


class CertificateStatus(Struct, frozen=True, kw_only=True):
    next_survey: str
    opens: str
    by: str
    expires: str


class KeptCertificate(Struct):
    surveyed: date | None = None


class CertificateWatch(KeepingMonitor):
    MEMORY_PREFIX = "certificate"

    def __init__(self, context: Context, certificate: Certificate) -> None:
        super().__init__(context, certificate.name, certificate.label, certificate.horn)
        self._certificate = certificate
        self._due, self._overdue = self.alert(DUE), self.alert(OVERDUE)
        self._kept = KeptCertificate()
        self._reckoned: tuple[date, list[Due]] | None = None

    def evaluate(self) -> None:
        today, due = self._today, self._windows[0]
        what = due.what.lower()
        self._due.judge(due.opens <= today <= due.by, f"{what} is due by {due.by}")
        self._overdue.judge(today > due.by, f"{what} was due by {due.by}")
        self.context.wake_at(self.context.now_s + CALENDAR_CHECK_S)

    def surveyed(self, facts: Facts) -> None:
        due = self._windows[0]
        if self._today < due.opens:
            raise Refused(
                f"No survey is due before {due.opens}. An earlier one moves the anniversary: "
                "put the certificate's new dates in the ship file."
            )
        facts |= {"survey": due.what, "was_overdue": self._today > due.by}
        self._kept, self._reckoned = KeptCertificate(self._today), None
        self.touch()

    @property
    def _today(self) -> date:
        return datetime.fromtimestamp(self.context.utc_s, UTC).date()

    @property
    def _windows(self) -> list[Due]:
        today, surveyed = self._today, self._kept.surveyed
        if self._reckoned is None or self._reckoned[0] != today:
            # One that was entered under a clock that ran ahead settles nothing.
            self._reckoned = (
                today,
                self._certificate.windows(surveyed if surveyed and surveyed <= today else None),
            )
        return self._reckoned[1]

    def status(self) -> CertificateStatus:
        due, renewal = self._windows[0], self._windows[-1]
        return CertificateStatus(
            next_survey=due.what, opens=str(due.opens), by=str(due.by), expires=str(renewal.by)
        )

    def memory(self) -> KeptCertificate:
        return self._kept

    def restore(self, keeper: Keeper) -> None:
        self._kept = keeper.recall(self.memory_key, KeptCertificate) or KeptCertificate()


_FIGURES = (Figure("by", "Due by", ashore=True), Figure("next_survey", "Next"))
_SURVEYED = Order[CertificateWatch](
    verb="surveyed",
    act=CertificateWatch.surveyed,
    title="Enter a survey",
    about="The surveyor has endorsed or renewed this certificate today.",
    name_key="certificate",
    seldom=True,
)

SYSTEM = System[Certificate, CertificateWatch](
    title="Certificates",
    noun="certificate",
    watch=CertificateWatch,
    alerts={"due": (11801, "SURVEY DUE"), "overdue": (11802, "SURVEY OVERDUE")},
    figures=lambda ship, certificate: _FIGURES,
    orders=(_SURVEYED,),
)
