"""`[nls.NAME]`: the underwater outlet for tank washings that hold noxious liquid substances."""

from collections.abc import Iterator
from typing import ClassVar

from ..doubts.doubt import Doubt
from ..doubts.readings import out_of_reach
from ..reading.document import Section
from ..reading.names import Names
from ..reading.values import positive
from ..ship import Ship
from .outlets import PumpedOutlet, outlet_doubts, read_pumped, stop_in_words
from .table import Table

# MARPOL II/13.2.1
MIN_SPEED_KN = 7.0
MIN_LAND_NM = 12.0
MIN_DEPTH_M = 25.0


class Nls(PumpedOutlet, frozen=True, kw_only=True):
    outlet_m3_per_h: float
    """The most for which the outlet was designed."""

    READS_DEPTH: ClassVar[bool] = True
    TANK_KINDS: ClassVar[tuple[str, ...]] = ("slop", "cargo")

    @property
    def offing_nm(self) -> float:
        return MIN_LAND_NM + self.margin_nm

    def needed_kn(self, ship: Ship) -> float:
        return max(MIN_SPEED_KN, ship.navigation.en_route_kn)


def _read(name: str, section: Section, names: Names) -> Nls | None:
    keys = {"outlet_m3_per_h": positive(10_000, "more than any underwater outlet takes")}
    values = read_pumped(name, section, names, Nls, keys)
    section.require(outlet_m3_per_h="the outlet's design rate, from the Procedures and Arrangements Manual")
    return Nls(**values) if section.is_sound else None


def _limits(ship: Ship, nls: Nls) -> Iterator[str]:
    yield f"only at {nls.needed_kn(ship):g} kn or more, {nls.offing_nm:g} nm or more from land"
    yield f"only in {MIN_DEPTH_M:g} m of water or more, outside polar waters, and with a residue entered"
    if nls.flow:
        yield f"trips above {nls.outlet_m3_per_h:g} m3/h"
    yield from stop_in_words(nls)


def _doubts(ship: Ship, nls: Nls) -> Iterator[Doubt]:
    yield from outlet_doubts(ship, nls)
    yield from out_of_reach(ship, "flow", nls.flow, "m3/h", nls.outlet_m3_per_h)
    if not nls.flow:
        yield Doubt("flow", "missing", "is missing, so the rate of discharge is not watched. Name a meter.")


TABLE = Table(title="Noxious liquids", shape=Nls, read=_read, limits=_limits, doubts=_doubts)
