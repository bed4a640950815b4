"""Horns, lamp and heartbeat, and the alerts' own timers."""

from math import inf

from ...config.beat import next_beat_s
from .alerts import Alert
from .context import Context
from .monitor import Monitor

TEST_S = 5.0  # SSR guidance 115.1(b)(6): a test ends by itself
HEARTBEAT_S = 1.0


class Annunciator(Monitor):
    """Made last, so that it is evaluated after every rule has had its say."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "annunciator", "Annunciator")
        self._outputs = context.ship.annunciator
        horns = [self._outputs.horn, self._outputs.emergency_horn, *(each.horn for each in context.monitors)]
        self.horns = [horn for horn in dict.fromkeys(horns) if horn]
        self._test_ends_s = -inf
        # A dead link may raise thousands of alerts, so each is looked at only when it changes or falls due.
        self._changed: dict[Alert, None] = {}
        self._sounding: dict[str, set[Alert]] = {horn: set() for horn in self.horns}
        self._lit: set[Alert] = set()
        self.timed: dict[Alert, None] = {}
        self._timer_due_s = inf
        context.on_alert_change = self._notice

    @property
    def testing(self) -> bool:
        return self.context.now_s < self._test_ends_s

    def test(self) -> None:
        self._test_ends_s = self.context.now_s + TEST_S
        self.touch()

    def silence(self) -> None:
        for alert in list(self.context.raised.values()):
            alert.silence()

    def evaluate(self) -> None:
        context = self.context
        if context.reached(self._timer_due_s):
            self._changed |= self.timed
        for alert in list(self._changed):
            alert.pass_time()
            self._sort(alert)
        self._changed.clear()
        self._timer_due_s = context.wake_s
        testing = not context.reached(self._test_ends_s)
        stand_in = self._stand_in()
        for horn, alerts in self._sounding.items():
            context.set_output(horn, testing or bool(alerts) or horn == stand_in)
        context.set_output(self._outputs.lamp, testing or bool(self._lit))

    def _stand_in(self) -> str | None:
        """The horn that sounds for one whose coil cannot be set. The emergency horn is the last resort."""
        raised = self.context.raised
        failed = [horn for horn in self.horns if (fault := raised.get(f"{horn}.fault")) and fault.has_cause]
        if not any(self._sounding[horn] for horn in failed):
            return None
        working = [horn for horn in self.horns if horn not in failed]
        return min(working, key=lambda horn: horn == self._outputs.emergency_horn, default=None)

    def _notice(self, alert: Alert) -> None:
        self._changed[alert] = None
        self.touch()

    def _sort(self, alert: Alert) -> None:
        is_lit = not alert.is_normal and alert.priority != "caution"
        (self._lit.add if is_lit else self._lit.discard)(alert)
        if sounding := self._horn_of(alert):
            alerts = self._sounding[sounding]
            (alerts.add if is_lit and alert.state == "active" else alerts.discard)(alert)
        if alert.is_timed:
            self.timed[alert] = None
        else:
            self.timed.pop(alert, None)

    def _horn_of(self, alert: Alert) -> str | None:
        usual = alert.owner.horn or self._outputs.horn
        # A flood must be heard, also on a ship that has wired no emergency horn.
        return (self._outputs.emergency_horn or usual) if alert.priority == "emergency" else usual


class Heartbeat(Monitor):
    """It beats with or without a coil, so that the engine's next deadline is never far off."""

    def __init__(self, context: Context) -> None:
        super().__init__(context, "heartbeat", "Heartbeat")
        self._on = False
        self._next_beat_s = -inf

    def evaluate(self) -> None:
        now_s = self.context.now_s
        if now_s >= self._next_beat_s:
            self._on = not self._on
            self.context.set_output(self.context.ship.annunciator.heartbeat, self._on)
            self._next_beat_s = next_beat_s(now_s, HEARTBEAT_S)
        self.context.wake_at(self._next_beat_s)
