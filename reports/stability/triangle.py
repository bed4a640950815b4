"""The p-triangle diagram. A damage is a point, over its middle and as high as it is long, so each zone is a
triangle and each group of zones a parallelogram."""

from itertools import pairwise

import numpy as np
import shapely

from ...stability.outlines import rings
from ...stability.subdivision.result import IndexResult, ZoneGroup
from ..pdf.pen import BLUE, GREY, INK, SMALL, Style
from .chart import Chart
from .sketch import Ink, Sketch

_SHADES = {1.0: "#bfe3c6", 0.75: "#f6eeb0", 0.5: "#f8cf8f", 0.25: "#f2a07c", 0.0: "#e06c6c"}
_FIGURE, _ZONE = Style(6, colour=INK), Style(5, bold=True, colour=BLUE)


def triangles(found: IndexResult) -> Sketch:
    limits_m = found.zone_limits_m
    chart = Chart(
        ("x of the damage's middle, m", limits_m),
        ("Length of damage, m", [0, found.longest_damage_m]),
        290,
        (limits_m[0], limits_m[-1]),
    )
    sketch, reach = chart.sketch, shapely.box(limits_m[0], 0, limits_m[-1], found.longest_damage_m)
    for group in found.groups:
        cell = shapely.transform(
            _cell(group, limits_m) & reach, lambda points: np.array([chart.spot(*each) for each in points])
        )
        if cell.area:
            shade = next(colour for least, colour in _SHADES.items() if group.s >= least - 5e-4)
            sketch.shape(rings(cell), Ink(GREY, shade, 0.3))
            (x, y), text = cell.centroid.coords[0], f"{1000 * group.lost:.0f}"
            half_pt = _FIGURE.width_pt(text) / 2
            if text != "0" and cell.contains(shapely.box(x - half_pt, y - 2, x + half_pt, y + 2)):
                sketch.write((x, y - 2), text, _FIGURE, align=0.5)
    for zone, (aft_m, fore_m) in enumerate(pairwise(limits_m), 1):
        (left, y), (right, _) = chart.spot(aft_m, 0), chart.spot(fore_m, 0)
        if right - left > _ZONE.width_pt(f"Z{zone}") + 3:
            sketch.write(((left + right) / 2, y + 1.5), f"Z{zone}", _ZONE, align=0.5)
    names = ["s is 1", *(f"from {least:g}" for least in list(_SHADES)[1:])]
    chart.key(zip(names, (Ink(GREY, shade, 0.3) for shade in _SHADES.values()), strict=True))
    sketch.write((370, sketch.height_pt - 13), "Figures: thousandths of A lost there", SMALL)
    return sketch


def _cell(group: ZoneGroup, limits_m: list[float]) -> shapely.Polygon:
    """Where a damage's aft end is in its first zone, and its fore end in its last."""
    first, last = group.zones
    (a, b), (c, d) = limits_m[first - 1 : first + 1], limits_m[last - 1 : last + 1]
    return shapely.Polygon([((aft + fore) / 2, fore - aft) for aft, fore in ((a, c), (b, c), (b, d), (a, d))])
