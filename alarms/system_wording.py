"""The records of kind `system` in plain words. Each can follow a colon."""

import json
from collections.abc import Callable
from typing import Any

Data = dict[str, Any]

CLOCK_TOLERANCE_S = 10.0


def describe_system(subject: str, data: Data) -> str:
    try:
        return _WORDING[subject](data)
    except (KeyError, TypeError, ValueError, AttributeError, OverflowError):
        return f"{subject} {json.dumps(data, ensure_ascii=False)[:500]}"  # altered, or of a later release


def setting(value: object) -> str:
    """Much as the ship file writes it."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {setting(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(setting, value))}]"
    if isinstance(value, float):
        return f"{value:.15g}"
    return "nothing" if value is None else json.dumps(value, ensure_ascii=False)


def span(seconds: float) -> str:
    if abs(seconds) < 120:
        return f"{round(abs(seconds), 1):g} s"
    hours, minutes = divmod(round(abs(seconds) / 60), 60)
    return f"{hours} h {minutes:02} min" if hours else f"{minutes} min"


def _start(data: Data) -> str:
    killed = " after a kill or a power cut" if data.get("last_stop_clean") is False else ""
    return f"keelwatch{' ' + data['version'] if 'version' in data else ''} started{killed}"


def _config(data: Data) -> str:
    if data.get("changes") is None:
        return "the settings were changed; the version that ran before did not keep what they were"
    changes = (
        f"{each['key']} from {setting(each['old'])} to {setting(each['new'])}" for each in data["changes"]
    )
    return f"the settings were changed: {'; '.join(changes)}"


def _gnss(data: Data) -> str:
    ahead_s = data["ahead_s"]
    if abs(ahead_s) <= CLOCK_TOLERANCE_S:
        return f"the clock is within {CLOCK_TOLERANCE_S:g} s of GNSS time"
    return f"the clock is {span(ahead_s)} {'ahead of' if ahead_s > 0 else 'behind'} GNSS time"


def _restore(data: Data) -> str:
    if data.get("cause") == "receipt":
        return (
            f"shore holds records up to {data['ashore_seq']}, beyond this logbook's end, so an earlier copy "
            "was put back; it goes on under a new log_id"
        )
    if data.get("cause") == "head":
        return "the logbook had been set back, and goes on under a new log_id"
    return "the logbook was restored from a backup, and lacks what was recorded after that was made"


def _with_cause(words: str, key: str) -> Callable[[Data], str]:
    return lambda data: f"{words} ({data[key]})" if data.get(key) else words


_WORDING: dict[str, Callable[[Data], str]] = {
    "start": _start,
    "stop": lambda _: "keelwatch stopped cleanly",
    "limits": lambda _: "more of the limits in force",
    "config": _config,
    "clock": lambda data: (
        f"the clock was set {'forward' if data['step_s'] > 0 else 'back'} by {span(data['step_s'])}"
    ),
    "gnss": _gnss,
    "memory": lambda data: f"some of the kept state could not be used: {', '.join(data['unreadable'])}",
    "unreached": lambda data: f"at the stop, these could not be turned off: {', '.join(data['permits'])}",
    "loss": lambda data: f"{data.get('count') or 'some'} records were lost, as they could not be stored",
    "damage": _with_cause("the logbook before this one was found damaged or gone", "cause"),
    "altered": _with_cause("the daemon found that the logbook had been altered", "reason"),
    "restore": _restore,
    "migration": lambda data: f"records up to {data['signed_late_to']} were signed after the fact",
}
