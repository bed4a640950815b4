"""Axes with a grid, on which curves are drawn in their own units."""

from collections.abc import Iterable, Sequence
from itertools import groupby
from math import ceil, floor, isfinite

from ..pdf.pen import BLUE, GREY, INK, RED, RULE
from ..pdf.plot import round_step
from .sketch import WIDTH_PT, Ink, Sketch, Spot

CURVE = Ink(BLUE, width_pt=1.3)
LIMIT = Ink(RED, width_pt=0.8, dashed=True)
GUIDE = Ink(GREY, dashed=True)
COLOURS = (BLUE, "#c46a00", "#1b7f5c", "#8a3ea8", "#0b8fc4", "#a3324f", GREY, "#8c8a00")

_LEFT_PT, _RIGHT_PT, _BOTTOM_PT, _TOP_PT = 42.0, 10.0, 30.0, 22.0
SPAN_PT = _LEFT_PT, WIDTH_PT - _RIGHT_PT


class Chart:
    """Each axis reaches the round figures beyond the values given for it, unless `x_span` sets its ends."""

    def __init__(
        self,
        across: tuple[str, Iterable[float]],
        up: tuple[str, Iterable[float]],
        height_pt: float = 200,
        x_span: Spot | None = None,
    ) -> None:
        self.sketch = sketch = Sketch(height_pt)
        xs, ys = _ticks(across[1], 14), _ticks(up[1], height_pt / 28)
        self.x_span, self.y_span = x_span or (xs[0], xs[-1]), (ys[0], ys[-1])
        for x in (x for x in xs if self.x_span[0] <= x <= self.x_span[1]):
            self.curve([(x, ys[0]), (x, ys[-1])], Ink(RULE, width_pt=0.3))
            sketch.write((self.spot(x, 0)[0], _BOTTOM_PT - 10), f"{x:,g}", align=0.5)
        for y in ys:
            self.curve([(x, y) for x in self.x_span], Ink(RULE, width_pt=0.3) if y else Ink(GREY))
            sketch.write((_LEFT_PT - 4, self.spot(0, y)[1] - 2.2), f"{y:,.10g}", align=1)
        sketch.write(((WIDTH_PT + _LEFT_PT) / 2, _BOTTOM_PT - 21), across[0], align=0.5)
        sketch.write((0, height_pt - _TOP_PT + 9), up[0])

    def spot(self, x: float, y: float) -> Spot:
        (left, right), (low, high) = self.x_span, self.y_span
        return (
            _LEFT_PT + (WIDTH_PT - _LEFT_PT - _RIGHT_PT) * (x - left) / (right - left),
            _BOTTOM_PT + (self.sketch.height_pt - _BOTTOM_PT - _TOP_PT) * (y - low) / (high - low),
        )

    def curve(self, points: Iterable[Sequence[float]], ink: Ink = CURVE) -> None:
        """A value that is not finite leaves a gap."""
        for is_known, run in groupby(points, lambda point: isfinite(point[1])):
            if is_known:
                self.sketch.line([self.spot(x, y) for x, y in run], ink)

    def upright(self, x: float, text: str, row: int = 0) -> None:
        """A named line across the chart, if it falls within it. Negative rows count up from its foot."""
        if self.x_span[0] <= x <= self.x_span[1]:
            self.curve([(x, y) for y in self.y_span], GUIDE)
            across, top = self.spot(x, self.y_span[1])
            is_right, y = across > 0.7 * WIDTH_PT, top - 9 - 9 * row if row >= 0 else _BOTTOM_PT - 5 - 9 * row
            self.sketch.write((across + (-3 if is_right else 3), y), text, align=is_right)

    def key(self, entries: Iterable[tuple[str, Ink]]) -> None:
        self.sketch.key((100, self.sketch.height_pt - _TOP_PT + 9), entries)


def family(
    across: str, up: str, curves: dict[str, list[Spot]], marks: Sequence[Spot] = (), height_pt: float = 230
) -> Chart:
    """Several curves, each in its own colour, with numbered marks."""
    points = [point for curve in curves.values() for point in curve] + [*marks]
    chart = Chart((across, [x for x, _ in points]), (up, [y for _, y in points]), height_pt)
    inks = {
        name: Ink(COLOURS[n % len(COLOURS)], width_pt=1, dashed=n >= len(COLOURS))
        for n, name in enumerate(curves)
    }
    for name, curve in curves.items():
        chart.curve(curve, inks[name])
    for number, mark in enumerate(marks, 1):
        x, y = chart.spot(*mark)
        chart.sketch.mark((x, y), Ink(INK, INK))
        chart.sketch.write((x - 4, y - 2), str(number), align=1)
    chart.key(inks.items())
    return chart


def _ticks(values: Iterable[float], most: float) -> list[float]:
    known = [value for value in values if isfinite(value)] or [0.0]
    step = round_step(max(max(known) - min(known), 0.01) / most)
    first = floor(min(known) / step + 1e-6)
    return [round(n * step, 9) for n in range(first, max(ceil(max(known) / step - 1e-6), first + 1) + 1)]
