"""The sets of compartments that a damage of a given size, or a smaller one, can open wherever it falls."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise

import numpy as np

from .layout import SAME_M, Pieces, distinct, reaching_down

STEP_M = 3.05  # a bulkhead with no longer a step counts as one: MARPOL I/28.4, ICLL 27(12)(d)

Window = tuple[float, float]


def limits_m(pieces: Pieces, axis: int = 0) -> list[float]:
    """Where these compartments begin and end."""
    bodies = [pieces.body == body for body in pieces.bodies()]
    ends = [(pieces.low_m[each, axis].min(), pieces.high_m[each, axis].max()) for each in bodies]
    return distinct(np.array(ends).ravel())


def anywhere(pieces: Pieces, size_m: float, axis: int = 0) -> Iterator[Pieces]:
    """What lies in each run of neighbouring cells that a damage of that size can span."""
    limits = distinct(np.concatenate([pieces.low_m[:, axis], pieces.high_m[:, axis]]))
    for first, last in combinations(range(len(limits)), 2):
        if limits[last - 1] - limits[first + 1] < size_m - SAME_M:
            yield between(pieces, (limits[first], limits[last]), axis)


def between(pieces: Pieces, window: Window, axis: int = 0) -> Pieces:
    return pieces[
        (pieces.high_m[:, axis] > window[0] + SAME_M) & (pieces.low_m[:, axis] < window[1] - SAME_M)
    ]


def between_bulkheads(pieces: Pieces, length_m: float, adjacent: int = 1) -> Iterator[Pieces]:
    """What lies between two bulkheads, or in so many adjacent spaces. Of bulkheads that are closer than the
    damage's length, only one holds. The peaks lie between no two bulkheads, and stand as they are."""
    limits = limits_m(pieces)
    reach = [-np.inf, *limits[1:-1], np.inf]
    spaces = {
        (first, last)
        for first, last in combinations(range(len(limits)), 2)
        if min(reach[last - 1] - reach[first], reach[last] - reach[first + 1]) < length_m - SAME_M
        or last == first + 1
    }
    runs = spaces
    for _ in range(adjacent - 1):
        runs = runs | {(first, last) for first, end in runs for start, last in spaces if start == end}
    for first, last in sorted(runs):
        window = limits[first], limits[last]
        inside = between(pieces, window)
        yield inside[~np.isin(inside.body, _only_stepped_in(pieces, window))]


def _only_stepped_in(pieces: Pieces, window: Window) -> list[int]:
    stepped = []
    for body in pieces.bodies():
        aft_m, fore_m = (
            pieces.low_m[pieces.body == body, 0].min(),
            pieces.high_m[pieces.body == body, 0].max(),
        )
        inside_m = min(fore_m, window[1]) - max(aft_m, window[0])
        if inside_m <= STEP_M + SAME_M and fore_m - aft_m > inside_m + SAME_M:
            stepped.append(body)
    return stepped


def from_the_side(pieces: Pieces, side: int, inboard_m: float, top_m: float) -> Pieces:
    return pieces[
        (pieces.least_inboard_m[:, side] < inboard_m - SAME_M) & (pieces.low_m[:, 2] < top_m - SAME_M)
    ]


def side_floodings(windows: Iterable[Pieces], side: int) -> Iterator[frozenset[int]]:
    """Of every depth, and between every two decks."""
    for pieces in windows:
        inboard_m = pieces.least_inboard_m[:, side]
        for _, depth_m in pairwise([*distinct(inboard_m), np.inf]):
            reached = pieces[inboard_m < depth_m - SAME_M]
            for top_m in [*distinct(reached.low_m[:, 2])[1:], np.inf]:
                yield from reaching_down(reached, top_m)


def bottom_floodings(windows: Iterable[Pieces], width_m: float) -> Iterator[frozenset[int]]:
    """Of every width and height."""
    for along in windows:
        for pieces in anywhere(along, width_m, axis=1):
            for floor_m in distinct(pieces.low_m[:, 2]):
                reached = pieces.low_m[:, 2] <= floor_m + SAME_M
                if pieces.on_bottom[reached].any():
                    yield pieces.bodies(reached)
