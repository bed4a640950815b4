"""A record's data in plain words."""

from collections.abc import Callable
from typing import Any

from .system_wording import describe_system

Data = dict[str, Any]


def describe(kind: str, data: Data, subject: str = "") -> str:
    if kind == "system" and subject:
        return describe_system(subject, data)
    try:
        return _WORDING.get(kind, listing)(data)
    except (KeyError, TypeError, ValueError):
        return listing(data)  # A record that was altered must still be shown.


def listing(data: Data) -> str:
    if not isinstance(data, dict):
        return str(data)
    plain = {key: value for key, value in data.items() if value is not None and not isinstance(value, dict)}
    return ", ".join(f"{key.replace('_', ' ')} {_value(value)}" for key, value in plain.items())


def _value(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return " ".join(map(str, value)) or "none" if isinstance(value, list) else str(value)


def _figures(data: Data, **units: str) -> list[str]:
    """Those of the figures that are known, each with its unit."""
    return [f"{_number(data[key])} {unit}" for key, unit in units.items() if data.get(key) is not None]


def _number(value: float) -> str:
    """A trace of oil is not written as none."""
    return f"{value:.{6 if abs(value) < 0.01 else 3}f}".rstrip("0").rstrip(".")


def _ppm(data: Data, key: str) -> str:
    if data[key] is None:
        return "oil not known"
    return f"{round(data[key], 2):g} ppm{' or more' if data.get('off_scale') else ''}"


def _alert(data: Data) -> str:
    by = f", by {data['by']}" if data.get("by") else ""
    return f"{data['priority']} {data['state']}{by}. {data['text']}"


def _command(data: Data) -> str:
    verdict = "accepted" if data["accepted"] else f"refused: {data['reason']}"
    mark = ", with no port call since the last cargo" if data.get("no_port_call") else ""
    return f'"{data["text"]}" by {data["by"]}, {verdict}{mark}'


def _discharge(data: Data) -> str:
    parts = [data["event"]]
    if data["event"] == "end":
        parts += _figures(data, duration_s="s", volume_m3="m3", oil_l="L of oil", stop_s="s to stop")
        parts.append(f"highest {_ppm(data, 'max_ppm')}")
        if data.get("stopped_in_time") is not None and (data["unpermitted_s"] or data["exceedance"]):
            parts.append("stopped in time" if data["stopped_in_time"] else "not stopped in time")
    flags = ("inferred", "estimated", "frozen", "disowned", "interrupted", "exceedance")
    return ": ".join([", ".join([*parts, *filter(data.get, flags)]), *_reasons(data)])


def _reasons(data: Data) -> list[str]:
    return ["; ".join(data["exceeded_because"])] if data.get("exceeded_because") else []


def _level(data: Data) -> str:
    figures = _figures(data, level_m="m", rise_m_per_min="m/min", peak_m="m at the peak")
    return ", ".join(figures if data["level_m"] is not None else ["level not known", *figures])


def _sample(data: Data) -> str:
    if "level_m" in data:
        return _level(data)
    figures = _figures(data, flow_m3_per_h="m3/h", speed_kn="kn", rate_l_per_nm="L/nm", total_l="L in total")
    return ", ".join([_ppm(data, "oil_ppm"), *figures, f"permit {'on' if data['permit'] else 'off'}"])


def _door(data: Data) -> str:
    unlocked = ["not locked"] if data.get("locked") is False else []
    return ", ".join([data["state"], *unlocked, *_figures(data, closing_s="s after the order")])


def _voyage(data: Data) -> str:
    doors = f", doors not shut: {' '.join(data['doors_not_shut'])}" if data.get("doors_not_shut") else ""
    return f"{'at sea' if data['state'] == 'sea' else 'in port'}, by {data['cause']}{doors}"


_WORDING: dict[str, Callable[[Data], str]] = {
    "alert": _alert,
    "output": lambda data: "on" if data["on"] else "off",
    "command": _command,
    "discharge": _discharge,
    "sample": _sample,
    "door": _door,
    "voyage": _voyage,
    "position": lambda data: "".join(_figures(data, speed_kn="kn")) or "speed not known",
    "area": lambda data: f"{data['event']} {data['title']}",
    "tank": lambda data: f"{''.join(_figures(data, volume_m3='m3')) or 'volume not known'}, {data['reason']}",
}
