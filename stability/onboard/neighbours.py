"""The compartments beside a flood. The blow that holed one may have holed the next, unseen as yet."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ...config.errors import BadInput
from ...config.systems.stability.request import DRY_M, Request
from ..model import Condition, Model
from ..shapes import shapes_of
from .flooded import Flooded
from .flow import Floods, run
from .holes import UNMEASURED, Holes
from .judging import Judge
from .vessel import vessel_for
from .ways import links_of, reached_from


@dataclass(frozen=True)
class SecondHoles:
    """The neighbours in each of which one more hole would lose her."""

    awaited: list[str]
    """It is too soon for a sensor to have shown it, or the gauge is wet and not yet known to be steady."""
    unwatched: list[str]
    """They have no gauge, and a slow flood may take hours to reach a float."""
    is_in_doubt: bool
    """Whether she may not be called safe."""


def blind_neighbours(model: Model, request: Request, sources: Collection[str]) -> list[str]:
    """Those whose sensors have failed."""
    lost = [name for name, level in request.levels.items() if level.by == "lost"]
    return _beside(model, lost, sources)


def second_holes(
    ship: Flooded, condition: Condition, request: Request, holes: Holes, flood: Floods, doors: Collection[str]
) -> SecondHoles:
    """`flood` is the likely one, with those doors open."""
    model, levels = ship.model, request.levels
    alarmed = {name for name, level in levels.items() if level.alarmed}
    if request.drill or not (alarmed or request.breaches):
        return SecondHoles([], [], False)
    sources = {*holes.holes, *holes.leaking} or alarmed
    # One that was seen dry, and lies behind a door at which the water stands, took its water from there.
    wet_links = [link for link, is_wet in zip(ship.ways.links, holes.is_wet, strict=True) if is_wet]
    sound = request.findings.sound if request.findings else ()
    explained = {*holes.fed, *holes.cut_off, *reached_from(sources, wet_links).intersection(sound)}

    def is_doubted(name: str) -> bool:
        if not (level := levels.get(name)):
            return not model.compartments[name].table  # a table does not say what it lies beside
        if level.by == "switch":
            return True
        is_stirring = level.by == "gauge" and level.level_m > DRY_M and not level.is_steady
        return request.is_young or (is_stirring and not level.ballast and name not in explained)

    doubted = _beside(model, [name for name in model.compartments if is_doubted(name)], sources)
    try:
        fatal = _fatal(ship, condition, flood, doors, doubted) if doubted else []
    except BadInput:  # the model says too little of one of them to clear it
        fatal = doubted
    gauged = {name for name, level in levels.items() if level.by == "gauge"}
    awaited, unwatched = [name for name in fatal if name in gauged], [n for n in fatal if n not in gauged]
    # The draughts and heel can show a second hole only if the water from the first is gauged.
    is_hidden = request.is_young or (not sources <= gauged and model.ship.kind.endswith("passenger"))
    return SecondHoles(awaited, unwatched, bool(awaited or (unwatched and is_hidden)))


def _beside(model: Model, names: list[str], sources: Collection[str]) -> list[str]:
    def touches(first: str, second: str) -> bool:
        if model.compartments[first].table or model.compartments[second].table:
            return True
        (low, high), (other_low, other_high) = map(shapes_of(model).span_m, (first, second))
        return bool((np.minimum(high, other_high) - np.maximum(low, other_low)).min() > -0.1)

    return [name for name in names if name not in sources and any(touches(name, each) for each in sources)]


def _fatal(
    known: Flooded, condition: Condition, flood: Floods, doors: Collection[str], doubted: list[str]
) -> list[str]:
    """The flood is run once for each, with a hole there as large as the largest that is known."""
    model, count = known.model, len(doubted)
    reached = {*known.rooms.names, *reached_from(doubted, links_of(model, list(doors)))}
    names = [name for name in model.compartments if name in reached]
    ship, columns = vessel_for(model, condition, names), [names.index(name) for name in known.rooms.names]
    volumes_m3 = np.tile(ship.liquid_m3, (count, 1))
    areas_m2, heights_m, gains_m3_per_s = np.zeros((3, count, len(names)))
    volumes_m3[:, columns], areas_m2[:, columns] = flood.volumes_m3, flood.hole_m2
    gains_m3_per_s[:, columns] = flood.gain_m3_per_s
    areas_m2[range(count), [names.index(name) for name in doubted]] = max(areas_m2.max(), UNMEASURED.area_m2)
    ways = (np.tile(each, (count, 1)) for each in (ship.ways.open_links(doors), ship.ways.open_vents(doors)))
    floods, start = Floods(volumes_m3, areas_m2, heights_m, gains_m3_per_s, *ways), ship.pose(volumes_m3[:1])
    if not start.afloat[0]:
        return doubted
    judge = Judge(ship, floods, run(ship, floods, start[[0] * count], stride=2), 0.0, {})
    return [name for row, name in enumerate(doubted) if judge.fate(row).verdict in ("lost", "unknown")]
