"""The daemon's own alerts: links, coils, the logbook, the uplink, the bridge ports and the clock."""

from functools import partial
from math import inf

from ...config.beat import next_beat_s
from ...config.wiring import Link, Output
from ..engine.alerts import Alert, Kind
from ..engine.context import Context
from ..engine.logic import Maybe, any_of
from ..engine.monitor import Monitor
from ..readings import (
    LOGBOOK_DAMAGE,
    LOGBOOK_HEALTH,
    LOGBOOK_SPACE,
    UPLINK_HEALTH,
    Bad,
    Value,
    health_of,
    health_of_bridge_port,
)
from .navigation import Navigation

UPLINK_PATIENCE_S = 15 * 60.0
BRIDGE_PATIENCE_S = 5.0
CLOCK_TOLERANCE_S = 10.0
CLOCK_CHECK_S = 1.0

LINK_DOWN = Kind(
    "down", "warning", "Nothing on this link is watched. Check by hand, and call the electrician."
)
OUTPUT_FAULT = Kind(
    "fault", "alarm", "Check the I/O module. If this is a permit, stop the discharge by hand."
)
LOGBOOK_FAULT = Kind("fault", "alarm", "Keep the log by hand, and have the computer's disk seen to.")
LOGBOOK_LOW_SPACE = Kind("low_space", "caution", "Free some space. Discharges stop when the disk is full.")
UPLINK_DOWN = Kind("down", "caution", "Records are kept on board, and are sent when the link is back.")
BRIDGE_PORT_DEAD = Kind(
    "dead", "warning", "Its equipment is told of no alerts. Watch this panel, and check the port."
)
CLOCK_FAULT = Kind("fault", "caution", "Set the computer's clock, as records take their time from it.")


class _Answering(Monitor):
    """Raises its alert when something has not been found well for `stale_s`."""

    def __init__(self, context: Context, name: str, label: str, link: Link, kind: Kind, trouble: str) -> None:
        super().__init__(context, name, label)
        self.links = (link.name,)
        self._stale_s, self._trouble = link.stale_s, trouble
        self._alert = self.alert(kind)
        self._started_s = self._well_s = -inf
        self._reason = ""
        context.listeners[health_of(name)] = self._hear

    def start(self) -> None:
        super().start()
        self._started_s = self.context.now_s

    def evaluate(self) -> None:
        is_overdue = self.context.reached(max(self._well_s, self._started_s) + self._stale_s)
        is_awaited = not is_overdue and self._well_s < self._started_s
        self._alert.diagnosis = self._reason
        self._alert.judge(None if is_awaited else is_overdue, self._trouble)

    def _hear(self, health: Value) -> None:
        if isinstance(health, Bad):
            self._reason = health.reason
        else:
            self._well_s, self._reason = self.context.now_s, ""
        if self._alert.has_cause:
            self.touch()


class OutputHealth(_Answering):
    def __init__(self, context: Context, output: Output) -> None:
        link = context.ship.links[output.link]
        label = f"Output to the {_spoken(output.name)}"
        super().__init__(context, output.name, label, link, OUTPUT_FAULT, "cannot be set")


class LinkHealth(_Answering):
    def __init__(self, context: Context, link: Link) -> None:
        super().__init__(context, link.name, f"Link to {_spoken(link.name)}", link, LINK_DOWN, "no answer")
        self._outage_s = -inf, inf

    def on_alert_change(self) -> None:
        began_s, ended_s = self._outage_s
        if not self._alert.is_unanswered and not self._alert.has_cause:
            self._outage_s = began_s, min(ended_s, self.context.now_s)
        elif self._alert.has_cause:
            self._outage_s = self._well_s, inf

    def consequences(self) -> list[Alert]:
        began_s, ended_s = self._outage_s
        return [
            alert
            for alert in self.context.raised.values()
            if alert.kind.suffix == "fault"
            and self.name in alert.owner.links
            and began_s < alert.raised_s <= ended_s
        ]


class LogbookHealth(Monitor):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "logbook", "Logbook")
        self._fault = self.alert(LOGBOOK_FAULT)
        self._low_space = self.alert(LOGBOOK_LOW_SPACE)
        self._failure: str | None = None
        """Empty while all is well, and None until the logbook has been heard from. So is `_shortage`."""
        self._shortage: str | None = None
        self._damage = ""
        self.followers: list[Monitor] = []
        context.listeners[LOGBOOK_HEALTH] = self._hear_health
        context.listeners[LOGBOOK_SPACE] = self._hear_space
        context.listeners[LOGBOOK_DAMAGE] = self._hear_damage

    @property
    def is_failing(self) -> bool:
        return bool(self._failure)

    def evaluate(self) -> None:
        # Damage is over once a new logbook has begun, but the crew must learn of it.
        if self._fault.state == "acknowledged":
            self._damage = ""
        detail = f"records cannot be stored ({self._failure})" if self._failure else self._damage
        self._fault.judge(bool(detail) or _is_failure(self._failure), detail)
        self._low_space.judge(_is_failure(self._shortage), self._shortage or "")

    def _hear_health(self, health: Value) -> None:
        was_failing = self.is_failing
        self._failure = _reason_of(health)
        self.touch()
        if self.is_failing != was_failing:
            for follower in self.followers:
                follower.touch()

    def _hear_space(self, space: Value) -> None:
        self._shortage = _reason_of(space)
        self.touch()

    def _hear_damage(self, damage: Value) -> None:
        self._damage = _reason_of(damage)
        self.touch()


class UplinkHealth(Monitor):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "uplink", "Uplink")
        self._down = self.alert(UPLINK_DOWN)
        self._failure: str | None = None
        context.listeners[UPLINK_HEALTH] = self._hear

    def evaluate(self) -> None:
        self._down.diagnosis = self._failure or ""
        detail = f"down for {UPLINK_PATIENCE_S / 60:g} min"
        self._down.judge(_is_failure(self._failure), detail, UPLINK_PATIENCE_S)

    def _hear(self, health: Value) -> None:
        self._failure = _reason_of(health)
        self.touch()


class BridgePortHealth(Monitor):
    """One alert for all, as a port may have the name of a link or a monitor."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "bridge_port", "Bridge port")
        self._dead = self.alert(BRIDGE_PORT_DEAD)
        self._failures: dict[str, str | None] = dict.fromkeys(context.ship.bridge)
        for port in self._failures:
            context.listeners[health_of_bridge_port(port)] = partial(self._hear, port)

    def evaluate(self) -> None:
        failures = {port: failure for port, failure in self._failures.items() if failure}
        self._dead.diagnosis = "; ".join(f"{port} ({failure})" for port, failure in failures.items())
        dead = f"nothing gets through to {', '.join(map(_spoken, failures))}"
        self._dead.judge(any_of(*map(_is_failure, self._failures.values())), dead, BRIDGE_PATIENCE_S)

    def _hear(self, port: str, health: Value) -> None:
        self._failures[port] = _reason_of(health)
        self.touch()


class ClockHealth(Monitor):
    def __init__(self, context: Context, navigation: Navigation) -> None:
        super().__init__(context, "clock", "Clock")
        self._receivers = navigation.receivers
        self._fault = self.alert(CLOCK_FAULT)

    def evaluate(self) -> None:
        self.context.wake_at(next_beat_s(self.context.now_s, CLOCK_CHECK_S))
        for receiver in self._receivers:
            if (gnss_s := receiver.utc_s()) is not None:
                ahead_s = self.context.utc_s - gnss_s
                detail = f"{abs(ahead_s):,.0f} s {'ahead of' if ahead_s > 0 else 'behind'} GNSS time"
                self._fault.judge(abs(ahead_s) > CLOCK_TOLERANCE_S, detail)
                return


def _spoken(name: str) -> str:
    return name.replace("_", " ")


def _is_failure(reason: str | None) -> Maybe:
    return None if reason is None else bool(reason)


def _reason_of(health: Value) -> str:
    return health.reason or "no reason given" if isinstance(health, Bad) else ""
