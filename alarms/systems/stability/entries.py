"""What the operators have entered: her loading, breaches that no sensor sees, and a drill."""

from collections.abc import Collection
from difflib import get_close_matches

import msgspec
from msgspec.structs import replace

from ....config.errors import Refused
from ....config.ship import Ship
from ....config.systems.stability.loading import Entries, Loading, Point, Season
from ....config.systems.stability.table import Stability

MAX_LOADS = 200
DENSITIES = (0.99, 1.05)
DEEPEST_MARK_M = 40.0


class Desk:
    """Each of its orders changes it, or raises `Refused` and changes nothing."""

    def __init__(self, ship: Ship, entry: Stability) -> None:
        self._ship, self._entry = ship, entry
        self.entries = Entries()
        self.breaches: tuple[str, ...] = ()
        self.drill = False
        self.weights: Collection[str] = ()
        """The names in her first condition, once the computer has read it."""

    def load(self, said: str, mass_t: float, centre_m: Point | None = None) -> None:
        entries = self.entries
        if mass_t < 0:
            raise Refused("A mass cannot be negative. Give what is there now, or 0 if it has gone.")
        weights = entries.loading.weights if entries.loading else self.weights
        known = [*entries.loads, *weights, *self._entry.compartments]
        if centre_m:
            self._check_on_board(centre_m)
            name = _among(said, known) or said[:80]
        else:
            name = _find(said, known, "weight or compartment", " For a new weight, give X Y Z too.")
            centre_m = entries.loads.get(name, (0, None))[1]
        loads = entries.loads | {name: (mass_t, centre_m)}
        if not mass_t and name not in weights and name not in self._entry.compartments:
            del loads[name]
        if len(loads) > MAX_LOADS:
            raise Refused(f"{MAX_LOADS} weights have been entered one by one. Enter a whole condition.")
        self.entries = replace(entries, loads=loads)

    def condition(self, content: str) -> Loading:
        """The mark and the water's density stay, unless it gives its own."""
        if not content.startswith("{"):
            raise Refused("A file cannot be read from here. Give it with keelwatch ctl, or use the form.")
        try:
            loading = msgspec.json.decode(content, type=Loading)
        except (msgspec.DecodeError, RecursionError) as error:
            raise Refused(f"That is no loading condition: {str(error)[:200]}.") from None
        for name in loading.fills.keys() - self._entry.compartments:
            raise Refused(f"It fills {name!r}, which is no compartment of the model.")
        for weight in loading.weights.values():
            self._check_on_board(weight.centre_m)
        self.entries = Entries(
            loading=loading,
            mark=None if loading.mark_draught_m else self.entries.mark,
            sea_density=None if loading.sea_density else self.entries.sea_density,
        )
        return loading

    def season(self, mark: Season | float) -> None:
        if isinstance(mark, float) and mark > DEEPEST_MARK_M:
            raise Refused("That is deeper than any ship. Give the mark's draught in metres.")
        self.entries = replace(self.entries, mark=mark)

    def dock_water(self, density: float) -> None:
        """A hydrometer reads in kg/m3, and that is taken too."""
        density = density / 1000 if density > 100 else density
        if not DENSITIES[0] <= density <= DENSITIES[1]:
            raise Refused(
                "Give the water's density in t/m3, from 1.000 for fresh water to 1.025 for the sea."
            )
        self.entries = replace(self.entries, sea_density=density)

    def breach(self, said: str, on: bool) -> None:
        name = _find(said, [*self.breaches, *self._entry.compartments], "compartment")
        self.breaches = tuple(each for each in self.breaches if each != name) + (name,) * on

    def begin_drill(self, is_flooding: bool) -> None:
        if not self.drill and (is_flooding or self.breaches):
            raise Refused("There is a flood, so no drill can begin.")
        self.drill = True

    def end_drill(self) -> None:
        if self.drill:
            self.drill, self.breaches = False, ()

    def _check_on_board(self, centre_m: Point) -> None:
        (x_m, y_m, z_m), length_m = centre_m, self._ship.length_m or 500.0
        if (
            not (-0.2 * length_m <= x_m <= 1.2 * length_m and abs(y_m) <= 1.5 * (self._ship.breadth_m or 80))
            or not 0 <= z_m <= 100
        ):
            raise Refused(
                f"{x_m:g} {y_m:g} {z_m:g} is not on board. In metres, X runs forward from the aft "
                "perpendicular, Y to port and Z up from the keel."
            )


def _among(said: str, names: Collection[str]) -> str | None:
    """A command's words have no spaces, so an underscore stands for one."""
    return next((name for name in names if name.lower().replace(" ", "_") == said.lower()), None)


def _find(said: str, names: Collection[str], what: str, otherwise: str = "") -> str:
    if name := _among(said, names):
        return name
    alike = [each for each in names if each[:2].lower() == said[:2].lower()][:50]
    hint = "".join(f" Did you mean {each}?" for each in get_close_matches(said[:80], alike, n=1))
    raise Refused(f"There is no {what} called {said[:80]!r}.{hint}{otherwise}")
