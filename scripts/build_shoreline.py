"""Rebuilds the packaged shoreline from Debian's gmt-gshhg-full. Run build_areas.py first.

    .venv/bin/pip install '.[shoreline]'
    .venv/bin/python scripts/build_shoreline.py [/usr/share/gmt-gshhg/binned_GSHHS_f.nc]

It takes about 2 GB of memory. Here x counts arc-minutes east of Greenwich, and y north of the South Pole.
"""

import gzip
import sys
from pathlib import Path

import h5py  # type: ignore[import-not-found]
import numpy as np
from numpy.typing import NDArray

from keelwatch.alarms.geo.areas import REEF_FILE, read_features
from keelwatch.alarms.geo.shoreline import COLUMNS, ROWS, SHORELINE_FILE

DEBIAN_FILE = Path("/usr/share/gmt-gshhg/binned_GSHHS_f.nc")
SEA_SHORE = 1  # GSHHG's level. It includes the Antarctic ice front, but neither lakes nor the grounding line.
STEP_MINUTES = 0.25

# Latitude and longitude. GSHHG lacks the first three, and has the last 5 nm off.
ISLETS = {
    "St Peter and St Paul": (0.917, -29.346),
    "Kolbeinsey": (67.149, -18.687),
    "Scott Island": (-67.38, -179.91),
    "Salas y Gómez": (-26.47, -105.36),
}

Edges = NDArray[np.float64]
"""Indexed by edge, then start or end, then x or y."""
Grid = NDArray[np.bool_]


def read_edges(path: Path) -> Edges:
    """The file cuts the shore into segments, each in a bin of one degree. Bins run from the north-west."""
    with h5py.File(path) as file:
        packed = file["Embedded_npts_levels_exit_entry_for_a_segment"][:]
        bin_of_segment = np.repeat(np.arange(360 * 180), file["N_segments_in_a_bin"][:])
        east = file["Relative_longitude_from_SW_corner_of_bin"][:].view(np.uint16) / 65535
        north = file["Relative_latitude_from_SW_corner_of_bin"][:].view(np.uint16) / 65535
    segment = np.repeat(np.arange(len(packed)), packed >> 9)
    bin_row, bin_column = np.divmod(bin_of_segment[segment], 360)
    points = 60 * np.column_stack([bin_column + east, 179 - bin_row + north])
    is_shore = (packed >> 6 & 7) == SEA_SHORE
    starts = np.flatnonzero((segment[:-1] == segment[1:]) & is_shore[segment[:-1]])
    return np.stack([points[starts], points[starts + 1]], axis=1)


def reef_edges() -> Edges:
    [[ring]] = read_features(REEF_FILE)[0].geometry.coordinates
    points = 60 * (np.array(ring) + np.array([0, 90]))
    return np.stack([points[:-1], points[1:]], axis=1)


def _spread(counts: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """For counts 2 and 3: the owners 0 0 1 1 1, and the places 0 1 0 1 2."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def cells_on(edges: Edges) -> Grid:
    """Snaps points all along each edge, since some edges are many miles long."""
    start, step = edges[:, 0], edges[:, 1] - edges[:, 0]
    pieces = np.abs(step).max(axis=1) // STEP_MINUTES + 1
    edge, place = _spread(pieces.astype(np.int64) + 1)
    x, y = np.rint(start[edge] + step[edge] * (place / pieces[edge])[:, None]).astype(np.int64).T
    grid = np.zeros((ROWS, COLUMNS), bool)
    grid[y, x % COLUMNS] = True
    return grid


def land_within(edges: Edges) -> Grid:
    """Going south from the North Pole, each crossing of the shore changes sea to land, or back."""
    (x1, y1), (x2, y2) = edges[:, 0].T, edges[:, 1].T
    first = np.ceil(np.minimum(x1, x2)).astype(np.int64)
    edge, place = _spread(np.ceil(np.maximum(x1, x2)).astype(np.int64) - first)
    x = first[edge] + place
    y = y1[edge] + (x - x1[edge]) / (x2 - x1)[edge] * (y2 - y1)[edge]
    crossings = np.zeros((ROWS, COLUMNS), bool)
    np.logical_xor.at(crossings, (y.astype(np.int64), x), True)
    land: Grid = np.logical_xor.accumulate(crossings[::-1])[::-1]
    if not land[0].all():
        sys.exit("The shoreline has a gap: not every meridian ends on land at the South Pole.")
    return land


def encode(shore: Grid, land: Grid) -> bytes:
    rows = []
    for row in range(ROWS):
        columns = np.flatnonzero(shore[row])
        cells = 2 * columns + land[row, (columns + 1) % COLUMNS]
        rows.append(np.array([len(cells), *np.diff(cells, prepend=0)], "<u2").tobytes())
    return gzip.compress(b"".join(rows), mtime=0)


def main(source: Path) -> None:
    edges = read_edges(source)
    land = land_within(edges)
    shore = cells_on(edges) | (cells_on(reef_edges()) & ~land)
    for lat, lon in ISLETS.values():
        shore[round((lat + 90) * 60), round(lon * 60) % COLUMNS] = True
    size = SHORELINE_FILE.write_bytes(encode(shore, land))
    print(f"{SHORELINE_FILE}: {shore.sum()} cells in {size} bytes")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else DEBIAN_FILE)
