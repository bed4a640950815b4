"""The ship as she floats and floods. `flood.py` is the physics, and `trial.py` judges the forecast by it."""

from pathlib import Path

from ....config.errors import BadInput
from ....config.ship import Ship
from ....config.systems.ingress import Space
from ....config.systems.stability.table import Stability
from ....config.systems.tanks import Tank
from ...physics.model import Surroundings
from ...values import Reader, number
from ...voyages.deck import Deck, Story
from ..ingress.physics import SpaceModel
from ..system import Quiet, System
from ..tanks import TankModel
from .holes import HOLE_KEYS
from .physics import StabilityModel
from .survey import StabilityTests


def _as_loaded(ship: Ship, entry: Stability, so_far: Quiet) -> Quiet:
    """A model that cannot be read or floated gives nothing: that is the daemon's to tell of."""
    around = Surroundings()
    around.models |= {space.name: SpaceModel(space, around) for space in ship.of(Space).values()}
    for tank in ship.of(Tank).values():
        around.models[tank.name] = model = TankModel(tank, around)
        model.adopt(tank.level, so_far[tank.level])
    try:
        return StabilityModel(entry, around).measures()
    except BadInput:
        return {}


def _names(entry: Stability) -> dict[str, Reader]:
    """Whatever the physics could not do is refused while the scenario is read."""

    def checked(reader: Reader, compartment: str = "") -> Reader:
        def read(text: str) -> object:
            value = reader(text)
            if refusal := _refusal(entry, entry.condition, compartment):
                raise ValueError(refusal)
            return value

        return read

    def read_loading(text: str) -> str:
        if refusal := _refusal(entry, entry.model.parent / text):
            raise ValueError(refusal)
        return text

    return {
        f"{entry.name}.loading": read_loading,
        f"{entry.name}.roll_deg": checked(number(0, 45)),
        **{
            f"{name}.{key}": checked(HOLE_KEYS[key], name) for name in entry.compartments for key in HOLE_KEYS
        },
    }


def _refusal(entry: Stability, condition: Path, holed: str = "") -> str:
    from .loaded import loaded

    try:
        ship = loaded(entry, condition, {})
        _ = ship.at_rest if holed or ship.model.mesh is not None else ship.waterline
    except BadInput as error:
        return error.problems[0]
    if holed and holed not in ship.shapes.index:
        return f"{holed} has only a capacity table. Give it a shape, to make a hole in it."
    return ""


def _rolling(deck: Deck, entry: Stability) -> Story:
    while any(entry.signals()) and not _refusal(entry, entry.condition):
        yield deck.some(600, 6000)
        yield from deck.spell(f"{entry.name}.roll_deg", deck.some(2, 20), 0, deck.some(200, 900))


SYSTEM = System[Stability](
    quiet=_as_loaded,
    model=StabilityModel,
    names=_names,
    tests=StabilityTests,
    routine=[_rolling],
    is_dear=True,
)
