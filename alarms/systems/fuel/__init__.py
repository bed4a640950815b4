"""The fuel changeover: `watch.py` has the rules, `mixing.py` the sums, and `lookout.py` the look ahead."""

from collections.abc import Iterator

from ....config.ship import Ship
from ....config.systems.fuel import Fuel
from ...engine.orders import Choice, Order, Quantity
from ...engine.system import System
from ...figures import Figure, switch
from ...phrases import Facts
from ..emission_waters import WATERS_RECORDS
from .watch import FuelWatch

BUNKER = Order[FuelWatch](
    verb="bunker",
    words=(
        Choice("fuel", ("high", "low"), "Which fuel"),
        Quantity("percent", "PERCENT", "Sulphur, % by mass", signed=True),
    ),
    act=FuelWatch.bunker,
    title="Enter a bunker note",
    about="Enter it when the new fuel is taken into use. It counts from now on.",
    name_key="fuel_system",
    plausible=lambda ship: {"percent": (0.0, 3.5)},
)


def _figures(ship: Ship, fuel: Fuel) -> Iterator[Figure]:
    yield Figure(
        "sulphur_percent",
        "Sulphur at the engine",
        "%",
        2,
        limit_field="limit_percent",
        limits_when={"is_scrubbed": False},
        bad="above",
        trend=True,
        ashore=True,
    )
    yield Figure("inside", "She is in", quiet=True)
    yield Figure("is_scrubbed", "Scrubber", words=switch("working", "not working"), quiet=True)
    yield Figure("low_sulphur", "Valve", words=switch("low sulphur", "high sulphur"), ashore=True)
    yield Figure("changeover_h", "Changeover takes", "h", 1, quiet=True)
    yield Figure("boundary_in_h", "Boundary in", "h", 1, quiet=True, because="next_area")
    yield Figure("next_area", "Ahead", quiet=True)
    yield Figure("flow_m3_per_h", "Burning", "m³/h", 2, signal=fuel.flow)
    yield Figure("high_percent", "High-sulphur fuel", "%", 2)
    yield Figure("low_percent", "Low-sulphur fuel", "%", 2)


def _changeover(data: Facts) -> str:
    what = "to low-sulphur fuel complete" if data["event"] == "complete" else "from low-sulphur fuel begun"
    inside = "".join(f", in {title}" for title in data["areas"])
    tanks = (
        f"{name} {'not known' if m3 is None else f'{m3:.1f} m3'}" for name, m3 in data["tanks_m3"].items()
    )
    return "; ".join([f"changeover {what}{inside}", *tanks])


SYSTEM = System[Fuel, FuelWatch](
    title="Fuel systems",
    noun="fuel system",
    watch=FuelWatch,
    alerts={
        "sulphur": (11601, "FUEL SULPHUR"),
        "change_now": (11602, "CHANGE FUEL NOW"),
        "fault": (11603, "FUEL FAULT"),
    },
    figures=_figures,
    orders=(BUNKER,),
    records={"changeover": _changeover, **WATERS_RECORDS},
)
