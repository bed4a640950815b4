"""The stability booklet, with the contents that ClassNK's Annex U1.2.1 lists."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path

from ...logbook.files import drafted
from ...stability.booklet.lookup import Beyond
from ...stability.booklet.making import BookletTables
from ...stability.checking import check_model
from ...stability.intact.limits import dock_water_allowance_m, upright
from ...stability.intact.verdict import Intact, judge_intact
from ...stability.model import NOT_APPROVED, OUT_OF_SCOPE, Condition, Model
from ...stability.reading.condition_file import load_condition
from ..pdf.document import Document
from ..pdf.pen import ALARMING, BLUE, Style
from . import appendices, working
from .cautions import cautions_for
from .paper import begin, remarks, subheading, table
from .results import intact_result
from .sketch import place
from .views import Scene, profile
from .words import comparison_rows, figure

SEASONAL_SHARE = 1 / 48  # of the summer draught: ICLL 40

Judged = list[tuple[Condition, Intact]]


def write_booklet(
    model: Model, tables: BookletTables, conditions: Sequence[Condition], output: Path
) -> list[str]:
    """With no conditions, it shows those of the stored tests. It gives warnings for the user."""
    stored = dict.fromkeys(test.condition for test in model.tests.values())
    conditions = conditions or [load_condition(path, model) for path in stored]
    judged = [(each, judge_intact(model, each)) for each in conditions]
    chapters: dict[str, Callable[[Document], None]] = {
        "Particulars and load lines": partial(_particulars, model),
        "Notes for the master": partial(_cautions, model),
        "Arrangement and capacities": partial(appendices.arrangement, model, tables),
        "Limiting KG": partial(appendices.limiting_kg, model, tables, [found for _, found in judged]),
        "Loading conditions": partial(_conditions, model, judged),
        "Working by hand: an example and a blank form": partial(working.forms, model, tables.booklet, judged),
        "Stored test conditions": partial(_tests, model),
        "Hydrostatics": partial(appendices.hydrostatics, model, tables.booklet),
        "Cross curves": partial(appendices.cross_curves, model, tables.booklet),
        "Downflooding and openings": partial(appendices.downflooding, model, tables.booklet),
        "Windage": partial(appendices.windage, model, tables.booklet),
        "Tank tables and free surface": partial(appendices.tank_tables, model, tables),
    }
    with drafted(output) as draft:
        document = begin(draft, model, "Stability booklet")
        _cover(document, model, list(chapters))
        for number, (title, write) in enumerate(chapters.items(), 1):
            if number != 2:  # the first two are short
                document.new_page()
            document.heading(f"{number}. {title}")
            document.anchor(f"chapter{number}", f"{number}. {title}")
            write(document)
        return document.save()


def _cover(document: Document, model: Model, chapters: list[str]) -> None:
    document.take(40)
    document.paragraph(model.ship.name, Style(28, bold=True, colour=BLUE))
    source = "the tables of her own booklet" if model.mesh is None else "her hull's shape"
    document.paragraph(f"Intact stability and loading, worked out from {source}.", Style(11))
    document.take(20)
    draught_m = model.ship.summer_draught_m
    if model.mesh is not None:
        place(document, profile(Scene(model, (draught_m, draught_m))))
    document.take(20)
    document.paragraph("This booklet is not approved by any flag or classification society.", ALARMING)
    document.paragraph(f"{NOT_APPROVED} {OUT_OF_SCOPE}")
    if model.mesh is None:
        document.paragraph(
            "Drawings, shear and bending, damage stability and the real shift of liquids need her hull, "
            "which this model lacks."
        )
    document.heading("Contents")
    for number, title in enumerate(chapters, 1):
        document.reference(f"chapter{number}", f"{number}. {title}")


def _particulars(model: Model, document: Document) -> None:
    ship, lightship = model.ship, model.lightship
    lengths_m = {
        "Length, BP": ship.length_bp_m,
        "Length, load line": ship.length_m,
        "Length, subdivision": model.subdivision.length_m if model.subdivision else None,
        "Breadth, moulded": ship.breadth_m,
        "Depth, moulded": ship.depth_m,
        "Greatest trim": ship.max_trim_m,
        "Least draught fore": ship.min_draught_fore_m,
    }
    facts = {
        "Name": ship.name,
        "IMO number": str(ship.imo or ""),
        "Type": ship.kind.replace("bulk-", "bulk ").replace("-passenger", " passenger").capitalize(),
        **ship.details,
        **{name: f"{metres:.2f} m" for name, metres in lengths_m.items() if metres},
        "Keel thickness": f"{1000 * ship.keel_thickness_m:.0f} mm",
        "Freeboard type": ship.freeboard_type,
        "Service speed": f"{ship.service_speed_kn:g} kn" if ship.service_speed_kn else "",
        "Persons": str(ship.persons or ""),
        "Lightship": f"{lightship.mass_t:,.1f} t",
        "Its LCG, TCG, KG": ", ".join(figure(each, 3) for each in lightship.centre_m) + " m",
    }
    document.facts(((name, value) for name, value in facts.items() if value), across=2)
    with suppress(Beyond):
        table(document, _load_lines(model), "<>>>>>")
        remarks(
            document,
            ["The marks follow from the summer draught by ICLL 40. Her load line certificate governs."],
        )
    document.paragraph(
        "Units are metres, tonnes and degrees. x runs forward from the aft perpendicular, y to port, and z "
        "up from the baseline. Heel is positive to starboard, and trim by the stern. A draught is moulded, "
        "unless it is called extreme: that is from the underside of the keel."
    )
    remarks(document, model.notes)


def _load_lines(model: Model) -> list[list[str]]:
    ship = model.ship
    summer_m, fresh_m = ship.summer_draught_m, dock_water_allowance_m(model, 1.0)
    tropical_m, winter_m = summer_m * (1 + SEASONAL_SHARE), summer_m * (1 - SEASONAL_SHARE)
    marks_m = {"Summer": (summer_m, 0.0), "Fresh water": (summer_m, fresh_m)}
    if not ship.carries_passengers:  # her subdivision load line may not be submerged
        marks_m |= {"Tropical": (tropical_m, 0), "Tropical fresh water": (tropical_m, fresh_m)}
    rows = [["Load line", "Freeboard m", "Moulded m", "Extreme m", "Displacement t", "Deadweight t"]]
    for name, (salt_m, allowance_m) in (marks_m | {"Winter": (winter_m, 0)}).items():
        with suppress(Beyond):
            mass_t, draught_m = upright(model, salt_m)["displacement_t"], salt_m + allowance_m
            heights_m = (
                ship.depth_m and ship.depth_m - draught_m,
                draught_m,
                draught_m + ship.keel_thickness_m,
            )
            masses_t = mass_t, mass_t - model.lightship.mass_t
            rows.append(
                [name, *(figure(each, 3) for each in heights_m), *(figure(each, 1) for each in masses_t)]
            )
    return rows


def _cautions(model: Model, document: Document) -> None:
    document.facts(cautions_for(model))


def _conditions(model: Model, judged: Judged, document: Document) -> None:
    rows = [["Condition", "Displ. t", "Aft m", "Fore m", "KG m", "GM m", "Verdict"]]
    for number, (_, found) in enumerate(judged, 1):
        lengths_m = found.draught_aft_m, found.draught_fore_m, found.kg_m, found.gm_m
        verdict = {"passed": "ok", "failed": "FAILS", "incomplete": "INCOMPLETE"}[found.verdict]
        figures = figure(found.displacement_t, 1), *(figure(each, 3) for each in lengths_m)
        rows.append([f"{number}. {found.condition}", *figures, verdict])
    if not judged:
        document.paragraph("None was given, and the model has no stored tests.")
        return
    table(document, rows, "<>>>>><")
    for number, (condition, found) in enumerate(judged, 1):
        if number > 1:
            document.new_page()
        document.heading(f"Condition {number}: {found.condition}", keep_pt=300)
        intact_result(model, condition, found).draw(document)


def _tests(model: Model, document: Document) -> None:
    document.paragraph(
        "IACS UR L5 asks for at least four stored conditions, with one run each year and all at each "
        "special survey. The command 'keelwatch stability check' runs them against the results stored "
        "in the model, within that requirement's tolerances.",
    )
    found = check_model(model)
    for name, retest in found.tests.items():
        test = model.tests[name]
        flood = f", with {', '.join(test.flood)} flooded" if test.flood else ""
        verdict = "holds" if retest.passed else "DIFFERS"
        subheading(
            document, f"Test {name} ({test.condition.name}{flood}): {verdict}", 18 * len(retest.comparisons)
        )
        table(document, comparison_rows(retest), "<>>><")
    remarks(document, found.doubts)
