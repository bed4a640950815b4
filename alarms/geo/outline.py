"""Whether a position lies in a polygon. Plain Python, as shapely would cost the daemon 19 MiB."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from ...config.ship import Ring
from ..position import Position

_EDGES_IN_STRETCH = 64


class Polygon:
    """An outline and its holes, in either winding. Its edges are straight in longitude and latitude."""

    def __init__(self, rings: Iterable[Ring]) -> None:
        # A look-up skips the stretches that do not reach its latitude, so a traced coast stays quick.
        self._stretches = [
            (min(lat for _, lat in stretch), max(lat for _, lat in stretch), stretch)
            for ring in rings
            for stretch in _stretches(ring)
        ]
        self._south = min(south for south, _, _ in self._stretches)
        self._north = max(north for _, north, _ in self._stretches)
        self._west = min(lon for _, _, stretch in self._stretches for lon, _ in stretch)
        self._east = max(lon for _, _, stretch in self._stretches for lon, _ in stretch)

    def covers(self, position: Position) -> bool:
        """The boundary counts as inside, and 180°E is 180°W."""
        if not self._south <= position.lat <= self._north:
            return False
        if abs(position.lon) == 180:
            return self._encloses(180, position.lat) or self._encloses(-180, position.lat)
        return self._west <= position.lon <= self._east and self._encloses(position.lon, position.lat)

    def _encloses(self, lon: float, lat: float) -> bool:
        """From inside, a line due east crosses an odd number of edges."""
        inside = False
        for south, north, stretch in self._stretches:
            if not south <= lat <= north:
                continue
            for (lon1, lat1), (lon2, lat2) in pairwise(stretch):
                if (lat1 < lat and lat2 < lat) or (lat1 > lat and lat2 > lat):
                    continue
                side = (lon2 - lon1) * (lat - lat1) - (lon - lon1) * (lat2 - lat1)
                if side == 0 and min(lon1, lon2) <= lon <= max(lon1, lon2):
                    return True
                if (lat1 > lat) != (lat2 > lat) and (side > 0) == (lat2 > lat1):
                    inside = not inside
        return inside


def _stretches(ring: Ring) -> Iterator[Ring]:
    for first in range(0, len(ring) - 1, _EDGES_IN_STRETCH):
        yield ring[first : first + _EDGES_IN_STRETCH + 1]
