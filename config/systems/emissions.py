"""What the tables of MARPOL Annex VI have in common."""

from collections.abc import Iterator

from ..doubts.doubt import Doubt
from ..ship import Ship

WORLD_SULPHUR_PERCENT = 0.50  # MARPOL VI/14.1
AREA_SULPHUR_PERCENT = 0.10  # MARPOL VI/14.4


def unplaced(ship: Ship) -> Iterator[Doubt]:
    if not ship.navigation.sources:
        text = "is missing, so no emission control area is ever seen. Name an NMEA link."
        yield Doubt("sources", "no-emission-areas", text, blinds=True, at="navigation")
