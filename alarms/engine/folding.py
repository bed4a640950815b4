"""Which alerts came of another, so that the watch can be shown one cause and answer it once."""

from collections.abc import Mapping

from .alerts import Alert


def causes_of(raised: Mapping[str, Alert]) -> dict[Alert, Alert]:
    """For each alert that is folded: the one that heads its group, which is itself never folded."""
    found = {alert: alert.follows for alert in raised.values() if alert.follows}
    for cause in raised.values():
        found |= dict.fromkeys(cause.owner.consequences(), cause)
    causes = {alert: cause for alert, cause in found.items() if _may_fold(alert, cause)}
    heads = {alert: causes.get(cause, cause) for alert, cause in causes.items()}
    return {alert: head for alert, head in heads.items() if head not in causes}


def _may_fold(alert: Alert, cause: Alert) -> bool:
    """An emergency stands alone. So does whatever is still wrong when its supposed cause has gone."""
    return alert.priority != "emergency" and not cause.is_normal and (cause.has_cause or not alert.has_cause)
