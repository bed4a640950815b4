"""Reads `[lightship]` and `[strength]`."""

from pathlib import Path

from ...config.reading.document import Keys, Section
from ...config.reading.values import positive
from ...config.tables import read_table
from ..model import Lightship, StrengthLimit, Weight
from .columns import AFT_END, FORE_END, LCG, MASS
from .spaces import entries
from .values import distance, point, span, tonnes

MAX_BLOCKS = 1000
MAX_MASS_MISMATCH = 0.005
MAX_CENTRE_MISMATCH = 0.002  # of the length that the blocks cover

_BLOCK = {"aft_m": AFT_END, "fore_m": FORE_END, "mass_t": MASS}


def read_lightship(section: Section) -> Lightship | None:
    keys: Keys = {"mass_t": positive(1e6, "more than any ship weighs, in tonnes"), "centre_m": point}
    if isinstance(section.given.get("distribution"), str):
        keys = {**keys, "distribution": section.file(_read_blocks)}
    values = section.read(keys, tables=["distribution"])
    section.require(mass_t="her lightship mass", centre_m="its centre, as [X, Y, Z]")
    blocks: list[dict[str, float]] = values.pop("distribution", [])
    if "distribution" in section and "distribution" not in keys:
        for entry in entries(section, "distribution", MAX_BLOCKS):
            given = entry.read({"x_m": span, "mass_t": tonnes, "lcg_m": distance})
            entry.require(x_m="its ends, as [AFT, FORE]", mass_t="its mass")
            if entry.is_sound:
                blocks.append(dict(zip(("aft_m", "fore_m"), given.pop("x_m"), strict=True)) | given)
            section.is_sound &= entry.is_sound
    if not section.is_sound:
        return None
    whole = Lightship(**values)
    return Lightship(**values, distribution=_distribution(section, whole, blocks)) if blocks else whole


def read_strength(section: Section) -> tuple[StrengthLimit, ...]:
    section.read({}, tables=["limits"])
    sizes = dict.fromkeys(("shear_t", "hogging_tm", "sagging_tm"), positive(1e9))
    limits = []
    for entry in entries(section, "limits", MAX_BLOCKS):
        values = entry.read({"x_m": distance, **sizes})
        entry.require(x_m="its distance from the aft perpendicular")
        if not any(key in entry for key in sizes):
            entry.fail("", f"has no limit. Give any of {', '.join(sizes)}.")
        if entry.is_sound:
            limits.append(StrengthLimit(**values))
    if len({limit.x_m for limit in limits}) < len(limits):
        section.fail("limits", "has two entries at one x_m. Give each place once.")
    return tuple(sorted(limits, key=lambda limit: limit.x_m))


def _read_blocks(path: Path) -> list[dict[str, float]]:
    table = read_table(path, [*_BLOCK.values()], [LCG])
    columns = _BLOCK | ({"lcg_m": LCG} if LCG in table else {})
    return table.each(lambda record: {key: record.number(column) for key, column in columns.items()})


def _distribution(section: Section, whole: Lightship, blocks: list[dict[str, float]]) -> tuple[Weight, ...]:
    weights = []
    for block in blocks:
        aft_m, fore_m = block["aft_m"], block["fore_m"]
        lcg_m = block.get("lcg_m", (aft_m + fore_m) / 2)
        if not aft_m < lcg_m < fore_m or block["mass_t"] < 0:
            section.fail(
                "distribution",
                f"has a block from {aft_m:g} to {fore_m:g} m that cannot be. Give its aft end first, "
                "its LCG between its ends, and a mass from 0 up.",
            )
        centre_m = (lcg_m, *whole.centre_m[1:])
        weights.append(Weight(mass_t=block["mass_t"], centre_m=centre_m, x_m=(aft_m, fore_m)))
    mass_t = sum(weight.mass_t for weight in weights)
    lcg_m = sum(weight.mass_t * weight.centre_m[0] for weight in weights) / max(mass_t, 1e-9)
    length_m = max(block["fore_m"] for block in blocks) - min(block["aft_m"] for block in blocks)
    if (
        abs(mass_t / whole.mass_t - 1) > MAX_MASS_MISMATCH
        or abs(lcg_m - whole.centre_m[0]) > MAX_CENTRE_MISMATCH * length_m
    ):
        section.fail(
            "distribution",
            f"adds up to {mass_t:,.1f} t at x = {lcg_m:.2f} m, but the lightship is {whole.mass_t:,.1f} t at "
            f"x = {whole.centre_m[0]:.2f} m. Mend a block.",
        )
    return tuple(weights)
