"""From what the operators have entered, and what the tank gauges read, to a condition."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
from msgspec import to_builtins
from msgspec.structs import replace

from ...config.errors import BadInput
from ...config.reading.values import Wrong
from ...config.systems.stability import loading as plain
from ...config.systems.stability.loading import Entries, Loading
from ...config.systems.stability.request import Level
from .. import tanks
from ..model import SEA_DENSITY, Condition, Fill, Model, Weight
from ..reading.bounds import misplaced
from ..reading.condition_file import load_condition
from ..reading.fills import fill_of
from .rooms import Rooms
from .vessel import vessel_for

SEASON_SHARE = {"summer": 0.0, "winter": -1 / 48, "tropical": 1 / 48}  # of the summer draught: ICLL 40
_DENSITY_BY_USE = {"fuel": 0.95, "lubricant": 0.9, "fresh-water": 1.0}


def read_loading(path: Path, model: Model) -> Loading:
    return loading_of(model, load_condition(path, model))


def loading_of(model: Model, condition: Condition) -> Loading:
    causes = misplaced(model, [each.centre_m for each in condition.weights.values()])
    weights = {
        name: plain.Weight(
            each.mass_t, each.centre_m, each.x_m, condition.free_surface_tm.get(name, 0.0), bool(is_outboard)
        )
        for (name, each), is_outboard in zip(condition.weights.items(), causes, strict=True)
    }
    fills = {
        name: plain.Fill(volume_m3=round(each.volume_m3, 3), density=round(each.density, 6), solid=each.solid)
        for name, each in condition.fills.items()
    }
    return Loading(
        name=condition.name[:200],
        sea_density=None if condition.sea_density == SEA_DENSITY else condition.sea_density,
        mark_draught_m=condition.mark_draught_m,
        free_surface=condition.free_surface,
        weights=weights,
        fills=fills,
    )


def entered_condition(model: Model, loading: Loading, entries: Entries) -> Condition:
    """Raises `BadInput` for an entry that cannot be."""
    weights = {
        name: Weight(mass_t=w.mass_t, centre_m=w.centre_m, x_m=w.x_m) for name, w in loading.weights.items()
    }
    fills = {name: _fill(model, name, each) for name, each in loading.fills.items()}
    for name, (mass_t, centre_m) in entries.loads.items():
        _load(model, weights, fills, name, mass_t, centre_m)
    causes = misplaced(model, [each.centre_m for each in weights.values()], roughly=True)
    if problems := [
        f"The weight {name}: {cause}" for name, cause in zip(weights, causes, strict=True) if cause
    ]:
        raise BadInput(*problems)
    mark = entries.mark or loading.mark_draught_m
    return Condition(
        name=loading.name,
        sea_density=entries.sea_density or loading.sea_density or SEA_DENSITY,
        mark_draught_m=model.ship.summer_draught_m * (1 + SEASON_SHARE[mark])
        if isinstance(mark, str)
        else mark,
        free_surface=loading.free_surface,
        # A fill that is held still becomes a weight under its compartment's name.
        weights={f"{name} (weight)" if name in fills else name: each for name, each in weights.items()},
        fills=fills,
        free_surface_tm={
            name: each.free_surface_tm
            for name, each in loading.weights.items()
            if each.free_surface_tm and name in weights
        },
    )


def with_gauges(model: Model, condition: Condition, levels_m: Mapping[str, float]) -> Condition:
    """A gauge's level gives a volume only once her trim and heel are known, and they depend on it."""
    cargo = {name for name, fill in condition.fills.items() if fill.solid and fill.volume_m3}
    levels_m = {name: level_m for name, level_m in levels_m.items() if name not in cargo}
    if not levels_m:
        return condition
    rooms, levels = Rooms(model, list(levels_m)), np.array([list(levels_m.values())])
    densities = [_density(model, condition, name) for name in rooms.names]

    def filled(up: np.ndarray) -> Condition:
        volumes_m3 = rooms.volumes_at_m3(levels, up)[0].tolist()
        fills = {
            name: Fill(volume_m3=volume_m3, density=density)
            for name, volume_m3, density in zip(rooms.names, volumes_m3, densities, strict=True)
        }
        return replace(condition, fills=condition.fills | fills)

    upright = filled(np.array([[0.0, 0.0, 1.0]]))
    pose = vessel_for(model, upright, []).pose(np.zeros((1, 0)))
    return filled(pose.up) if pose.afloat[0] else upright


def holds_liquid(model: Model, name: str, level: Level) -> bool:
    """Whether what its gauge reads is part of her loading, and no flood."""
    return level.ballast or (model.compartments[name].kind == "tank" and not level.alarmed)


def weight_t_per_m(model: Model, condition: Condition, name: str) -> float:
    """Of its liquid, on average over its height."""
    low_m, high_m = tanks.levels_m(model, name)
    height_m = high_m - low_m if high_m > low_m else 1.0
    return _density(model, condition, name) * tanks.capacity_m3(model, name) / height_m


def _density(model: Model, condition: Condition, name: str) -> float:
    fill = condition.fills.get(name)
    if fill and not fill.solid and (fill.volume_m3 or fill.density != SEA_DENSITY):
        return fill.density
    return _DENSITY_BY_USE.get(model.compartments[name].use, SEA_DENSITY)


def _fill(model: Model, name: str, fill: plain.Fill) -> Fill:
    if name not in model.compartments:
        raise BadInput(f"The loading fills {name}, which is no compartment of the model. Enter it anew.")
    figures = {key: value for key, value in to_builtins(fill).items() if key != "solid"}
    try:
        return fill_of(model, name, figures, fill.solid)
    except Wrong as error:
        raise BadInput(f"The fill of {name} {error}") from None


def _load(
    model: Model,
    weights: dict[str, Weight],
    fills: dict[str, Fill],
    name: str,
    mass_t: float,
    centre_m: plain.Point | None,
) -> None:
    """With no centre, a weight stays where it is, and a compartment keeps its kind of contents."""
    before, fill = weights.pop(name, None), fills.get(name)
    if centre_m or not (before or name in model.compartments):
        fills.pop(name, None)
        if mass_t and not centre_m:
            raise BadInput(f"The weight {name} has no centre. Enter it with X Y Z.")
        if mass_t and centre_m:
            weights[name] = Weight(mass_t=mass_t, centre_m=centre_m)
    elif before:
        weights[name] = replace(before, mass_t=mass_t)
    elif model.compartments[name].kind == "tank" or (fill and fill.volume_m3):
        density = fill.density if fill else _DENSITY_BY_USE.get(model.compartments[name].use, SEA_DENSITY)
        given = plain.Fill(mass_t=mass_t, density=density, solid=bool(fill and fill.solid))
        fills[name] = _fill(model, name, given)
    elif mass_t:
        # Its stowage is unknown, so it is spread through the whole space, where it stands highest.
        capacity_m3 = tanks.capacity_m3(model, name)
        fills[name] = _fill(model, name, plain.Fill(mass_t=mass_t, density=mass_t / capacity_m3, solid=True))
