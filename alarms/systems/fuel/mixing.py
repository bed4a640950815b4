"""The sulphur in a service system that is fully mixed. No rule gives a formula; this is the usual one.

With V m3 in the system, and B m3 burnt since a fuel of sulphur F began to come in, the sulphur has gone from
S to F + (S - F) exp(-B / V). Dead legs take longer than that.
"""

from math import exp, inf, log

# A limit is written to two decimals, and a sample is rounded likewise before it is compared.
ROUNDING_PERCENT = 0.005


def is_above(sulphur_percent: float, limit_percent: float) -> bool:
    return round(sulphur_percent - limit_percent, 9) >= ROUNDING_PERCENT


def mixed_percent(sulphur_percent: float, feed_percent: float, volumes: float) -> float:
    """After so many of the system's volumes have been burnt."""
    return feed_percent + (sulphur_percent - feed_percent) * exp(-volumes)


def volumes_to_cross(sulphur_percent: float, feed_percent: float, limit_percent: float) -> float:
    """Until it is on the other side of the limit. That is infinity if the feed is on the same side."""
    edge_percent = limit_percent + ROUNDING_PERCENT
    is_same_side = is_above(sulphur_percent, limit_percent) == is_above(feed_percent, limit_percent)
    if is_same_side or abs(edge_percent - feed_percent) < 1e-9:
        return inf
    return max(log((sulphur_percent - feed_percent) / (edge_percent - feed_percent)), 0.0)
