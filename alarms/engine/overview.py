"""Gathers the status from the monitors."""

from collections.abc import Mapping
from typing import get_args

from ...config.monitors import Priority
from ..records import format_time
from ..status import AlertStatus, Status
from .alerts import Alert
from .context import Context
from .monitors import Monitors

_STATES_BY_URGENCY = ("active", "silenced", "acknowledged", "rectified")
_PRIORITIES_BY_URGENCY = get_args(Priority)


def alerts_of(context: Context) -> dict[str, AlertStatus]:
    return {alert.id: alert.status() for alert in sorted(context.raised.values(), key=_worst_first)}


def _worst_first(alert: Alert) -> tuple[bool, int, int, float]:
    """What is over comes after all that is still wrong, whatever its priority."""
    priority, state = _PRIORITIES_BY_URGENCY.index(alert.priority), _STATES_BY_URGENCY.index(alert.state)
    return alert.state == "rectified", priority, state, -alert.raised_s


def status_of(monitors: Monitors, outputs: Mapping[str, bool]) -> Status:
    context, navigation = monitors.context, monitors.navigation
    place = navigation.places[0] if navigation.places else None
    inputs = context.inputs.by_name
    unusual = [each for each in inputs.values() if each.value is None or each.value >= each.top]
    return Status(
        time=format_time(context.utc_s),
        voyage=monitors.voyage.state,
        position=context.position,
        speed_kn=navigation.speed_kn,
        areas=[area.name for area in place.areas] if place else [],
        nearest_land_nm=place.nearest_land_nm if place else None,
        alerts=alerts_of(context),
        testing=monitors.annunciator.testing,
        doors_not_shut=monitors.doors_not_shut(),
        signals={name: each.value for name, each in inputs.items()},
        bad_signals={each.signal.name: each.reason for each in unusual if each.value is None},
        off_scale=[each.signal.name for each in unusual if each.off_scale],
        outputs=dict(outputs),
        spaces={name: space.status() for name, space in monitors.spaces.items()},
        doors={name: door.status() for name, door in monitors.doors.items()},
        separators={name: separator.status() for name, separator in monitors.separators.items()},
        odme={name: odme.status() for name, odme in monitors.odme.items()},
        tanks={name: tank.status() for name, tank in monitors.tanks.items()},
    )
