"""Gives the flooding ship that a model can describe."""

from collections.abc import Sequence

from ..model import Condition, Model
from .flooded import Flooded
from .on_hull import FloodedHull
from .on_tables import FloodedTables


def vessel_for(model: Model, condition: Condition, rooms: Sequence[str]) -> Flooded:
    return (FloodedTables if model.mesh is None else FloodedHull)(model, condition, rooms)
