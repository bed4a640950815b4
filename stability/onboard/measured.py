"""Holds the measured draughts and heel against the calculated ones."""

from collections.abc import Sequence
from contextlib import suppress
from math import radians, tan

from ...config.systems.stability.answer import Waterline
from ...config.systems.stability.request import Measured
from ..booklet.lookup import Beyond
from ..booklet.upright import hydrostatic_table
from ..model import Model

# Beyond what squat, hogging, wind and the sensors' own errors can do.
DRAUGHT_SLACK_M = 0.15
TRIM_SLACK_M = 0.3
HEEL_SLACK_DEG = 2.0


def unexplained(
    model: Model, displacement_t: float, waterlines: Sequence[Waterline], measured: Measured
) -> str:
    """Empty, if the measures lie among those waterlines. Otherwise it says how many tonnes, and where."""
    aft_m, fore_m = [each.draught_aft_m for each in waterlines], [each.draught_fore_m for each in waterlines]
    ends_m = list(zip(aft_m, fore_m, strict=True))
    at_aft_m, at_fore_m = _beyond(measured.draught_aft_m, aft_m), _beyond(measured.draught_fore_m, fore_m)
    deeper_m = _beyond(measured.draught_mid_m, [(aft + fore) / 2 for aft, fore in ends_m])
    trim_m = _beyond(measured.trim_m, [aft - fore for aft, fore in ends_m])
    if at_aft_m is not None and at_fore_m is not None:
        # The mean of means of a draught survey, which allows for hog and sag.
        mean_m = (at_aft_m + at_fore_m) / 2
        deeper_m = mean_m if deeper_m is None else (mean_m + 3 * deeper_m) / 4
        trim_m = at_aft_m - at_fore_m
    elif (at_end_m := at_fore_m if at_aft_m is None else at_aft_m) is not None:
        aftward = -1 if at_aft_m is None else 1
        if deeper_m is None:
            deeper_m = at_end_m - aftward * (trim_m or 0.0) / 2
        elif trim_m is None:
            trim_m = 2 * aftward * (at_end_m - deeper_m)
    heels_deg = [each.heel_deg for each in waterlines]
    if waterlines[0].gm_m < 0:  # she may loll to either side
        heels_deg += [-heel for heel in heels_deg]
    heel_deg = _beyond(measured.heel_deg, heels_deg) or 0.0
    found = _lengthwise(model, waterlines[0], deeper_m or 0.0, trim_m or 0.0)
    if abs(heel_deg) > HEEL_SLACK_DEG:
        moment_tm = displacement_t * abs(waterlines[0].gm_m) * tan(radians(min(abs(heel_deg), 80)))
        off_m = model.ship.breadth_m / 4 or 5.0
        side = "starboard" if heel_deg > 0 else "port"
        found.append(
            f"she heels {abs(heel_deg):.1f}° more to {side}, as by {_tonnes(moment_tm / off_m)} "
            f"at {off_m:.0f} m off the centreline"
        )
    return "; ".join(found)


def _beyond(value: float | None, calculated: list[float]) -> float | None:
    return None if value is None else value - min(max(value, min(calculated)), max(calculated))


def _lengthwise(model: Model, at: Waterline, deeper_m: float, trim_m: float) -> list[str]:
    is_deeper = abs(deeper_m) > DRAUGHT_SLACK_M
    if not is_deeper and abs(trim_m) <= TRIM_SLACK_M:
        return []
    length_m, end = model.ship.length_bp_m, "stern" if trim_m > 0 else "head"
    said = f"she trims {abs(trim_m):.2f} m more by the {end}"
    if is_deeper:
        said = f"she floats {abs(deeper_m):.2f} m {'deeper' if deeper_m > 0 else 'higher'}"
    with suppress(Beyond):
        [row] = hydrostatic_table(model, [(at.draught_aft_m + at.draught_fore_m) / 2])
        tpc, mtc, lcf_m = row["tpc_t_per_cm"], row["mtc_tm_per_cm"], row["lcf_m"]
        if tpc and mtc and lcf_m and is_deeper:
            mass_t = 100 * tpc * (deeper_m + trim_m * (0.5 - lcf_m / length_m))
            x_m = min(max(lcf_m - 100 * mtc * trim_m / (mass_t or 1), 0), length_m)
            more = "more" if mass_t > 0 else "less"
            said += f", as with {_tonnes(mass_t)} {more} at about {x_m:.0f} m from the aft perpendicular"
        elif mtc:
            way = "aft" if trim_m > 0 else "forward"
            said += (
                f", as if {_tonnes(400 * mtc * trim_m / length_m)} stood {length_m / 4:.0f} m further {way}"
            )
    return [said]


def _tonnes(mass_t: float) -> str:
    return f"{float(f'{abs(mass_t):.2g}'):,.0f} t"
