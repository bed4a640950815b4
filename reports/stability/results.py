"""The results of `intact`, `damage`, `cases` and `index`, as a PDF or as one SVG sheet of their drawings."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import wrap

import numpy as np
from msgspec import structs

from ...logbook.files import drafted
from ...stability.damaged.outcome import Outcome
from ...stability.damaged.single import DamageResult, damage
from ...stability.damaged.sweep import CasesResult, levers_of
from ...stability.intact.limits import upright
from ...stability.intact.verdict import Intact, gz_curve
from ...stability.model import Array, Condition, Model
from ...stability.subdivision.result import IndexResult
from ..pdf.document import Document
from ..pdf.pen import ALARMING, BLUE, BOLD, SMALL, Style
from . import words
from .chart import SPAN_PT
from .curves import damaged_levers, girder_loads, intact_levers, worse_side
from .paper import NOTICE, ROW_PT, begin, criteria_table, remarks, ship_of, subheading, table
from .sketch import Sketch, as_svg, place
from .triangle import triangles
from .views import Scene, views

_NO_HULL = "A drawing of the ship needs her hull, and this model has only the booklet's tables."


@dataclass(frozen=True)
class Result:
    title: str
    subject: str
    verdict: str
    passed: bool
    sketches: list[Sketch]
    details: Callable[[Document], None]

    @property
    def style(self) -> Style:
        return BOLD if self.passed else ALARMING

    def draw(self, document: Document) -> None:
        document.paragraph(self.verdict, self.style)
        self.details(document)


def write_result(model: Model, result: Result, output: Path) -> list[str]:
    """Gives warnings for the user."""
    with drafted(output) as draft:
        if output.suffix.lower() == ".svg":
            head = [(f"{ship_of(model)}: {result.title}", Style(11, True, BLUE)), (result.subject, BOLD)]
            notes = (f"Note: {each}" for each in model.notes)
            foot = [(text, SMALL) for text in (*notes, NOTICE, words.stamp())]
            sketches = [_lines([*head, (result.verdict, result.style)]), *result.sketches, _lines(foot)]
            draft.write_bytes(as_svg(head[0][0], sketches))
            return []
        document = begin(draft, model, result.title)
        document.paragraph(result.subject, BOLD)
        document.paragraph(NOTICE, SMALL)
        result.draw(document)
        return document.save()


def intact_result(model: Model, condition: Condition, found: Intact) -> Result:
    scene = Scene(model, (found.draught_aft_m, found.draught_fore_m), found.heel_deg or 0, condition.fills)
    ship = views(scene if found.heel_deg is not None else replace(scene, draughts_m=None))
    levers = intact_levers(model, condition, found)
    gz = found.gz
    if worse_side(found) < 0 and all(heel >= 0 for heel, _ in gz):  # the table must be that of the curve
        heels = [-heel for heel, _ in gz]
        to_port_m = gz_curve(model, condition, heels).tolist()
        gz = [(heel, None if np.isnan(m) else m) for heel, m in zip(heels, to_port_m, strict=True)]
    girder = list(girder_loads(model, found.strength)) if found.strength else []

    def details(document: Document) -> None:
        _place_all(document, ship)
        if not ship:
            remarks(document, [_NO_HULL])
        subheading(document, "How she floats", 125)
        document.facts(
            (name, value) for name, value in words.floating_rows(found, model.ship.keel_thickness_m)
        )
        subheading(document, "Loading", min(ROW_PT * (len(found.items) + 2), 600))
        table(document, words.item_rows(found), "<>>>>>>", has_total=True)
        _levers(document, levers, gz)
        criteria_table(document, found.criteria)
        if found.before_sailing:
            criteria_table(
                document, found.before_sailing, "She is in port. Before she sails she must also meet"
            )
        for name, reason in found.not_assessed.items():
            document.paragraph(f"NOT ASSESSED: {name}: {reason.rstrip('.')}.", ALARMING)
        remarks(document, found.notes)
        if girder:
            subheading(document, "Shear and bending", sum(each.height_pt for each in girder))
            _place_all(document, girder)

    verdict = words.intact_verdict(found)
    return Result(
        "Intact stability", found.condition, verdict, found.passed, [*ship, levers, *girder], details
    )


def damage_result(
    model: Model, condition: Condition, found: DamageResult, open_doors: Sequence[str]
) -> Result:
    ship = views(_flooded(model, condition, found))
    floats = found.fate == "floats"
    fine = damage(model, condition, found.breached, open_doors, _heels_deg(found))
    levers = [damaged_levers(found, fine.gz)] if floats else []

    def details(document: Document) -> None:
        if not floats:
            document.paragraph(f"She has no waterline. The water reaches {', '.join(found.flooded)}.")
        _place_all(document, ship)
        if floats:
            subheading(document, "How she floats", 125)
            document.facts((name, value) for name, value in words.damaged_rows(found))
            document.keep(min(ROW_PT * (len(found.water_m3) + 2), 300))
            table(document, words.water_rows(found), "<<>>")
            _levers(document, levers[0], found.gz)
        criteria_table(document, found.criteria)
        if found.stages:
            subheading(document, "Intermediate stages")
            table(document, words.stage_rows(found), "<<>>>")
        if clearances := sorted(found.clearance_m.items(), key=lambda each: each[1]):
            subheading(document, "Openings through which more of her could flood")
            rows = [[name, model.openings[name].kind, words.figure(m, 2)] for name, m in clearances]
            table(document, [["Opening", "Kind", "Above the sea, m"], *rows], "<<>")
        remarks(document, (*model.notes, *found.notes))

    subject = words.damage_subject(found, open_doors)
    return Result("Damage stability", subject, found.because, found.passed, ship + levers, details)


def cases_result(model: Model, condition: Condition | None, found: CasesResult) -> Result:
    worst = found.cases[0]
    draughts_m = _draughts_m(worst.draught_aft_m, worst.draught_fore_m)
    fills = condition.fills if condition else {}
    caption = (
        f"The worst: {worst.rule}, {worst.condition}. Breached: {', '.join(worst.breached)}. {worst.because}"
    )
    sketches = [
        _lines([(caption, Style())]),
        *views(Scene(model, draughts_m, worst.heel_deg or 0, fills, worst.flooded)),
    ]
    if worst.fate == "floats":
        sketches.append(damaged_levers(worst, levers_of(model, condition, worst, _heels_deg(worst))))

    def details(document: Document) -> None:
        _place_all(document, sketches)
        criteria_table(document, worst.criteria, "Criteria in the worst case")
        remarks(document, (*model.notes, *found.notes))
        document.heading("Every case, the worst first")
        table(document, words.case_rows(found, with_condition=condition is None), "<<>>>><")

    subject = found.condition if condition else f"At {found.condition}"
    return Result("Assumed damages", subject, words.cases_verdict(found), found.passed, sketches, details)


def index_result(model: Model, found: IndexResult) -> Result:
    assert model.subdivision
    deepest = model.subdivision.deepest
    draughts_m = deepest.draught_m + deepest.trim_m / 2, deepest.draught_m - deepest.trim_m / 2
    sketches = [triangles(found), *views(Scene(model, draughts_m), span_pt=SPAN_PT)]
    loadings = structs.asdict(model.subdivision)

    def details(document: Document) -> None:
        criteria_table(document, found.criteria)
        _place_all(document, sketches)
        subheading(document, "The three draughts")
        rows = [["", "Draught, m", "Trim, m", "KG, m", "GM, m", "Partial index"]]
        for name, attained in found.partial.items():
            at = loadings[name]
            gm_m = upright(model, at.draught_m, at.trim_m)["kmt_m"] - at.kg_m
            figures = (words.figure(each, 3) for each in (at.draught_m, at.trim_m, at.kg_m, gm_m))
            rows.append([name, *figures, f"{attained:.4f}"])
        table(document, rows, "<>>>>>")
        subheading(document, "Each group of zones, by what it loses of A")
        table(document, words.group_rows(sorted(found.groups, key=lambda group: -group.lost)), "<>>>>")
        remarks(document, (*model.notes, *found.notes))

    subject = f"A is {found.attained:.4f}, and R is {found.required:.4f}: {words.index_scope(found)}"
    return Result("Subdivision index", subject, words.index_verdict(found), found.passed, sketches, details)


def _draughts_m(aft_m: float | None, fore_m: float | None) -> tuple[float, float] | None:
    return None if aft_m is None or fore_m is None else (aft_m, fore_m)


def _flooded(model: Model, condition: Condition, found: DamageResult) -> Scene:
    draughts_m = _draughts_m(found.draught_aft_m, found.draught_fore_m)
    return Scene(model, draughts_m, found.heel_deg or 0, condition.fills, found.flooded)


def _heels_deg(found: Outcome) -> Array:
    """For a curve, whichever heels the user asked to see."""
    return np.arange(71.0) * (1 if found.side == "starboard" else -1)


def _levers(document: Document, curve: Sketch, gz: Sequence[tuple[float, float | None]]) -> None:
    subheading(document, "Righting levers", curve.height_pt + 40)
    place(document, curve)
    for rows in words.lever_rows(gz):
        table(document, rows, "<" + ">" * (len(rows[0]) - 1))


def _place_all(document: Document, sketches: Sequence[Sketch]) -> None:
    for sketch in sketches:
        place(document, sketch)


def _lines(texts: Sequence[tuple[str, Style]]) -> Sketch:
    lines = [(line, style) for text, style in texts for line in wrap(text, int(900 / style.size_pt))]
    y = sum(style.leading_pt for _, style in lines) + 8
    sketch = Sketch(y)
    for line, style in lines:
        y -= style.leading_pt
        sketch.write((0, y), line, style)
    return sketch
