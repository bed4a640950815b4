"""The world's shoreline as cells of one arc-minute, and the search for the nearest of them.

Along one parallel the nearest cell is the one nearest in longitude, which a bisection finds. Rows are
grouped in bands, each with the columns of all its rows. The same bisection in a band tells how near
its best row could be, so few bands are ever opened, and the others stay packed.

This is plain Python, as numpy alone would take three times the memory that the cells do.
"""

import gzip
import struct
import zlib
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import accumulate, chain, islice
from math import acos, atan2, cos, pi, radians, sin

from ..position import EARTH_RADIUS_NM, Position
from .areas import DATA

SHORELINE_FILE = DATA / "shoreline.gz"
ROWS = 180 * 60 + 1
"""From the South Pole northwards."""
COLUMNS = 360 * 60
"""From Greenwich eastwards."""

_MINUTE_RAD = radians(1 / 60)
_ROWS_IN_BAND = 32
_OPEN_BANDS = 12
_BAND_RAD = _ROWS_IN_BAND * _MINUTE_RAD
_ANTARCTICA_LAT = -75.0

Cells = Sequence[int]
"""In rising order: each cell's column times two, plus one if land lies east of it."""


class Shoreline:
    def __init__(self, bands: Iterable[bytes]) -> None:
        """Each band is its rows, as the file has them."""
        self._packed: list[bytes] = []
        self._bands: list[Cells] = []
        for band in bands:
            self._packed.append(zlib.compress(band, 1))
            self._bands.append(_merged(_rows_of(band)))
        self._rows_in = lru_cache(_OPEN_BANDS)(lambda band: _rows_of(zlib.decompress(self._packed[band])))

    @property
    def rows(self) -> Iterator[Cells]:
        return chain.from_iterable(map(self._rows_in, range(len(self._packed))))

    def cells_at(self, lat: float) -> Cells:
        band, row = divmod(round((lat + 90) * 60), _ROWS_IN_BAND)
        return self._rows_in(band)[row]

    def distance_nm(self, position: Position) -> float:
        """The great-circle distance to the nearest cell."""
        view = _View(position)
        best_rad = pi
        for least_rad, first in sorted(self._bands_in_reach(view)):
            if least_rad >= best_rad:
                break
            for row, cells in enumerate(self._rows_in(first // _ROWS_IN_BAND), first):
                best_rad = min(best_rad, view.angle_rad(cells, row, row))
        return best_rad * EARTH_RADIUS_NM

    def _bands_in_reach(self, view: "_View") -> Iterator[tuple[float, int]]:
        """Each band's least angle and first row, outwards until latitude alone rules out the rest."""
        own = int(view.row) // _ROWS_IN_BAND
        reach_rad = pi
        for away in range(len(self._bands)):
            if (away - 1) * _BAND_RAD > reach_rad:
                return
            for band in {own - away, own + away}:
                if 0 <= band < len(self._bands):
                    first = band * _ROWS_IN_BAND
                    least_rad = view.angle_rad(self._bands[band], first, first + _ROWS_IN_BAND - 1)
                    reach_rad = min(reach_rad, least_rad + _BAND_RAD)
                    yield least_rad, first

    def is_inland(self, position: Position) -> bool:
        """Whether it is behind the sea's shore: on land, a lake or a river."""
        cells = self.cells_at(position.lat)
        if not cells:
            return position.lat < _ANTARCTICA_LAT
        column = round(position.lon * 60) % COLUMNS
        at_or_west = cells[bisect_left(cells, 2 * column + 2) - 1]
        return at_or_west // 2 != column and at_or_west % 2 == 1


class _View:
    """The cells as seen from one position."""

    def __init__(self, position: Position) -> None:
        self.row = (position.lat + 90) * 60
        self._column = position.lon * 60 % COLUMNS
        self._sin_lat, self._cos_lat = sin(radians(position.lat)), cos(radians(position.lat))

    def angle_rad(self, cells: Cells, south_row: int, north_row: int) -> float:
        """The least angle to these columns, anywhere between the two rows."""
        if not cells:
            return pi
        after = bisect_left(cells, 2 * self._column)
        west, east = cells[after - 1] // 2, cells[after % len(cells)] // 2
        cos_lon = max(cos((west - self._column) * _MINUTE_RAD), cos((east - self._column) * _MINUTE_RAD))
        abeam_rad = atan2(self._sin_lat, self._cos_lat * cos_lon)
        lat_rad = min(max(abeam_rad, south_row * _MINUTE_RAD - pi / 2), north_row * _MINUTE_RAD - pi / 2)
        cos_angle = self._sin_lat * sin(lat_rad) + self._cos_lat * cos(lat_rad) * cos_lon
        return acos(max(-1.0, min(cos_angle, 1.0)))


def _merged(rows: Sequence[Cells]) -> Cells:
    return array("H", sorted({cell & ~1 for cell in chain(*rows)}))


@cache
def load_shoreline() -> Shoreline:
    """One band at a time keeps the peak of memory low."""
    rows = _read_rows()
    return Shoreline(iter(lambda: b"".join(islice(rows, _ROWS_IN_BAND)), b""))


def _read_rows() -> Iterator[bytes]:
    """Each row is a count, then the steps from cell to cell."""
    with gzip.open(SHORELINE_FILE) as file:
        for _ in range(ROWS):
            count = file.read(2)
            yield count + file.read(2 * int.from_bytes(count, "little"))


def _rows_of(band: bytes) -> list[Cells]:
    numbers = iter(struct.unpack(f"<{len(band) // 2}H", band))
    return [array("H", list(accumulate(islice(numbers, count)))) for count in numbers]
