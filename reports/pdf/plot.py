"""A value over time, against its limit."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from math import ceil, floor, log10

from msgspec import Struct

from .document import Document
from .pen import BLUE, GREY, RED, SMALL, Style

HEIGHT_PT = 150.0

_BARRED = "#f7c9c9"
_AXIS_PT = 34.0
_LEAST_SHADE_PT = 3.0  # a stop of 3 s in a discharge of an hour would not show
_MAX_MARKED_POINTS = 200
_MAX_VALUE = 1e12
_MAX_SLICES = 500


class Point(Struct, frozen=True):
    time_s: float
    value: float | None
    """None leaves a gap in the line."""
    limit: float | None = None
    """One that moves."""


def draw_plot(
    document: Document,
    points: Sequence[Point],
    barred: Sequence[tuple[float, float]],
    limit: float | None,
    unit: str,
) -> None:
    """`barred` are the spans of time to shade."""
    pen, points = document.pen, _thinned(points)
    bottom = document.take(HEIGHT_PT) + 26
    left, width, height = document.left + _AXIS_PT, document.width - _AXIS_PT - 8, HEIGHT_PT - 44
    highest = min(max(limit or 1.0, *(point.value or 0 for point in points)), _MAX_VALUE)
    # A limit that leaps for a moment must not flatten the rest.
    limits = sorted(point.limit for point in points if point.limit is not None)
    highest = min(max([highest, *limits[len(limits) * 9 // 10 :][:1]]), _MAX_VALUE)
    value_step = round_step(highest * 1.15 / 4)
    top = value_step * ceil(highest * 1.15 / value_step)
    length_s = max(1.0, *(point.time_s for point in points))

    def x_of(time_s: float) -> float:
        return left + width * max(time_s, 0) / length_s

    def y_of(value: float) -> float:
        return bottom + height * min(max(value, 0), top) / top

    for since_s, until_s in barred:
        from_x, to_x = x_of(min(since_s, length_s)), x_of(min(until_s, length_s))
        pen.shade(from_x, bottom, max(to_x - from_x, _LEAST_SHADE_PT), height, _BARRED)
    for value in _ticks(value_step, top):
        pen.rule(left, y_of(value), left + width, y_of(value), width=0.25)
        pen.write(left - 4, y_of(value) - 2.5, f"{value:g}", SMALL, align=1)
    unit_s, time_unit = (
        (1, "seconds") if length_s < 240 else (60, "minutes") if length_s < 14400 else (3600, "hours")
    )
    for time in _ticks(round_step(length_s / unit_s / 8), length_s / unit_s):
        pen.rule(x_of(time * unit_s), bottom, x_of(time * unit_s), bottom - 3, GREY)
        pen.write(x_of(time * unit_s), bottom - 11, f"{time:g}", SMALL, align=0.5)
    pen.write(left + width / 2, bottom - 22, f"{time_unit} from the start", SMALL, align=0.5)
    pen.write(left - 4, bottom + height + 7, unit, SMALL, align=1)
    if limit is not None:
        pen.rule(left, y_of(limit), left + width, y_of(limit), RED, 0.9)
        pen.write(
            left + 4, y_of(limit) + 3, f"limit {round(limit, 1) or limit:g} {unit}", Style(7.5, colour=RED)
        )
    for point, following in (pair for pair in pairwise(points) if pair[0].limit is not None):
        x, y = x_of(following.time_s), y_of(point.limit or 0)
        pen.rule(x_of(point.time_s), y, x, y, RED, 0.9)
        pen.rule(x, y, x, y if following.limit is None else y_of(following.limit), RED, 0.9)
    for is_known, run in groupby(points, lambda point: point.value is not None):
        if is_known:
            spots = [(x_of(point.time_s), y_of(point.value or 0)) for point in run]
            _draw_line(document, spots, is_marked=len(points) <= _MAX_MARKED_POINTS or len(spots) == 1)
    for point, following in pairwise(points):
        if point.value is not None and following.value is None:  # it held until the reading went bad
            y = y_of(point.value)
            _draw_line(document, [(x_of(point.time_s), y), (x_of(following.time_s), y)], is_marked=False)


def _thinned(points: Sequence[Point]) -> Sequence[Point]:
    """Of each hair's breadth of a long record, only its ends, its highest and lowest, and a gap."""
    if len(points) <= 4 * _MAX_SLICES:
        return points
    size, thinned = ceil(len(points) / _MAX_SLICES), []
    for first in range(0, len(points), size):
        places = range(first, min(first + size, len(points)))
        known = sorted((value, at) for at in places if (value := points[at].value) is not None)
        gaps = [at for at in places if points[at].value is None]
        kept = {places[0], places[-1], *gaps[:1], *(at for _, at in known[:1] + known[-1:])}
        thinned += [points[at] for at in sorted(kept)]
    return thinned


def _draw_line(document: Document, spots: Sequence[tuple[float, float]], is_marked: bool) -> None:
    canvas = document.pen.canvas
    canvas.setStrokeColor(BLUE)
    canvas.setFillColor(BLUE)
    canvas.setLineWidth(1)
    # Steps, as a slope up to the sample at a trip would cross the limit long before the reading did.
    for (x, y), (next_x, next_y) in pairwise(spots):
        canvas.lines([(x, y, next_x, y), (next_x, y, next_x, next_y)])
    for x, y in spots if is_marked else ():
        canvas.circle(x, y, 1.2, stroke=0, fill=1)


def round_step(at_least: float) -> float:
    decade = 10.0 ** floor(log10(at_least))
    return next(decade * factor for factor in (1, 2, 5, 10) if decade * factor >= at_least)


def _ticks(step: float, last: float) -> list[float]:
    return [index * step for index in range(floor(last / step + 1e-9) + 1)]
