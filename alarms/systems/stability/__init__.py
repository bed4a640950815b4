"""Stability on board: the IS Code's criteria, the load line, and the forecast of SOLAS II-1/8-1."""

from collections.abc import Iterator, Mapping
from typing import Any

from ....config.ship import Ship
from ....config.systems.stability.answer import SAFE
from ....config.systems.stability.table import MEASURES, Stability
from ...engine.orders import Choice, Order, Quantity, Text
from ...engine.system import System
from ...engine.work import Worker
from ...figures import Figure, Headline
from ...phrases import Facts
from .report import StabilityStatus, in_words
from .rules import failed
from .sensors import level_signals
from .watch import StabilityWatch

__all__ = ["SYSTEM", "StabilityWatch"]

_COMPUTER = "keelwatch.stability.onboard.computer"
_VERDICTS = {
    "lost": "she will be lost",
    "marginal": "she is not safe",
    "unknown": "she may not survive",
    "survives": "she survives",
    "held": "the water is held",
}
_SCOPE = (
    "Not an approved loading instrument. Grain, liquefaction, icing and the strength of bulkheads "
    "are not assessed."
)


def _drawn(ship: Ship, entry: Stability) -> Facts:
    gauged = [name for name, signal in level_signals(ship, entry).items() if signal]
    return {"gauged": gauged, "doors": entry.doors, "scope": _SCOPE}


def _headline(status: StabilityStatus) -> Headline | None:
    if not (status.verdict and status.forecast):
        return None
    tone = "bad" if status.verdict == "lost" else "good" if status.verdict in SAFE else "doubtful"
    title = f"{'as she is, ' * bool(status.shut)}{_VERDICTS[status.verdict]}".capitalize()
    return Headline(title, status.forecast, tone, status.drill, _SCOPE)


def _figures(ship: Ship, entry: Stability) -> Iterator[Figure]:
    yield Figure("drill", "Drill", words={"true": "THIS IS A DRILL"}, quiet=True, ashore=True)
    yield Figure("verdict", "Verdict", words=_VERDICTS, quiet=True, ashore=True)
    yield Figure("forecast", "Forecast", quiet=True)
    yield Figure("lost_in_s", "Lost in", "s", quiet=True)
    yield Figure("settles_in_s", "Settles in", "s", quiet=True)
    yield Figure("breaches", "Said to be breached", quiet=True)
    yield Figure("criteria", "Intact criteria", ashore=True)
    yield Figure("failed", "Failed", quiet=True)
    yield Figure("gm_m", "GM", "m", 2, trend=True, ashore=True)
    yield Figure(
        "draught_mid_m", "Draught amidships", "m", 2, limit_field="load_line_m", bad="above", trend=True
    )
    yield Figure("draught_aft_m", "Draught aft", "m", 2)
    yield Figure("draught_fore_m", "Draught forward", "m", 2)
    yield Figure("heel_deg", "Heel to starboard", "°", 1, trend=True)
    for key, figure in MEASURES.items():
        if getattr(entry, key):
            unit, digits = ("°", 1) if key == "heel" else ("m", 2)
            yield Figure(
                f"measured_{figure}", f"{key.replace('_', ' ').capitalize()}, by sensor", unit, digits
            )
    yield Figure("displacement_t", "Displacement", "t")
    yield Figure("sea_density", "Water density", "t/m³", 3)
    yield Figure("condition", "Condition")


def _summary(monitors: Mapping[str, StabilityWatch]) -> Facts:
    [answer] = (each.detail() for each in monitors.values())
    return {"criteria_failed": list(failed(answer.result)) if answer and answer.result else ["not known"]}


def _load(watch: StabilityWatch, given: Facts) -> None:
    centre_m = (given["x_m"], given["y_m"], given["z_m"]) if "x_m" in given else None
    watch.desk.load(given["weight"], given["mass_t"], centre_m)
    watch.entered("load")


def _condition(watch: StabilityWatch, given: Facts) -> None:
    given["condition"] = watch.desk.condition(given.pop("condition")).name
    watch.entered("condition")


def _season(watch: StabilityWatch, given: Facts) -> None:
    watch.desk.season(given["mark"])
    watch.entered("season")


def _dock_water(watch: StabilityWatch, given: Facts) -> None:
    watch.desk.dock_water(given["sea_density"])
    watch.entered("dock water")


def _breach(watch: StabilityWatch, given: Facts) -> None:
    watch.breach(given["compartment"], given["state"] == "on")
    given["drill"] = watch.desk.drill


def _order(verb: str, title: str, about: str, **rest: Any) -> Order[StabilityWatch]:
    return Order(verb=verb, title=title, about=about, **{"named": False, "seldom": True, **rest})


_WEIGHT = (
    Text("weight", "Weight or compartment", "NAME", one_word=True),
    Quantity("mass_t", "MASS_T", "Mass now, t", signed=True),
)
_CENTRE = (
    Quantity("x_m", "X", "Forward of the aft perpendicular, m", signed=True),
    Quantity("y_m", "Y", "To port, m", signed=True),
    Quantity("z_m", "Z", "Above the keel, m", signed=True),
)

_ORDERS = (
    _order(
        "load", "Change a weight", "It stays where it is. A mass of 0 removes it.", words=_WEIGHT, act=_load
    ),
    _order(
        "load", "Add a weight", "It replaces any weight of that name.", words=(*_WEIGHT, *_CENTRE), act=_load
    ),
    _order(
        "condition",
        "Condition",
        "It replaces all her weights and fills.",
        words=(Text("condition", "Condition", "FILE"),),
        reader=f"{_COMPUTER}:condition_in",
        act=_condition,
        offered=lambda entry: False,
    ),
    _order(
        "season",
        "Season",
        "Sets the load line that is in force.",
        words=(Choice("mark", ("summer", "winter", "tropical")),),
        act=_season,
    ),
    _order(
        "season",
        "Other mark",
        "Sets the load line that is in force, by its moulded draught.",
        words=(Quantity("mark", "DRAUGHT_M", "Draught, m"),),
        act=_season,
    ),
    _order(
        "dock_water",
        "Dock water",
        "Sets the density of the water that she floats in. The sea's is 1.025.",
        words=(Quantity("sea_density", "T_PER_M3", "Density, t/m³"),),
        act=_dock_water,
    ),
    _order(
        "breach",
        "Breach",
        "Says that a compartment is open to the sea, which starts the forecast.",
        words=(
            Text("compartment", "Compartment", "COMPARTMENT", one_word=True),
            Choice("state", ("on", "off")),
        ),
        act=_breach,
        seldom=False,
    ),
    _order(
        "drill",
        "Drill",
        "In a drill, each breach and its forecast are marked as one. A real level alarm ends it.",
        words=(Choice("state", ("on", "off")),),
        act=lambda watch, given: watch.drill(given["state"] == "on"),
    ),
)

SYSTEM = System[Stability, StabilityWatch](
    title="Stability",
    noun="stability",
    watch=StabilityWatch,
    worker=Worker(answer=f"{_COMPUTER}:answer", check=f"{_COMPUTER}:check"),
    alerts={
        "danger": (12101, "SHIP IN DANGER"),
        "criteria": (12102, "STABILITY LOW"),
        "overloaded": (12103, "OVERLOADED"),
        "not_ready": (12104, "NOT FIT TO SAIL"),
        "disagree": (12105, "DRAUGHT DIFFERS"),
        "fault": (12106, "STABILITY FAULT"),
    },
    figures=_figures,
    orders=_ORDERS,
    records={"stability": in_words},
    drawn=_drawn,
    headline=_headline,
    summary=_summary,
)
