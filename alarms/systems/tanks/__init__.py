"""Tanks with a gauge and a sounding table."""

from collections.abc import Iterator

from ....config.ship import Ship
from ....config.systems.tanks import Tank
from ...engine.orders import Order, Quantity, Text
from ...engine.system import System
from ...figures import Figure, Metric
from ...phrases import Facts, figures_in
from .draw import Draw
from .watch import TankWatch

__all__ = ["SYSTEM", "Draw", "TankWatch"]


def _figures(ship: Ship, tank: Tank) -> Iterator[Figure]:
    if marks := {mark.title(): percent for mark, percent in tank.marks_percent.items()}:
        yield Figure("full_percent", "Full", "%", 1, limits=marks, full=100.0, bad="above")
    full_m3 = tank.capacity_m3
    yield Figure(
        "volume_m3",
        "Volume",
        "m³",
        1,
        coarse=True,
        limits={"Full": full_m3},
        full=full_m3,
        trend=True,
        ashore=True,
    )
    yield Figure("unaccounted_m3", "Unaccounted for", "m³", 1, quiet=True)


def _in_words(data: Facts) -> str:
    return f"{''.join(figures_in(data, volume_m3='m3')) or 'volume not known'}, {data['reason']}"


_TRANSFER = Order[TankWatch](
    verb="transfer",
    words=(Quantity("volume_m3", "M3", "Volume taken out, m³"), Text("remark", "Where it went")),
    act=lambda tank, given: tank.transfer(given["volume_m3"]),
    title="Transfer",
    about="Accounts for what left the tank other than overboard, such as sludge landed ashore.",
    name_key="tank",
    offered=lambda tank: tank.is_accounted_for,
    seldom=True,
)

SYSTEM = System[Tank, TankWatch](
    title="Tanks",
    noun="tank",
    watch=TankWatch,
    alerts={
        "unaccounted": (10501, "TANK LOSS"),
        "fault": (10502, "TANK GAUGE BAD"),
        "frozen": (10503, "TANK GAUGE HUNG"),
        "high": (10504, "TANK HIGH LEVEL"),
        "overfill": (10505, "TANK OVERFILL"),
    },
    figures=_figures,
    orders=(_TRANSFER,),
    records={"tank": _in_words},
    metrics=(Metric("tank_volume_cubic_meters", "tank", "volume_m3", "The tank's contents."),),
)
