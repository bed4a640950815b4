"""The severe wind and rolling criterion: IS Code A 2.3.

A steady wind heels her. She rolls from there to windward, and a gust of half as much again then strikes.
The energy that she can absorb to leeward, b, must match what she gains on the way there, a.
"""

from math import inf, sqrt

import numpy as np
from msgspec import Struct

from ..model import Model, Windage
from .stance import Stance

GRAVITY = 9.81
PRESSURE_PA = 504.0
GUST = 1.5
MAX_STEADY_HEEL_DEG = 16.0
DECK_EDGE_SHARE = 0.8
LAST_HEEL_DEG = 50.0
SHARP_BILGE_K = 0.7

X1_BY_BREADTH_OVER_DRAUGHT = {
    **{2.4: 1.0, 2.5: 0.98, 2.6: 0.96, 2.7: 0.95, 2.8: 0.93, 2.9: 0.91},
    **{3.0: 0.90, 3.1: 0.88, 3.2: 0.86, 3.4: 0.82, 3.5: 0.80},
}
X2_BY_BLOCK = {0.45: 0.75, 0.50: 0.82, 0.55: 0.89, 0.60: 0.95, 0.65: 0.97, 0.70: 1.0}
K_BY_KEEL_PERCENT = {0.0: 1.0, 1.0: 0.98, 1.5: 0.95, 2.0: 0.88, 2.5: 0.79, 3.0: 0.74, 3.5: 0.72, 4.0: 0.70}
S_BY_PERIOD = {
    6.0: 0.1,
    7.0: 0.098,
    8.0: 0.093,
    12.0: 0.065,
    14.0: 0.053,
    16.0: 0.044,
    18.0: 0.038,
    20.0: 0.035,
}


class Weather(Struct, frozen=True, kw_only=True):
    """The working for one side. Heels count towards that side, and are None if the wind capsizes her."""

    side: int
    wind_area_m2: float
    wind_lever_m: float
    steady_lever_m: float
    gust_lever_m: float
    roll_period_s: float | None
    roll_deg: float
    most_steady_heel_deg: float
    steady_heel_deg: float | None = None
    gust_heel_deg: float | None = None
    last_heel_deg: float | None = None
    area_a_m_rad: float | None = None
    area_b_m_rad: float | None = None

    @property
    def b_over_a(self) -> float | None:
        return (
            self.area_b_m_rad / self.area_a_m_rad
            if self.area_a_m_rad and self.area_b_m_rad is not None
            else None
        )


def weather(model: Model, stance: Stance, side: int) -> Weather:
    assert stance.wind
    area_m2, lever_m = stance.wind
    steady_m = PRESSURE_PA * area_m2 * lever_m / (1000 * GRAVITY * stance.displacement_t)
    period_s = roll_period_s(model, stance)
    roll = roll_deg(model, stance, period_s)
    levers = stance.levers.towards(side)
    in_gust = levers.less(GUST * steady_m)
    steady_deg, gust_deg = levers.less(steady_m).rest_deg(), in_gust.rest_deg()
    working = {}
    if steady_deg is not None and gust_deg is not None:
        last_deg = min(stance.flooding_deg(side), LAST_HEEL_DEG, in_gust.vanishing_deg(gust_deg))
        working = {
            "gust_heel_deg": gust_deg,
            "last_heel_deg": last_deg,
            "area_a_m_rad": max(-in_gust.area_m_rad(steady_deg - roll, gust_deg), 0.0),
            "area_b_m_rad": in_gust.area_m_rad(gust_deg, last_deg),
        }
    return Weather(
        side=side,
        wind_area_m2=area_m2,
        wind_lever_m=lever_m,
        steady_lever_m=steady_m,
        gust_lever_m=GUST * steady_m,
        roll_period_s=None if period_s == inf else period_s,
        roll_deg=roll,
        most_steady_heel_deg=min(MAX_STEADY_HEEL_DEG, DECK_EDGE_SHARE * stance.deck_edge_deg.get(side, inf)),
        steady_heel_deg=steady_deg,
        **working,
    )


def roll_period_s(model: Model, stance: Stance) -> float:
    breadth_m = model.ship.breadth_m
    c = 0.373 + 0.023 * breadth_m / stance.draught_m - 0.043 * stance.waterline_length_m / 100
    return 2 * c * breadth_m / sqrt(stance.gm_m) if stance.gm_m > 0 else inf


def roll_deg(model: Model, stance: Stance, period_s: float) -> float:
    breadth_m, draught_m, bottom = model.ship.breadth_m, stance.draught_m, model.windage or Windage()
    plan_m2 = stance.waterline_length_m * breadth_m
    block = stance.displacement_t / stance.sea_density / (plan_m2 * draught_m)
    k = (
        SHARP_BILGE_K
        if bottom.bilge == "sharp"
        else _read(K_BY_KEEL_PERCENT, 100 * bottom.keel_area_m2 / plan_m2)
    )
    x1, x2 = _read(X1_BY_BREADTH_OVER_DRAUGHT, breadth_m / draught_m), _read(X2_BY_BLOCK, block)
    r = 0.73 + 0.6 * (stance.kg_m - draught_m) / draught_m
    return 109 * k * x1 * x2 * sqrt(max(r, 0) * _read(S_BY_PERIOD, period_s))


def outside_its_ships(model: Model, stance: Stance) -> list[str]:
    """A 2.3.5: how she differs from the ships that the tables were drawn from."""
    breadth, height = model.ship.breadth_m / stance.draught_m, stance.kg_m / stance.draught_m - 1
    period_s = roll_period_s(model, stance)
    found = {
        f"B/d is {breadth:.2f}, not under 3.5": breadth >= 3.5,
        f"KG/d - 1 is {height:.2f}, not from -0.3 to 0.5": not -0.3 <= height <= 0.5,
        "she rolls in 20 s or more": period_s >= 20,
    }
    return [words for words, is_so in found.items() if is_so]


def _read(table: dict[float, float], at: float) -> float:
    return float(np.interp(at, list(table), list(table.values())))
