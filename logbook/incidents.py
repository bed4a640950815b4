"""Which records may call for a report to the coastal State: MARPOL Protocol I, article II."""

from collections.abc import Mapping
from typing import Any

# A trip comes only once these limits are passed, so passing them for the length of a stop is no offence.
TRIPPING_LIMITS = ("oil", "rate")


def is_incident(kind: str, data: Mapping[str, Any]) -> bool:
    """A flood, or a discharge that exceeded a limit other than in a proper trip."""
    if kind == "alert":
        return (data.get("priority"), data.get("state")) == ("emergency", "active")
    if kind != "discharge" or data.get("event") != "end" or not data.get("exceedance"):
        return False
    return not (data.get("stopped_in_time") and only_tripped(data))


def only_tripped(ended: Mapping[str, Any]) -> bool:
    limits = ended.get("exceeded")
    return not isinstance(limits, list) or all(limit in TRIPPING_LIMITS for limit in limits)
