"""Draws land for the map from the shoreline that the package holds, so that nothing is fetched."""

import struct
import zlib
from bisect import bisect_left
from math import atan, degrees, radians, sinh

from ...alarms.geo.shoreline import COLUMNS, Cells, load_shoreline

_LAND = 0xFF
_ANTARCTICA_LAT = -75.0
_ISLETS_FROM_PIXELS_PER_COLUMN = 0.4


def land_png(west: float, top: float, pixel_deg: float, width: int, height: int) -> bytes:
    """Land is white and the sea black, on Mercator's projection.

    `top` and `pixel_deg` are in degrees of the equator. The picture may cross the date line.
    """
    shoreline = load_shoreline()
    lines = []
    for y in range(height):
        lat = degrees(atan(sinh(radians(top - (y + 0.5) * pixel_deg))))
        if cells := shoreline.cells_at(lat):
            lines.append(_line_of(cells, west * 60, pixel_deg * 60, width))
        else:
            lines.append(bytearray([_LAND if lat < _ANTARCTICA_LAT else 0]) * width)
    return _png_of(lines)


def _line_of(cells: Cells, first_column: float, columns_per_pixel: float, width: int) -> bytearray:
    line, land = bytearray(width), memoryview(bytes([_LAND]) * width)
    # From afar, the cells of the shore itself would only speckle the sea.
    thickness = 0.5 if 1 / columns_per_pixel >= _ISLETS_FROM_PIXELS_PER_COLUMN else 0.0
    first_column %= COLUMNS
    place = bisect_left(cells, 2 * first_column) - 1

    def column_at(place: int) -> float:
        turns, index = divmod(place, len(cells))
        return cells[index] // 2 + turns * COLUMNS - first_column

    column = column_at(place)
    while column / columns_per_pixel < width:
        following = column_at(place + 1)
        land_until = following if cells[place % len(cells)] % 2 else column
        start = max(round((column - thickness) / columns_per_pixel), 0)
        end = min(round((land_until + thickness) / columns_per_pixel), width)
        if start < end:
            line[start:end] = land[start:end]
        place, column = place + 1, following
    return line


def _png_of(lines: list[bytearray]) -> bytes:
    """Eight bits of grey, with no filter."""
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", len(lines[0]), len(lines), 8, 0, 0, 0, 0),
        b"IDAT": zlib.compress(b"".join(b"\0" + line for line in lines), 4),
        b"IEND": b"",
    }
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(body)) + name + body + struct.pack(">I", zlib.crc32(name + body))
        for name, body in chunks.items()
    )
