"""What shore is shown of the ship's systems, and when that is worth its bytes.

It goes as words, so that a receiver shows a system that it has never heard of.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import msgspec

from ...alarms.description import MonitorDescription, SystemDescription, value_of
from ...web.mqtt.messages import BriefReadings, SystemReadings

MAX_BYTES = 12_000
"""Shared between the systems, so that the message passes a small broker's limit."""

Status = Mapping[str, Any]
"""The status object, as JSON has it."""


class Readings:
    def __init__(self, systems: Sequence[SystemDescription]) -> None:
        self.is_asked_for = False
        self._systems = [each for each in systems if any(f.ashore for m in each.monitors for f in m.figures)]
        self._sent_states: object = None
        self._sent: list[SystemReadings] = []

    @property
    def are_any(self) -> bool:
        return bool(self._systems)

    def take(self, status: Status) -> BriefReadings | None:
        """None unless they are due. Levels stir all day, so a new figure alone is news only in an alarm."""
        systems = [self._read(system, status) for system in self._systems]
        states = list(self._states(status)), set(status["alerts"])
        is_in_alarm = any(each["priority"] in ("emergency", "alarm") for each in status["alerts"].values())
        is_news = states != self._sent_states or (is_in_alarm and systems != self._sent)
        if not (systems and (is_news or self.is_asked_for)):
            return None
        self._sent_states, self._sent, self.is_asked_for = states, systems, False
        return BriefReadings(status["time"], systems)

    def _states(self, status: Status) -> Iterator[object]:
        for system in self._systems:
            for monitor in system.monitors:
                for figure in filter(lambda each: each.ashore, monitor.figures):
                    value = value_of(figure, status, system.table, monitor.name)
                    yield "a number" if type(value) in (int, float) else value

    def _read(self, system: SystemDescription, status: Status) -> SystemReadings:
        shown = {monitor.name: _shown(system, monitor, status) for monitor in system.monitors}
        labels = list(dict.fromkeys(label for words in shown.values() for label in words))
        rows, room_bytes = {}, MAX_BYTES // len(self._systems)
        for monitor in system.monitors:
            row = [monitor.label, *map(shown[monitor.name].get, labels)]
            room_bytes -= len(msgspec.json.encode([monitor.name, row]))
            if room_bytes < 0:
                break
            rows[monitor.name] = row
        count = max(len(status.get(system.table, ())), len(system.monitors))
        return SystemReadings(system.title, labels, rows, left_out=count - len(rows))


def _shown(system: SystemDescription, monitor: MonitorDescription, status: Status) -> dict[str, str]:
    return {
        figure.label: words
        for figure in monitor.figures
        if figure.ashore and (words := figure.shown(value_of(figure, status, system.table, monitor.name)))
    }
