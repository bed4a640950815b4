"""The IS Code's criteria, part A. Each is tried to starboard and to port, and the worse side stands."""

from collections.abc import Iterator
from math import inf

import numpy as np

from ..criterion import Criterion, at_least, at_most
from ..model import Model
from .stance import SIDES, Stance
from .weather import GRAVITY, weather

KNOT_M_PER_S = 1852 / 3600
PERSON_T = 0.075
CROWD_SHARE_OF_BREADTH = 0.45  # SOLAS II-1/7-2.4.1.1, for a ship whose own moment is not given
MAX_PASSENGER_HEEL_DEG = 10.0

Named = Iterator[tuple[str, Criterion]]


def code_criteria(model: Model, stance: Stance) -> dict[str, Criterion]:
    """All that the model has the figures for. `lacking` names the rest."""
    worst: dict[str, Criterion] = {}
    lacks = lacking(model, stance)
    for side in SIDES:
        found = [*_general(stance, side)]
        if "weather" not in lacks:
            found += _wind(model, stance, side)
        if model.ship.carries_passengers:
            found += _passengers(model, stance, side, lacks)
        for name, criterion in found:
            worst[name] = min(worst.get(name, criterion), criterion, key=margin)
    return worst


def lacking(model: Model, stance: Stance) -> dict[str, str]:
    """The criteria that apply to her but cannot be worked, each with what it needs."""
    ship, lacks = model.ship, {}
    if not stance.wind or not ship.breadth_m:
        needs = (
            "breadth_m in [ship]" if stance.wind else "a profile in [windage], or the booklet's windage table"
        )
        lacks = dict.fromkeys(("wind_heel", "weather"), f"needs {needs}")
    if ship.carries_passengers and crowding_moment_tm(model) is None:
        lacks["crowding"] = "needs crowding_moment_tm in [ship], or passengers and breadth_m"
    if ship.carries_passengers and ship.service_speed_kn is None:
        lacks["turning"] = "needs service_speed_kn in [ship]"
    return lacks


def margin(criterion: Criterion) -> float:
    if criterion.value is None:
        return -inf
    return (criterion.value - criterion.limit) * (1 if criterion.bound == "least" else -1)


def crowding_moment_tm(model: Model) -> float | None:
    ship = model.ship
    if ship.crowding_moment_tm is not None:
        return ship.crowding_moment_tm
    return PERSON_T * ship.passengers * CROWD_SHARE_OF_BREADTH * ship.breadth_m or None


def turning_moment_tm(speed_kn: float, stance: Stance) -> float:
    force_kn = 0.2 * (speed_kn * KNOT_M_PER_S) ** 2 * stance.displacement_t / stance.waterline_length_m
    return force_kn * abs(stance.kg_m - stance.draught_m / 2) / GRAVITY


def _general(stance: Stance, side: int) -> Named:
    levers, flooding_deg = stance.levers.towards(side), stance.flooding_deg(side)
    end_deg = min(40.0, flooding_deg)
    for name, start_deg, stop_deg, least in (
        ("area_0_30", 0, 30, 0.055),
        ("area_0_40", 0, end_deg, 0.090),
        ("area_30_40", 30, end_deg, 0.030),
    ):
        label = f"Area from {start_deg}° to {stop_deg:.3g}°"
        yield name, at_least(label, levers.area_m_rad(start_deg, stop_deg), least, "m rad", "IS Code A 2.2.1")
    # A lever beyond the angle at which she floods is none that she has.
    greatest_m = levers.greatest_m(30, min(flooding_deg, levers.heel_deg[-1]))
    yield "gz_30", at_least("Greatest GZ from 30°", greatest_m, 0.20, "m", "IS Code A 2.2.2")
    yield "peak_angle", at_least("Heel at the greatest GZ", levers.peak_deg(), 25.0, "deg", "IS Code A 2.2.3")
    yield "gm", at_least("GM, fluid", stance.gm_m, 0.15, "m", "IS Code A 2.2.4")


def _wind(model: Model, stance: Stance, side: int) -> Named:
    found = weather(model, stance, side)
    heel_deg, most_deg = found.steady_heel_deg, found.most_steady_heel_deg
    yield "wind_heel", at_most("Heel in a steady wind", heel_deg, most_deg, "deg", "IS Code A 2.3.1.2")
    yield "weather", at_least("Wind and rolling, b over a", found.b_over_a, 1.0, "", "IS Code A 2.3.1.4")


def _passengers(model: Model, stance: Stance, side: int, lacks: dict[str, str]) -> Named:
    levers = stance.levers.towards(side)
    if "crowding" not in lacks:
        moment_tm = (crowding_moment_tm(model) or 0) * np.cos(np.radians(levers.heel_deg))
        heel_deg = levers.less(moment_tm / stance.displacement_t).rest_deg()
        label = "Heel with passengers to one side"
        yield "crowding", at_most(label, heel_deg, MAX_PASSENGER_HEEL_DEG, "deg", "IS Code A 3.1.1")
    if speed_kn := model.ship.service_speed_kn:
        heel_deg = levers.less(turning_moment_tm(speed_kn, stance) / stance.displacement_t).rest_deg()
        yield "turning", at_most("Heel in a turn", heel_deg, MAX_PASSENGER_HEEL_DEG, "deg", "IS Code A 3.1.2")
