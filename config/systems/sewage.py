"""`[sewage.NAME]`: an outlet for sewage, from a holding tank or a treatment plant."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from ..doubts.doubt import Doubt
from ..reading.document import Section
from ..reading.names import Names
from ..reading.values import one_of
from ..ship import Ship
from .outlets import PumpedOutlet, outlet_doubts, read_pumped, stop_in_words
from .table import Table

TREATMENTS = ("none", "disinfected", "plant", "plant-nutrients")
MIN_LAND_NM = {"none": 12.0, "disinfected": 3.0}  # MARPOL IV/11.1.1
MIN_SPEED_KN = 4.0  # MARPOL IV/11.1.1
RATE_FACTOR = 0.00926  # MEPC.157(55) 3.1: m3/h for each knot and each square metre of draught by breadth
MOST_PASSENGERS_OF_A_CARGO_SHIP = 12  # MARPOL IV/1


class Sewage(PumpedOutlet, frozen=True, kw_only=True):
    treatment: Literal["none", "disinfected", "plant", "plant-nutrients"]

    TANK_KINDS: ClassVar[tuple[str, ...]] = ("sewage",)

    @property
    def is_plant(self) -> bool:
        return self.treatment not in MIN_LAND_NM

    @property
    def offing_nm(self) -> float | None:
        """The ship must be further than this from land."""
        return None if self.is_plant else MIN_LAND_NM[self.treatment] + self.margin_nm

    @property
    def has_rate(self) -> bool:
        return self.treatment == "none" and self.flow is not None

    def needed_kn(self, ship: Ship) -> float:
        return 0.0 if self.is_plant else max(MIN_SPEED_KN, ship.navigation.en_route_kn)

    def is_barred_from_the_baltic(self, ship: Ship) -> bool:
        """MARPOL IV/11.3."""
        is_passenger_ship = (ship.passengers or 0) > MOST_PASSENGERS_OF_A_CARGO_SHIP
        return is_passenger_ship and self.treatment != "plant-nutrients"

    def needs_position(self, ship: Ship) -> bool:
        has_zone = any("sewage" in zone.bans for zone in ship.navigation.zones)
        return not self.is_plant or has_zone or self.is_barred_from_the_baltic(ship)


def m3_per_nm(ship: Ship) -> float:
    """Of untreated sewage. Times the speed, it is the rate allowed."""
    return RATE_FACTOR * (ship.draught_m or 0.0) * (ship.breadth_m or 0.0)


def _read(name: str, section: Section, names: Names) -> Sewage | None:
    values = read_pumped(name, section, names, Sewage, {"treatment": one_of(*TREATMENTS)})
    section.require(treatment=f"one of {', '.join(TREATMENTS)}")
    if values.get("treatment") == "none" and "flow" in values:
        names.require_of_ship(
            breadth_m="the breadth in metres, on which the rate of untreated sewage depends",
            draught_m="the least draught at sea in metres, on which the rate of untreated sewage depends",
        )
    return Sewage(**values) if section.is_sound else None


def _limits(ship: Ship, sewage: Sewage) -> Iterator[str]:
    if sewage.is_plant:
        yield "a treatment plant: at any speed and distance from land, and its faults only alarm"
    else:
        yield f"only at {sewage.needed_kn(ship):g} kn or more, over {sewage.offing_nm:g} nm from land"
        yield "not in polar waters"
    if sewage.is_barred_from_the_baltic(ship):
        yield f"not in the Baltic Sea, as the ship carries {ship.passengers} passengers"
    if sewage.has_rate:
        yield f"at most {m3_per_nm(ship):.3g} m3/h for each knot: {12 * m3_per_nm(ship):.1f} m3/h at 12 kn"
    yield from stop_in_words(sewage)


def _doubts(ship: Ship, sewage: Sewage) -> Iterator[Doubt]:
    yield from outlet_doubts(ship, sewage)
    if sewage.treatment == "none" and not sewage.flow:
        yield Doubt("flow", "missing", "is missing, so the rate of discharge is not watched. Name a meter.")


TABLE = Table(title="Sewage", shape=Sewage, read=_read, limits=_limits, doubts=_doubts)
