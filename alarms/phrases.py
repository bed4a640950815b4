"""Small parts from which records are put into words."""

from typing import Any

Facts = dict[str, Any]


def listing(data: Facts) -> str:
    if not isinstance(data, dict):
        return str(data)
    plain = {key: value for key, value in data.items() if value is not None and not isinstance(value, dict)}
    return ", ".join(f"{key.replace('_', ' ')} {_value(value)}" for key, value in plain.items())


def _value(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return " ".join(map(str, value)) or "none" if isinstance(value, list) else str(value)


def figures_in(data: Facts, **units: str) -> list[str]:
    """Those of the figures that are known, each with its unit."""
    return [f"{_number(data[key])} {unit}" for key, unit in units.items() if data.get(key) is not None]


def _number(value: float) -> str:
    """A trace of oil is not written as none."""
    return f"{value:.{6 if abs(value) < 0.01 else 3}f}".rstrip("0").rstrip(".")
