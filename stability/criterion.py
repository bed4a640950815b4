"""One figure held against its limit."""

from __future__ import annotations

from typing import Literal

from msgspec import Struct

_ROUNDING = 1e-9


class Criterion(Struct, frozen=True, kw_only=True):
    label: str
    clause: str
    value: float | None
    """None where she has no such figure, as when she is lost. That fails."""
    limit: float
    bound: Literal["least", "most"]
    unit: str
    passed: bool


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
