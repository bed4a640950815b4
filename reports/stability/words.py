"""Stability's figures and verdicts in words, the same on a terminal and on paper. It imports no numpy."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from ... import __version__

if TYPE_CHECKING:
    from ...stability.checking import Retest
    from ...stability.criterion import Criterion
    from ...stability.damaged.single import DamageResult
    from ...stability.damaged.sweep import CasesResult
    from ...stability.intact.verdict import Intact
    from ...stability.intact.weather import Weather
    from ...stability.subdivision.result import IndexResult, ZoneGroup

Rows = list[list[str]]

HYDROSTATICS = {
    "draught_m": ("Draught", "m", 3),
    "volume_m3": ("Volume", "m3", 1),
    "displacement_t": ("Displ.", "t", 1),
    "lcb_m": ("LCB", "m", 3),
    "kb_m": ("KB", "m", 3),
    "waterplane_m2": ("WPA", "m2", 1),
    "lcf_m": ("LCF", "m", 3),
    "kmt_m": ("KMt", "m", 3),
    "kml_m": ("KMl", "m", 1),
    "tpc_t_per_cm": ("TPC", "t/cm", 2),
    "mtc_tm_per_cm": ("MTC", "tm/cm", 2),
    "block_coefficient": ("Cb", "", 3),
}
"""Each column's name, unit and decimals."""

_STORED = {
    "displacement_t": ("Displacement, t", 1),
    "deadweight_t": ("Deadweight, t", 1),
    "lcg_m": ("LCG, m", 3),
    "tcg_m": ("TCG, m", 3),
    "kg_m": ("KG, m", 3),
    "gm_m": ("GM, m", 3),
    "draught_aft_m": ("Draught aft, m", 3),
    "draught_mid_m": ("Draught amidships, m", 3),
    "draught_fore_m": ("Draught fore, m", 3),
    "heel_deg": ("Heel, deg", 1),
    "downflooding_deg": ("Downflooding, deg", 1),
    "range_deg": ("Range, deg", 1),
    "gz_max_m": ("Greatest GZ, m", 3),
    "area_0_30": ("Area from 0° to 30°, m rad", 4),
    "area_0_40": ("Area from 0° to 40°, m rad", 4),
    "area_30_40": ("Area from 30° to 40°, m rad", 4),
}
_METHODS = {
    "shift": "liquids shifting",
    "inertia": "actual inertias",
    "greatest": "greatest inertias",
    "coefficient": "box coefficients",
}
_DECIMALS = {"m": 3, "m rad": 4, "deg": 1, "%": 0, "": 3}


def figure(value: float | None, decimals: int) -> str:
    return "-" if value is None else f"{round(value, decimals) + 0.0:.{decimals}f}"


def heel_in_words(heel_deg: float | None) -> str:
    if heel_deg is None:
        return "she capsizes"
    side = "starboard" if heel_deg > 0 else "port"
    return f"{abs(heel_deg):.1f}° to {side}" if abs(heel_deg) >= 0.05 else "upright"


def stamp() -> str:
    """IACS UR L5 4.1 asks for the time and the program's version on each result."""
    return f"keelwatch {__version__}, {datetime.now(UTC):%Y-%m-%d %H:%M} UTC"


def criterion_row(each: Criterion) -> list[str]:
    decimals = _DECIMALS.get(each.unit, 2)
    limit = f"{'min' if each.bound == 'least' else 'max'} {figure(each.limit, decimals)}"
    verdict = "ok" if each.passed else "FAILS"
    return [each.label, figure(each.value, decimals), limit, each.unit, verdict, each.clause]


def cases_verdict(found: CasesResult) -> str:
    count = len(found.cases)
    return (
        f"She meets the criteria in all {count} cases."
        if found.passed
        else f"FAILS {found.failed} of {count} cases."
    )


def index_verdict(found: IndexResult) -> str:
    failed = _failed(found.criteria)
    return f"FAILS: {failed}." if failed else "She attains the required index."


def intact_verdict(found: Intact) -> str:
    lacks = f" Not assessed: {', '.join(found.not_assessed)}." if found.not_assessed else ""
    if found.verdict == "failed":
        return f"FAILS: {_failed(found.criteria) or 'she capsizes'}.{lacks}"
    if found.verdict == "incomplete":
        return f"INCOMPLETE: no criterion fails, but this is no pass.{lacks}"
    if at_sea := _failed(found.before_sailing):
        return f"She meets the criteria for port only. At sea she would fail: {at_sea}.{lacks}"
    if found.criteria.keys().isdisjoint(("shear", "hogging", "sagging")):
        lacks += " Shear and bending are not among them."
    return f"She meets the criteria{' for port' if found.before_sailing else ''}.{lacks}"


def _failed(criteria: Mapping[str, Criterion]) -> str:
    return "; ".join(each.label for each in criteria.values() if not each.passed)


def lever_rows(gz: Sequence[tuple[float, float | None]]) -> Iterator[Rows]:
    """Thirteen heels to a table. Heels that are all to port count that way, as on the drawn curve."""
    is_to_port = max((heel for heel, _ in gz), default=1) <= 0 and any(heel for heel, _ in gz)
    if is_to_port:
        gz = [(abs(heel), gz_m and -gz_m) for heel, gz_m in gz]
    for first in range(0, len(gz), 13):
        some = gz[first : first + 13]
        yield [
            ["To port °" if is_to_port else "Heel °", *(f"{heel:g}" for heel, _ in some)],
            ["GZ m", *(figure(gz_m, 3) for _, gz_m in some)],
        ]


def item_rows(found: Intact) -> Rows:
    def row(
        name: str, percent: float | None, mass_t: float, centre_m: tuple[float, ...], tm: float
    ) -> list[str]:
        full = "" if percent is None else figure(percent, 1)
        return [
            name,
            full,
            figure(mass_t, 1),
            *(figure(each, 3) for each in centre_m),
            figure(tm, 1) if tm else "",
        ]

    centre_m, moment_tm = (found.lcg_m, found.tcg_m, found.kg_m), found.free_surface_m * found.displacement_t
    return [
        ["", "% full", "Mass t", "LCG m", "TCG m", "VCG m", "FSM tm"],
        *(
            row(each.name, each.percent, each.mass_t, each.centre_m, each.free_surface_tm)
            for each in found.items
        ),
        row("Displacement", None, found.displacement_t, centre_m, moment_tm),
    ]


def floating_rows(found: Intact, keel_m: float) -> Rows:
    end = "stern" if found.trim_m > 0 else "head"
    through = f", through {found.downflooding_opening}" if found.downflooding_opening else ""
    moulded_m = found.draught_aft_m, found.draught_mid_m, found.draught_fore_m
    moulded, extreme = (
        "{:.3f} aft, {:.3f} amidships, {:.3f} fore".format(*(each + under_m for each in moulded_m))
        for under_m in (0, keel_m)
    )
    correction = f"{found.free_surface_m:.3f} for free surface, by {_METHODS[found.free_surface]}"
    rows = [
        ["Displacement", f"{found.displacement_t:.1f} t, in water of {found.sea_density:g} t/m3"],
        ["Deadweight", f"{found.deadweight_t:.1f} t"],
        ["Draughts, m", f"{moulded} (moulded)"],
        *[["", f"{extreme} (extreme)"]] * bool(keel_m),
        ["Trim", f"{abs(found.trim_m):.3f} m by the {end}" if abs(found.trim_m) >= 5e-4 else "even keel"],
        ["Heel", heel_in_words(found.heel_deg)],
        ["GM, m", f"{found.gm_m:.3f} (KM {found.kmt_m:.3f}, less KG {found.kg_m:.3f} and {correction})"],
        [
            "Downflooding",
            "none" if found.downflooding_deg is None else f"{found.downflooding_deg:.1f}°{through}",
        ],
    ]
    if strength := found.strength:
        shear_t, shear_x_m = max(zip(map(abs, strength.shear_t), strength.x_m, strict=True))
        bending_tm, x_m = max(
            zip(strength.bending_tm, strength.x_m, strict=True), key=lambda each: abs(each[0])
        )
        way = "hogging" if bending_tm > 0 else "sagging"
        rows.append(["Shear", f"{shear_t:.0f} t at most, at x = {shear_x_m:.1f} m"])
        rows.append(["Bending", f"{abs(bending_tm):.0f} tm {way} at most, at x = {x_m:.1f} m"])
    return rows


def wind_rows(wind: Weather | None) -> Rows:
    """The working of IS Code A 2.3, or with no wind its blank form."""
    steps = [
        ("Side area A, m2", "Above the waterline", "wind_area_m2", 1),
        ("Its lever Z, m", "From its centre to half the draught", "wind_lever_m", 3),
        ("Steady lever, m", "0.0514 × A × Z / Δ", "steady_lever_m", 3),
        ("Gust lever, m", "1.5 × the steady lever", "gust_lever_m", 3),
        ("Steady heel, deg", "Where GZ is the steady lever", "steady_heel_deg", 1),
        (
            "Roll period, s",
            "2 × C × B / G0M^0.5, with C = 0.373 + 0.023 × B / d - 0.00043 × Lwl",
            "roll_period_s",
            1,
        ),
        ("Roll, deg", "109 × k × X1 × X2 × (r × s)^0.5, with r = 0.13 + 0.6 × KG / d", "roll_deg", 1),
        (
            "Area a, m rad",
            "Over GZ and under the gust, from the steady heel less the roll",
            "area_a_m_rad",
            4,
        ),
        ("Area b, m rad", "Over it and under GZ, to downflooding or 50° at most", "area_b_m_rad", 4),
    ]
    rows = (
        [name, how, figure(getattr(wind, key), decimals) if wind else ""]
        for name, how, key, decimals in steps
    )
    return [["Wind and rolling", "How", "Figure"], *rows]


def damage_subject(found: DamageResult, open_doors: Sequence[str]) -> str:
    doors = f", and {', '.join(open_doors)} open" if open_doors else ""
    return f"{found.condition}, with {', '.join(found.breached)} open to the sea{doors}"


def water_rows(found: DamageResult) -> Rows:
    water = [
        [
            name,
            "breached" if name in found.breached else "reached",
            f"{found.permeability[name]:.2f}",
            f"{m3:.0f}",
        ]
        for name, m3 in found.water_m3.items()
    ]
    return [["Flooded", "", "Permeability", "Water m3"], *water]


def damaged_rows(found: DamageResult) -> Rows:
    until = f"{found.range_ended_by} dips" if found.range_ended_by else "GZ is spent"
    rows = [
        ["Displacement", f"{found.displacement_t:.1f} t, intact"],
        ["Draughts, m", f"{figure(found.draught_aft_m, 3)} aft, {figure(found.draught_fore_m, 3)} fore"],
        ["Heel", heel_in_words(found.heel_deg)],
        ["GM upright", f"{figure(found.gm_m, 3)} m"],
        ["Range", f"{found.range_deg:.1f}° to {found.side}, until {until}"],
        ["Greatest GZ", f"{found.gz_max_m:.3f} m"],
        ["Survival factor s", f"{found.s:.3f}"],
    ]
    if found.clearance_m:
        height_m, name = min((height_m, name) for name, height_m in found.clearance_m.items())
        rows.append(
            ["Lowest opening", f"{name}, {abs(height_m):.2f} m {'above' if height_m > 0 else 'UNDER'} water"]
        )
    if found.cross_flooding_s:
        rows.append(["Cross-flooding", f"{found.cross_flooding_s:.0f} s"])
    return rows


def stage_rows(found: DamageResult) -> Rows:
    stages = [
        [
            each.name,
            heel_in_words(each.heel_deg),
            f"{each.range_deg:.1f}",
            f"{each.gz_max_m:.3f}",
            f"{each.s:.3f}",
        ]
        for each in found.stages
    ]
    return [["On the way", "Heel", "Range °", "GZ m", "s"], *stages]


def case_rows(found: CasesResult, with_condition: bool) -> Rows:
    rows = [["", "Rule", "Heel °", "Range °", "GZ m", "s", "Breached"]]
    for case in found.cases:
        rule = f"{case.rule}, {case.condition}" if with_condition else case.rule
        figures = figure(case.heel_deg, 1), f"{case.range_deg:.1f}", f"{case.gz_max_m:.3f}", f"{case.s:.3f}"
        breached = ", ".join(case.breached) + ("" if case.passed else f". {case.because}")
        rows.append(["ok" if case.passed else "FAILS", rule, *figures, breached])
    return rows


def index_scope(found: IndexResult) -> str:
    sides = "both sides" if len(found.sides) > 1 else "one side, as she is symmetrical"
    return f"{len(found.cases)} cases by the {found.rules} rules, on {sides}"


def group_rows(groups: Iterable[ZoneGroup]) -> Rows:
    rows = [["Zones", "x, m", "p", "Mean s", "Lost of A"]]
    for group in groups:
        zones, x_m = " to ".join(map(str, dict.fromkeys(group.zones))), "{:.1f} to {:.1f}".format(*group.x_m)
        rows.append([zones, x_m, f"{group.p:.4f}", f"{group.s:.3f}", f"{group.lost:.4f}"])
    return rows


def comparison_rows(test: Retest) -> Rows:
    rows = [["", "Stored", "Now", "Within", ""]]
    for each in test.comparisons:
        name, decimals = _STORED.get(each.quantity, (f"{each.quantity.replace('gz', 'GZ')}, m", 3))
        figures = (figure(value, decimals) for value in (each.approved, each.value, each.tolerance))
        rows.append([name, *figures, "ok" if each.passed else "DIFFERS"])
    return rows
