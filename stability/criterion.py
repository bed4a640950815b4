"""One figure held against its limit."""

from ..config.systems.stability.answer import Criterion

__all__ = ["Criterion", "at_least", "at_most"]

_ROUNDING = 1e-9


def at_least(label: str, value: float | None, limit: float, unit: str, clause: str) -> Criterion:
    passed = value is not None and bool(value >= limit - _ROUNDING)
    return Criterion(
        label=label, clause=clause, value=value, limit=limit, bound="least", unit=unit, passed=passed
    )


def at_most(label: str, value: float | None, limit: float, unit: str, clause: str) -> Criterion:
    passed = value is not None and bool(value <= limit + _ROUNDING)
    return Criterion(
        label=label, clause=clause, value=value, limit=limit, bound="most", unit=unit, passed=passed
    )
