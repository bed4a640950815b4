"""Righting levers, and shear and bending."""

from collections.abc import Iterator, Sequence
from math import copysign, radians

import numpy as np

from ...stability.damaged.outcome import Outcome
from ...stability.intact.verdict import Intact, loaded
from ...stability.intact.weather import Weather
from ...stability.model import Array, Condition, Model
from ...stability.strength import Strength
from ..pdf.pen import RED
from .chart import CURVE, GUIDE, LIMIT, Chart
from .sketch import Ink, Sketch

LAST_HEEL_DEG = 80

_AREA_A, _AREA_B = Ink(fill="#e8a33d", opacity=0.4), Ink(fill="#3d9be8", opacity=0.3)


def worse_side(found: Intact) -> int:
    """In a wind, or else the side to which she lists. Starboard is 1."""
    return found.wind.side if found.wind else -1 if (found.heel_deg or 0) < -0.05 else 1


def intact_levers(model: Model, condition: Condition, found: Intact) -> Sketch:
    ship, wind, side = loaded(model, condition), found.wind, worse_side(found)
    last_deg = min(LAST_HEEL_DEG, ship.most_heel_deg)
    first_deg = (
        min(wind.steady_heel_deg - wind.roll_deg, 0) if wind and wind.steady_heel_deg is not None else 0
    )
    heels = np.linspace(max(first_deg, -last_deg), last_deg, 101)
    gz_m = side * ship.gz_m(side * heels)
    chart = Chart((_heel_to(side), heels), ("GZ, m", [0, *gz_m, 1.25 * np.nanmax(gz_m, initial=0)]))
    key = [("GZ", CURVE), (f"GM {found.gm_m:.2f} m", GUIDE)]
    if wind:
        key += _weather(chart, wind, heels, gz_m)
    tangent_m = float(np.clip(found.gm_m * radians(min(57.3, last_deg)), *chart.y_span))
    if found.gm_m:
        chart.curve([(0, 0), (float(np.degrees(tangent_m / found.gm_m)), tangent_m)], GUIDE)
    chart.curve(zip(heels, gz_m, strict=True))
    stance = ship.stance()
    for row, (name, heel_deg) in enumerate(
        [("Deck edge", stance.deck_edge_deg.get(side)), ("Downflooding", stance.flooding_deg(side))]
    ):
        if heel_deg is not None:
            chart.upright(heel_deg, f"{name} {heel_deg:.1f}°", -1 - row)  # the line of GM is at the top
    chart.key(key)
    return chart.sketch


def damaged_levers(found: Outcome, gz: Sequence[tuple[float, float]]) -> Sketch:
    side = 1 if found.side == "starboard" else -1
    heels, gz_m = (side * np.array(gz).reshape(-1, 2)).T
    shown = heels <= max(heels[gz_m > 0].max(initial=0) + 10, 30)  # far below zero, GZ would dwarf the range
    heels, gz_m = heels[shown], gz_m[shown]
    chart = Chart((_heel_to(side), [0, *heels]), ("GZ, m", [0, *gz_m, 1.25 * gz_m.max(initial=0)]))
    key = [("GZ, damaged", CURVE)]
    if found.heel_deg is not None and len(heels):
        rest_deg = side * found.heel_deg
        end_deg = rest_deg + found.range_deg
        _shade(chart, heels, gz_m, (rest_deg, min(end_deg, heels.max())), 0, _AREA_B)
        until = f"{found.range_ended_by} dips" if found.range_ended_by else "GZ is spent"
        chart.upright(round(rest_deg, 3), f"At rest {abs(rest_deg):.1f}°")
        chart.upright(end_deg, f"{until} at {end_deg:.1f}°", 1)
        key.append((f"Range {found.range_deg:.1f}°", _AREA_B))
    chart.curve(zip(heels, gz_m, strict=True))
    chart.key(key)
    return chart.sketch


def girder_loads(model: Model, strength: Strength) -> Iterator[Sketch]:
    for title, loads, keys in (
        ("Shear force, t", strength.shear_t, ("shear_t", "shear_t")),
        ("Bending moment, t m", strength.bending_tm, ("hogging_tm", "sagging_tm")),
    ):
        limits = [
            [(each.x_m, copysign(size, sign)) for each in model.strength if (size := getattr(each, key))]
            for sign, key in zip((1, -1), keys, strict=True)
        ]
        sizes = [*loads, *(size for limit in limits for _, size in limit)]
        chart = Chart(
            ("x from the aft perpendicular, m", strength.x_m),
            (title, sizes),
            165,
            (strength.x_m[0], strength.x_m[-1]),
        )
        for limit in limits:
            chart.curve(limit, LIMIT)
        chart.curve(zip(strength.x_m, loads, strict=True))
        name = "In still water" + (", hogging positive" if loads is strength.bending_tm else "")
        chart.key([(name, CURVE), *[("Permitted", LIMIT)] * any(limits)])
        yield chart.sketch


def _weather(chart: Chart, wind: Weather, heels: Array, gz_m: Array) -> list[tuple[str, Ink]]:
    gust = Ink(RED, width_pt=0.6)
    chart.curve([(heel, wind.gust_lever_m) for heel in heels[[0, -1]]], gust)
    key = [(f"Gust {wind.gust_lever_m:.3f} m", gust)]
    if wind.gust_heel_deg is not None and wind.last_heel_deg is not None:
        _shade(chart, heels, gz_m, (heels[0], wind.gust_heel_deg), wind.gust_lever_m, _AREA_A)
        _shade(chart, heels, gz_m, (wind.gust_heel_deg, wind.last_heel_deg), wind.gust_lever_m, _AREA_B)
        key += [(f"a {wind.area_a_m_rad:.3f} m rad", _AREA_A), (f"b {wind.area_b_m_rad:.3f} m rad", _AREA_B)]
    return key


def _shade(
    chart: Chart, heels: Array, gz_m: Array, span_deg: tuple[float, float], lever_m: float, ink: Ink
) -> None:
    if span_deg[0] < span_deg[1]:
        between = np.linspace(*span_deg, 50)
        edge = zip(between, np.nan_to_num(np.interp(between, heels, gz_m), nan=lever_m), strict=True)
        chart.curve([(span_deg[0], lever_m), *edge, (span_deg[1], lever_m)], ink)


def _heel_to(side: int) -> str:
    return f"Heel to {'starboard' if side > 0 else 'port'}, degrees"
