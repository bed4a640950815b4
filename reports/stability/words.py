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
    return f"She meets the criteria{' for port' if found.before_sailing else ''}.{lacks}"


def _failed(criteria: Mapping[str, Criterion]) -> str:
    return "; ".join(each.label for each in criteria.values() if not each.passed)


def lever_rows(gz: Sequence[tuple[float, float | None]]) -> Iterator[Rows]:
    """Thirteen heels to a table."""
    for first in range(0, len(gz), 13):
        some = gz[first : first + 13]
        yield [
            ["Heel °", *(f"{heel:g}" for heel, _ in some)],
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


def floating_rows(found: Intact) -> Rows:
    end = "stern" if found.trim_m > 0 else "head"
    through = f", through {found.downflooding_opening}" if found.downflooding_opening else ""
    draughts = (
        f"{found.draught_aft_m:.3f} aft, {found.draught_mid_m:.3f} amidships, {found.draught_fore_m:.3f} fore"
    )
    correction = f"{found.free_surface_m:.3f} for free surface, by {found.free_surface}"
    rows = [
        ["Deadweight", f"{found.deadweight_t:.1f} t"],
        ["Draughts, m", f"{draughts} (moulded, in water of {found.sea_density:g} t/m3)"],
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
        ["s", f"{found.s:.3f}"],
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
    rows = [["Most is lost in zones", "x, m", "p", "s", "Lost"]]
    for group in groups:
        zones, x_m = " to ".join(map(str, dict.fromkeys(group.zones))), "{:.1f} to {:.1f}".format(*group.x_m)
        rows.append([zones, x_m, f"{group.p:.4f}", f"{group.s:.3f}", f"{group.lost:.4f}"])
    return rows


def comparison_rows(test: Retest) -> Rows:
    rows = [["", "Approved", "Now", "Within", ""]]
    for each in test.comparisons:
        figures = (figure(value, 4) for value in (each.approved, each.value, each.tolerance))
        rows.append([each.quantity, *figures, "ok" if each.passed else "DIFFERS"])
    return rows
