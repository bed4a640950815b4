"""Decides what one port has to say, and when. It does no I/O."""

from functools import partial
from math import inf

from ...alarms.records import parse_time
from ...alarms.status import Status
from ...config.ship import Ship
from ...config.wiring import BridgePort
from ...drivers.nmea.fields import time_field
from .alerts import AlertList, Announced
from .catalogue import catalogue
from .conditions import Condition, conditions
from .outbox import Outbox, Rank
from .sentences import Talker

HEARTBEAT_S = 10.0
LIST_S = 20.0  # at least every 30 s, with room for a slow line
REPEAT_S = 60.0

_RANKS = {"emergency": Rank.EMERGENCY, "alarm": Rank.ALARM}


class Announcer:
    def __init__(self, ship: Ship, port: BridgePort) -> None:
        self.outbox = Outbox()
        self.entries = catalogue(ship)
        self.alerts = AlertList()
        self._ship = ship
        self._talker = Talker(port.talker, port.accept_commands)
        self._conditions: dict[str, Condition] = {}
        self._due_s: dict[str, float] = {}
        self._refusals = 0

    def start_over(self) -> None:
        """Has the next update say everything, for a listener that may have missed some of it."""
        self._due_s.clear()

    def update(self, status: Status, is_stepping: bool, now_s: float) -> None:
        if self._is_due("heartbeat", HEARTBEAT_S, now_s):
            self.outbox.put("HBT", Rank.HEARTBEAT, partial(self._talker.hbt, HEARTBEAT_S, is_stepping))
        if self._is_due("list", LIST_S, now_s):
            self.outbox.put("ALC", Rank.LIST, self._spell_list)
        is_repeating = self._is_due("everything", REPEAT_S, now_s)
        changes = self.alerts.update(status.alerts, status.time)
        for alert_id, announced in changes.items():
            self._put_alert(alert_id, announced, _RANKS.get(announced.alert.priority, Rank.CHANGE))
        if is_repeating:
            for alert_id, announced in self.alerts.raised.items():
                self._put_alert(alert_id, announced, Rank.REPEAT)
        time = time_field(parse_time(status.time))
        for name, condition in sorted(conditions(self._ship, status), key=lambda each: each[1].kind):
            has_changed = self._conditions.get(name) != condition
            if has_changed or is_repeating:
                self._conditions[name] = condition
                spell = partial(self._spell_condition, condition, time)
                self.outbox.put(f"state of {name}", Rank.CHANGE if has_changed else Rank.REPEAT, spell)

    def repeat(self, alert_id: str) -> None:
        self._put_alert(alert_id, self.alerts.raised[alert_id], Rank.CHANGE)

    def refuse(self, fields: tuple[str, ...], utc_s: float) -> None:
        """Of a flood of refusals, the last sixteen wait."""
        self._refusals += 1
        sentence = self._talker.plain("ARC", (time_field(utc_s), *fields))
        self.outbox.put(f"refusal {self._refusals % 16}", Rank.REFUSAL, lambda: [sentence])

    def _is_due(self, what: str, every_s: float, now_s: float) -> bool:
        if now_s < self._due_s.get(what, -inf):
            return False
        self._due_s[what] = now_s + every_s - 1  # updates come once a second, and must not make it late
        return True

    def _put_alert(self, alert_id: str, announced: Announced, rank: Rank) -> None:
        spell = partial(
            self._talker.alf,
            self.entries[alert_id],
            announced.alert,
            announced.revision,
            announced.escalations,
        )
        self.outbox.put(alert_id, rank, spell)

    def _spell_list(self) -> list[bytes]:
        raised = self.alerts.raised.items()
        return self._talker.alc([(self.entries[alert_id], each.revision) for alert_id, each in raised])

    def _spell_condition(self, condition: Condition, time: str) -> list[bytes]:
        return [self._talker.with_text(condition.kind, ("E", time, *condition.fields), condition.label)]
