"""The life of one alert, after MSC.302(87).

An alert has a cause, which its rule decides, and a state, which also depends on what the watchkeeper has
done. The table is the whole lifecycle: an event that it does not list for a state changes nothing. No
command leads to `normal` from a state in which the cause is present.
"""

from collections.abc import Callable
from math import inf
from typing import Any, Literal, Protocol

from msgspec import Struct

from ...config.monitors import Priority
from ..records import format_time
from ..status import AlertState, AlertStatus
from .logic import Maybe
from .timers import Clock, Debounce, Stopwatch

SILENCE_S = 30.0
ESCALATION_S = 300.0

Event = Literal["cause appears", "cause goes", "ack", "silence", "silence ends"]

TRANSITIONS: dict[tuple[AlertState, Event], AlertState] = {
    ("normal", "cause appears"): "active",
    ("active", "cause goes"): "rectified",
    ("active", "ack"): "acknowledged",
    ("active", "silence"): "silenced",
    ("silenced", "cause goes"): "rectified",
    ("silenced", "ack"): "acknowledged",
    ("silenced", "silence ends"): "active",
    ("acknowledged", "cause goes"): "normal",
    ("rectified", "cause appears"): "active",
    ("rectified", "ack"): "normal",
}
CAUTION_TRANSITIONS: dict[tuple[AlertState, Event], AlertState] = {
    ("normal", "cause appears"): "active",
    ("active", "cause goes"): "normal",
}


class Kind(Struct, frozen=True):
    """What the alerts of one rule have in common."""

    suffix: str
    priority: Priority
    advice: str
    latched: bool = False
    """It sounds until acknowledged, even if its cause has gone."""
    grave: bool = False
    """The ship herself is in danger, so it is listed before the others of its priority."""


class Board(Clock, Protocol):
    """Where alerts are posted: the part of the context that they use."""

    utc_s: float
    raised: dict[str, "Alert"]
    changed_alerts: dict[str, "Alert"]
    on_alert_change: Callable[["Alert"], None]

    def record(self, kind: str, subject: str, /, **data: Any) -> None: ...


class Owner(Protocol):
    """The monitor that raises an alert."""

    name: str
    label: str
    horn: str | None
    links: tuple[str, ...]

    @property
    def context(self) -> Board: ...
    def on_alert_change(self) -> None: ...
    def consequences(self) -> list["Alert"]: ...
    def bad_signals(self) -> list[str]: ...


class KeptAlert(Struct):
    state: AlertState
    priority: Priority
    cause: bool
    detail: str
    raised: str
    changed: str
    escalated: bool = False
    silenced_since_s: float | None = None
    unanswered_since_s: float | None = None


class Alert:
    __slots__ = (
        *("id", "kind", "owner", "state", "detail", "escalated", "raised_s", "_raised", "_changed"),
        *("diagnosis", "follows", "_cause", "_silenced", "_unanswered"),
    )  # fmt: skip

    def __init__(self, owner: Owner, kind: Kind) -> None:
        self._cause = Debounce(owner, kind.suffix)
        self.id = self._cause.id
        self.kind = kind
        self.owner = owner
        self.state: AlertState = "normal"
        self.detail = ""
        """For the watch, so it names no signal and no address."""
        self.diagnosis = ""
        """For the electrician. It is recorded, after the owner's bad signals, when the cause appears."""
        self.follows: Alert | None = None
        """The alert that it came of, if its rule knows one."""
        self.escalated = False
        self.raised_s = -inf
        self._raised = self._changed = ""
        self._silenced = Stopwatch(owner.context)
        self._unanswered = Stopwatch(owner.context)

    @property
    def has_cause(self) -> bool:
        return self._cause.on

    @property
    def is_normal(self) -> bool:
        return self.state == "normal"

    @property
    def is_unanswered(self) -> bool:
        return self.state in ("active", "silenced")

    @property
    def awaits_ack(self) -> bool:
        return self.priority != "caution" and (self.state, "ack") in TRANSITIONS

    @property
    def is_timed(self) -> bool:
        return self.state == "silenced" or (self.state == "active" and self.priority == "warning")

    @property
    def priority(self) -> Priority:
        return "alarm" if self.escalated else self.kind.priority

    @property
    def text(self) -> str:
        return f"{self.owner.label}: {self.detail}"

    def judge(self, condition: Maybe, detail: str, raise_s: float = 0.0, clear_s: float = 0.0) -> None:
        """Takes what the rule finds now. A condition that is unknown never clears the cause."""
        if condition:
            self.detail = self._cause.note = detail
        had_cause = self._cause.on
        if self._cause.update(condition, raise_s, clear_s) != had_cause:
            self.detail = self._cause.note or self.detail
            self._note_change()
            self._handle("cause goes" if had_cause else "cause appears")

    def clear(self) -> None:
        self.judge(False, "")

    def acknowledge(self, by: str) -> bool:
        return self._handle("ack", by=by)

    def silence(self) -> None:
        if self._handle("silence") or self.state == "silenced":
            self._silenced.resume(0.0)
            self._note_change()

    def pass_time(self) -> None:
        if self._silenced.held(self.state == "silenced", SILENCE_S):
            self._handle("silence ends")
        if self._unanswered.held(self.is_unanswered and self.priority == "warning", ESCALATION_S):
            self.escalated = True
            self._announce()

    def _handle(self, event: Event, **facts: str) -> bool:
        table = CAUTION_TRANSITIONS if self.kind.priority == "caution" else TRANSITIONS
        state = table.get((self.state, event))
        if state is None or (state == "rectified" and self.kind.latched):
            return False
        self.state = "normal" if state == "acknowledged" and not self.has_cause else state
        if event == "cause appears":
            self.raised_s = self.owner.context.now_s
            self._raised = format_time(self.owner.context.utc_s)
            self._unanswered.reset()
            if diagnosis := "; ".join(filter(None, [*self.owner.bad_signals(), self.diagnosis])):
                facts["diagnosis"] = diagnosis
        self._announce(**facts)
        return True

    def _announce(self, **facts: str) -> None:
        context = self.owner.context
        self._changed = format_time(context.utc_s)
        facts = {"text": self.text, "place": self.owner.label, **facts}
        context.record("alert", self.id, state=self.state, priority=self.priority, **facts)
        if self.is_normal:
            self.escalated = False
            del context.raised[self.id]
        else:
            context.raised[self.id] = self
        self._note_change()
        self.owner.on_alert_change()

    def _note_change(self) -> None:
        self.owner.context.changed_alerts[self.id] = self
        self.owner.context.on_alert_change(self)

    def status(self, head: "Alert | None" = None) -> AlertStatus:
        return AlertStatus(
            state=self.state,
            priority=self.priority,
            text=self.text,
            place=self.owner.label,
            advice=self.kind.advice,
            raised=self._raised,
            changed=self._changed,
            follows=head.id if head else None,
        )

    def memory(self) -> KeptAlert | None:
        if self.is_normal:
            return None
        kept = KeptAlert(self.state, self.priority, self.has_cause, self.detail, self._raised, self._changed)
        kept.escalated = self.escalated
        kept.silenced_since_s, kept.unanswered_since_s = self._silenced.began_s, self._unanswered.began_s
        return kept

    def restore(self, kept: KeptAlert) -> None:
        self.state, self._cause.on, self.detail = kept.state, kept.cause, kept.detail
        self.escalated = kept.escalated and self.kind.priority == "warning"
        self.raised_s, self._raised, self._changed = self.owner.context.now_s, kept.raised, kept.changed
        self._silenced.began_s, self._unanswered.began_s = kept.silenced_since_s, kept.unanswered_since_s
        self.owner.context.raised[self.id] = self
        self._note_change()
        if self.priority != kept.priority:
            # The ship file has changed it, and a caution has fewer states.
            if self.priority == "caution":
                self.state = "active" if kept.cause else "normal"
            self._announce()
