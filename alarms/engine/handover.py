"""Joins the state of a run that began without its logbook with the state that the logbook turns out to have.

What sounds now must go on sounding, and an outlet must never lose its oil total.
"""

from collections.abc import Collection
from typing import Any

from ...config.ship import Ship
from ..records import Memory


def joined(ship: Ship, stored: Memory, present: Memory, alarmed: Collection[str]) -> Memory:
    """`alarmed` names the monitors that have an alert now. Timers run on the present run's clock."""
    outlets = {name for name, monitor in ship.monitors.items() if monitor.PERMITS}
    memory = {
        key: _untimed(value) if key.startswith("alert.") else value
        for key, value in stored.items()
        if not key.startswith("timer.")
    }
    for key, value in present.items():
        prefix, _, name = key.partition(".")
        is_carried = prefix in ("alert", "timer") or (name in alarmed and name not in outlets)
        if is_carried and value is not None:
            memory[key] = value
    if "engine" in stored:
        memory["engine"] = stored["engine"] | {"run_s": present["engine"]["run_s"]}
    return memory


def _untimed(alert: dict[str, Any]) -> dict[str, Any]:
    return {field: value for field, value in alert.items() if not field.endswith("_since_s")}
