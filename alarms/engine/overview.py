"""Gathers the status from the monitors."""

from collections.abc import Mapping
from typing import get_args

from msgspec.structs import asdict

from ...config.monitors import Priority
from ..records import format_time
from ..status import AlertStatus, Status
from .alerts import Alert
from .context import Context
from .fitted import Fitted
from .folding import causes_of

_STATES_BY_URGENCY = ("active", "silenced", "acknowledged", "rectified")
_PRIORITIES_BY_URGENCY = get_args(Priority)


def alerts_of(context: Context) -> dict[str, AlertStatus]:
    heads = causes_of(context.raised)
    in_order = sorted(context.raised.values(), key=_worst_first)
    return {alert.id: alert.status(heads.get(alert)) for alert in in_order}


def _worst_first(alert: Alert) -> tuple[bool, int, bool, int, float]:
    """What is over comes after all that is still wrong, whatever its priority."""
    priority, state = _PRIORITIES_BY_URGENCY.index(alert.priority), _STATES_BY_URGENCY.index(alert.state)
    return alert.state == "rectified", priority, not alert.kind.grave, state, -alert.raised_s


def status_of(fitted: Fitted, outputs: Mapping[str, bool]) -> Status:
    context = fitted.context
    inputs = context.inputs.by_name
    unusual = [each for each in inputs.values() if each.value is None or each.value >= each.full_scale]
    return Status(
        time=format_time(context.utc_s),
        **asdict(fitted.situation()),
        position=context.position,
        alerts=alerts_of(context),
        testing=fitted.annunciator.testing,
        signals={name: each.value for name, each in inputs.items()},
        bad_signals={each.signal.name: each.reason for each in unusual if each.value is None},
        off_scale=[each.signal.name for each in unusual if each.off_scale],
        outputs=dict(outputs),
        monitors={
            table: {name: monitor.status() for name, monitor in monitors.items()}
            for table, monitors in fitted.reporting.items()
        },
    )
