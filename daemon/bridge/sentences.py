"""Spells the sentences that go out. None is longer than the 82 characters that a listener must take."""

from collections.abc import Sequence

from ...alarms.records import parse_time
from ...alarms.status import AlertStatus
from ...drivers.nmea.codec import encode, escape
from ...drivers.nmea.fields import time_field
from .catalogue import MAKER, Entry

_MAX_SENTENCE_BYTES = 82
_ENTRIES_IN_ALC = 3
_MAX_ALC_SENTENCES = 99
_STATES = {"active": "V", "silenced": "S", "acknowledged": "A", "rectified": "U", "normal": "N"}
_PRIORITIES = {"emergency": "E", "alarm": "A", "warning": "W", "caution": "C"}


def legible(label: str, name: str) -> str:
    """A sentence can carry only ISO 8859-1. The monitor's name says more than a row of question marks."""
    return label if max(label, default="") <= "\xff" else name


class Talker:
    """Numbers its messages as it spells them, so each is spelled only when its turn has come."""

    def __init__(self, talker: str, takes_acknowledgements: bool) -> None:
        self._talker = talker
        self._takes_acknowledgements = takes_acknowledgements
        self._counts = {"ALF": -1, "ALC": -1, "HBT": -1}

    def alf(self, entry: Entry, alert: AlertStatus, revision: int, escalations: int) -> list[bytes]:
        message = self._next("ALF") % 10
        # Category C tells the bridge that it must be acknowledged elsewhere.
        category = "B" if self._takes_acknowledgements or alert.priority == "caution" else "C"
        state = (
            time_field(parse_time(alert.changed)),
            category,
            _PRIORITIES[alert.priority],
            _STATES[alert.state],
        )
        text = alert.text.replace(alert.place, legible(alert.place, entry.monitor), 1)
        identity = MAKER, entry.number, entry.instance, revision, escalations
        return [
            self.with_text("ALF", (2, 1, message, *state, *identity), entry.title),
            self.with_text("ALF", (2, 2, message, "", "", "", "", *identity), text),
        ]

    def alc(self, revisions: Sequence[tuple[Entry, int]]) -> list[bytes]:
        message = self._next("ALC") % 100
        starts = range(0, max(len(revisions), 1), _ENTRIES_IN_ALC)[:_MAX_ALC_SENTENCES]
        sentences = []
        for number, start in enumerate(starts, 1):
            part = revisions[start : start + _ENTRIES_IN_ALC]
            fields: list[object] = [f"{len(starts):02}", f"{number:02}", f"{message:02}", len(part)]
            for entry, revision in part:
                fields += MAKER, entry.number, entry.instance, revision
            sentences.append(self.plain("ALC", fields))
        return sentences

    def hbt(self, interval_s: float, is_well: bool) -> list[bytes]:
        return [self.plain("HBT", (f"{interval_s:g}", "A" if is_well else "V", self._next("HBT") % 10))]

    def plain(self, kind: str, fields: Sequence[object]) -> bytes:
        return encode(self._talker + kind, fields)

    def with_text(self, kind: str, fields: Sequence[object], text: str) -> bytes:
        room = _MAX_SENTENCE_BYTES - len(self.plain(kind, (*fields, "")))
        return self.plain(kind, (*fields, escape(text, room)))

    def _next(self, kind: str) -> int:
        self._counts[kind] += 1
        return self._counts[kind]
