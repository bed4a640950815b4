"""What a reader of a logbook must be told, though every record in it is as the ship signed it."""

from collections import Counter, defaultdict, deque
from itertools import chain

from ..alarms.system_wording import CLOCK_TOLERANCE_S, describe_system
from .chain import Signed

NOTES_PER_SUBJECT = 20
_ALWAYS = ("damage", "altered", "restore", "loss", "config", "clock", "memory", "unreached")


def note_on(record: Signed) -> str | None:
    """None for a record that casts no doubt on the others."""
    subject, data = record.get("subject"), record.get("data")
    if record.get("kind") != "system" or not isinstance(data, dict):
        return None
    ahead_s = data.get("ahead_s")
    is_kill = subject == "start" and data.get("last_stop_clean") is False
    is_off = subject == "gnss" and isinstance(ahead_s, int | float) and abs(ahead_s) > CLOCK_TOLERANCE_S
    return describe_system(str(subject), data) if subject in _ALWAYS or is_kill or is_off else None


def dated_note_on(record: Signed) -> str | None:
    note = note_on(record)
    return note and f"Record {record['seq']}, of {record.get('time')}: {note}."


class Notes:
    """Keeps the newest of each subject, so that many kills cannot crowd out one change of settings."""

    def __init__(self) -> None:
        self._newest: defaultdict[str, deque[tuple[int, str]]] = defaultdict(
            lambda: deque(maxlen=NOTES_PER_SUBJECT)
        )
        self._counts: Counter[str] = Counter()

    def add(self, record: Signed) -> None:
        if note := dated_note_on(record):
            self._newest[record["subject"]].append((record["seq"], note))
            self._counts[record["subject"]] += 1

    def lines(self) -> list[str]:
        left_out = [
            f"{count - NOTES_PER_SUBJECT} earlier notes on `{subject}` records are left out. "
            "`keelwatch log --kind system` shows them all."
            for subject, count in self._counts.items()
            if count > NOTES_PER_SUBJECT
        ]
        return [*left_out, *(note for _, note in sorted(chain(*self._newest.values())))]
