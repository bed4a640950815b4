"""Readers of the values that models and conditions share."""

from ...config.reading.values import Reader, Wrong, amount, figure, pair, positive, shown
from ..model import Outline, Point, Span

MAX_OUTLINE_POINTS = 2000
MAX_DISTANCE_M = 1000

tonnes = amount(2e6, "more than any ship weighs, in tonnes")
moment = amount(1e9, "too high, in tonne-metres")
metres = positive(MAX_DISTANCE_M, "longer than any ship, in metres")
draught = positive(50, "deeper than any ship, in metres")
sea_density = amount(1.3, "not in t/m3", least=0.95)
density = amount(10, "not in t/m3", least=0.01)


def distance(value: object) -> float:
    if abs(number := figure(value)) > MAX_DISTANCE_M:
        raise Wrong(f"has {number:g}, which is beyond any ship. Give metres.")
    return number


def point(value: object) -> Point:
    if not isinstance(value, list) or len(value) != 3:
        raise Wrong(f"must be three numbers, but is {shown(value)}. Write it as [X, Y, Z].")
    return distance(value[0]), distance(value[1]), distance(value[2])


def span(value: object) -> Span:
    low, high = map(distance, pair(value))
    if low >= high:
        raise Wrong(f"runs from {low:g} to {high:g}. Give the lower figure first, and then a higher one.")
    return low, high


def pairs(form: str, least: int) -> Reader[Outline]:
    def read(value: object) -> Outline:
        points = value if isinstance(value, list) else []
        if not least <= len(points) <= MAX_OUTLINE_POINTS or not all(map(_is_pair, points)):
            raise Wrong(f"is {shown(value)}. Give {least} to {MAX_OUTLINE_POINTS} points, each as {form}.")
        return tuple((distance(first), distance(second)) for first, second in points)

    return read


def _is_pair(value: object) -> bool:
    return isinstance(value, list) and len(value) == 2
