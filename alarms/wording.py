"""A record's data in plain words."""

from collections.abc import Callable

from .phrases import Facts, figures_in, listing
from .system_wording import describe_system
from .systems import SYSTEMS


def describe(kind: str, data: Facts, subject: str = "") -> str:
    if kind == "system" and subject:
        return describe_system(subject, data)
    try:
        return _WORDING[kind](data) if kind in _WORDING else _of_a_system(kind, data)
    except (KeyError, TypeError, ValueError, AttributeError):
        return listing(data)  # A record that was altered must still be shown.


def _alert(data: Facts) -> str:
    by = f", by {data['by']}" if data.get("by") else ""
    diagnosis = f". {data['diagnosis']}" if data.get("diagnosis") else ""
    return f"{data['priority']} {data['state']}{by}. {data['text']}{diagnosis}"


def _command(data: Facts) -> str:
    verdict = "accepted" if data["accepted"] else f"refused: {data['reason']}"
    mark = ", with no port call since the last cargo" if data.get("no_port_call") else ""
    return f'"{data["text"]}" by {data["by"]}, {verdict}{mark}'


def _voyage(data: Facts) -> str:
    cause = "the berth switch" if data["cause"] == "berthed" else data["cause"]
    summary = (
        f"{key.replace('_', ' ')}: {', '.join(value) if isinstance(value, list) else value}"
        for key, value in data.items()
        if value and key not in ("state", "cause")
    )
    return "; ".join([f"{'at sea' if data['state'] == 'sea' else 'in port'}, by {cause}", *summary])


def _of_a_system(kind: str, data: Facts) -> str:
    wordings = (system.records[kind] for system in SYSTEMS.loaded_first() if kind in system.records)
    return next(filter(None, (wording(data) for wording in wordings)), None) or listing(data)


_WORDING: dict[str, Callable[[Facts], str]] = {
    "alert": _alert,
    "output": lambda data: "on" if data["on"] else "off",
    "command": _command,
    "voyage": _voyage,
    "position": lambda data: "".join(figures_in(data, speed_kn="kn")) or "speed not known",
    "area": lambda data: f"{data['event']} {data['title']}",
}
