"""The topics, and the payloads other than records."""

from typing import Annotated, Literal

from msgspec import UNSET, Meta, Struct, UnsetType

from ...alarms.figures import Headline
from ...alarms.position import Position
from ...alarms.status import AlertState, Status, Voyage
from ...config.monitors import Priority

Leaf = Literal["online", "status", "records", "receipt"]
LogId = Annotated[str, Meta(pattern=r"\A[0-9A-Za-z_-]{1,64}\Z")]
Seq = Annotated[int, Meta(ge=0, le=2**62)]

LONGEST_WAIT_S = 60.0


def topic_of(imo: int | Literal["+"], leaf: Leaf) -> str:
    return f"keelwatch/{imo}/{leaf}"


class Receipt(Struct, frozen=True, omit_defaults=True):
    """Shore asks for nothing of the logbook up to `seq`: it is stored, or its lack is a finding."""

    log_id: LogId
    seq: Seq
    wait_s: Annotated[float, Meta(ge=0, le=LONGEST_WAIT_S)] = 0.0
    """Shore has more in hand than it has stored, and asks for this pause or until its next receipt."""
    differs: bool = False
    """Shore holds other records under the same numbers, and the ship signed both."""


class Request(Struct, frozen=True):
    """Comes on the topic of receipts, the only one that a ship may read. An earlier ship ignores it."""

    ask: Literal["readings"]


class SystemReadings(Struct, frozen=True, omit_defaults=True):
    title: str
    labels: list[str]
    monitors: dict[str, list[str | None]]
    """By name: its own label, and then its words for each of `labels`."""
    left_out: int = 0


class BriefReadings(Struct, frozen=True):
    time: str
    systems: list[SystemReadings]


class BriefAlert(Struct, frozen=True):
    state: AlertState
    priority: Priority
    text: str
    raised: str = ""


class BriefStatus(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """The status as it is sent. At one a minute, each byte here costs 1.4 kB a day."""

    time: str
    voyage: Voyage
    position: Position | None
    alerts: dict[str, BriefAlert]
    log_id: LogId | None = None
    last_seq: Seq = 0
    """With `log_id`, this tells a receiver what it lacks."""
    readings: BriefReadings | None = None
    """Only now and then. Shore keeps the last."""
    headlines: dict[str, Headline] = {}
    """By monitor."""
    signals: dict[str, float | bool | None] | UnsetType = UNSET
    outputs: dict[str, bool] | UnsetType = UNSET


def brief_of(status: Status, log_id: str | None, last_seq: int, with_signals: bool) -> BriefStatus:
    return BriefStatus(
        time=status.time,
        voyage=status.voyage,
        position=status.position and Position(round(status.position.lat, 5), round(status.position.lon, 5)),
        alerts={id: BriefAlert(a.state, a.priority, a.text, a.raised) for id, a in status.alerts.items()},
        log_id=log_id,
        last_seq=last_seq,
        signals=status.signals if with_signals else UNSET,
        outputs=status.outputs if with_signals else UNSET,
    )
