"""The ship as she is really loaded. Reading and floating her is dear, so each is done once."""

from collections.abc import Collection, Mapping
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np
from msgspec.structs import replace

from ....config.errors import BadInput
from ....config.systems.stability.table import Stability
from ....stability import tanks
from ....stability.afloat import Afloat
from ....stability.damaged.single import damage
from ....stability.flotation import Floating, Load
from ....stability.free_surface import as_weights
from ....stability.geometry import Floats
from ....stability.intact.verdict import Intact, judge_intact
from ....stability.model import Condition, Fill, Model
from ....stability.reading.condition_file import load_condition
from ....stability.reading.model_file import load_model
from ....stability.shapes import Shapes, shapes_of

MOST_BREACHES = 8


class Loaded:
    """What needs her hull raises BadInput if she has none, or cannot float."""

    def __init__(self, model: Model, condition: Condition) -> None:
        self.model, self.condition = model, condition

    @cached_property
    def shapes(self) -> Shapes:
        self.model.need_hull("A simulated flood")
        return shapes_of(self.model)

    @cached_property
    def at_rest(self) -> tuple[Load, Floating]:
        self.model.need_hull("A simulated flood")
        afloat = Afloat(self.model, as_weights(self.model, self.condition))
        if (floating := afloat.equilibrium()) is None:
            raise BadInput(f"Loaded as in {self.condition.name!r}, she capsizes with no hole in her.")
        return afloat.load, floating

    @cached_property
    def corners_m(self) -> dict[str, Floats]:
        return {name: self.shapes.mesh(name).reshape(-1, 3) for name in self.shapes.index}

    @cached_property
    def feet_m(self) -> dict[str, Floats]:
        return {name: self.shapes.gauge_m(name) for name in self.shapes.index}

    @cached_property
    def spans_m(self) -> dict[str, tuple[Floats, Floats]]:
        return {name: self.shapes.span_m(name) for name in self.shapes.index}

    @cached_property
    def intact(self) -> Intact:
        return judge_intact(self.model, self.condition)

    @property
    def fatal(self) -> list[str]:
        """The fewest of her largest compartments whose flooding she does not survive, if any will do."""
        names = sorted(self.shapes.index, key=self.shapes.capacity_m3, reverse=True)[:MOST_BREACHES]
        floods = (names[:count] for count in range(1, len(names) + 1))
        return next(
            (each for each in floods if damage(self.model, self.condition, each, heels_deg=[0]).s == 0), []
        )

    @property
    def waterline(self) -> tuple[float, float, float]:
        """Her draughts aft and fore, and her heel. Her booklet's tables are enough for these."""
        intact = self.intact
        return intact.draught_aft_m, intact.draught_fore_m, intact.heel_deg or 0.0

    def gauge_m(self, name: str) -> float:
        """As if she were upright, on an even keel."""
        fill = self.condition.fills.get(name)
        if fill is None or fill.solid:
            return 0.0
        return float(np.nan_to_num(tanks.sounding(self.model, name, fill.volume_m3).level_m))

    def swing_m(self, name: str, roll_deg: float) -> float:
        return 0.0


def loaded(
    entry: Stability, condition_file: Path, contents_m3: Mapping[str, float], dry: Collection[str] = ()
) -> Loaded:
    """Tanks and spaces that have a model of their own hold what that says, whatever liquid the file gives."""
    changed_ns = condition_file.stat().st_mtime_ns if condition_file.is_file() else 0
    model = _model(entry.model, entry.model_digest)
    return _loaded(model, condition_file, changed_ns, tuple(contents_m3.items()), tuple(dry))


@lru_cache(maxsize=4)
def _model(path: Path, digest: str) -> Model:
    return load_model(path)


@lru_cache(maxsize=32)
def _loaded(
    model: Model,
    path: Path,
    changed_ns: int,
    contents_m3: tuple[tuple[str, float], ...],
    dry: tuple[str, ...],
) -> Loaded:
    condition = load_condition(path, model)
    fills = {name: fill for name, fill in condition.fills.items() if fill.solid or name not in dry}
    for name, volume_m3 in contents_m3:
        density = fills[name].density if name in fills else condition.sea_density
        fills[name] = Fill(volume_m3=min(volume_m3, tanks.capacity_m3(model, name)), density=density)
    return Loaded(model, replace(condition, fills=fills))
