"""Draws the hulls of the example ships, as tables of offsets in config/examples/KIND/stability/hull.csv.

    .venv/bin/python scripts/draw_hulls.py

Each waterline is a parallel middle body between two superellipses, the run and the entrance. Their lengths
and fullness change with height along Bézier curves, so the surface is fair. No real ship's lines were used.
"""

from dataclasses import dataclass
from math import comb, sqrt
from pathlib import Path

import numpy as np

EXAMPLES = Path(__file__).parent.parent / "config" / "examples"

Curve = tuple[float, ...]
"""Control values of a Bézier curve, from the keel to the deck."""


@dataclass(frozen=True)
class End:
    """The run or the entrance."""

    profile_m: dict[float, float]
    """Where it ends, by height."""
    shoulder_m: Curve
    """Where it leaves the middle body."""
    fullness: Curve
    bluntness: Curve
    """1 for a waterline that ends in a wedge, and 2 for a round one."""
    transom: dict[float, float]
    """The share of her breadth that is left at the end, by height."""

    def share(self, x_m: float, z_m: float, depth_m: float) -> float:
        """Of her breadth amidships at that height."""
        shoulder_m, fullness, bluntness = (
            bezier(curve, z_m / depth_m) for curve in (self.shoulder_m, self.fullness, self.bluntness)
        )
        along = max((x_m - shoulder_m) / (between(self.profile_m, z_m) - shoulder_m), 0)
        if along > 1:
            return 0.0
        transom = between(self.transom, z_m)
        return float(transom + (1 - transom) * (1 - along**fullness) ** (1 / bluntness))


@dataclass(frozen=True)
class Lines:
    breadth_m: float
    bilge_radius_m: float
    heights_m: tuple[float, ...]
    stations_m: tuple[float, ...]
    run: End
    entrance: End

    def half_breadth_m(self, x_m: float, z_m: float) -> float:
        radius_m, depth_m = self.bilge_radius_m, self.heights_m[-1]
        turn_m = radius_m - sqrt(radius_m**2 - max(radius_m - z_m, 0) ** 2)
        ends = self.run.share(x_m, z_m, depth_m) * self.entrance.share(x_m, z_m, depth_m)
        return (self.breadth_m / 2 - turn_m) * ends

    def offsets(self) -> str:
        rows = [["x \\ z", *(f"{z_m:g}" for z_m in self.heights_m)]]
        for x_m in self.stations_m:
            cells = (f"{round(self.half_breadth_m(x_m, z_m), 2):g}" for z_m in self.heights_m)
            rows.append([f"{x_m:g}", *cells])
        return "".join(",".join(row) + "\n" for row in rows)


def bezier(controls: Curve, share: float) -> float:
    last = len(controls) - 1
    return sum(comb(last, n) * share**n * (1 - share) ** (last - n) * each for n, each in enumerate(controls))


def between(points: dict[float, float], z_m: float) -> float:
    return float(np.interp(z_m, list(points), list(points.values())))


HULLS = {
    # A Panamax, with a bulb under a raked stem, and a single screw under a transom.
    "bulk-carrier": Lines(
        breadth_m=32.26,
        bilge_radius_m=1.8,
        heights_m=(0, 0.25, 0.8, 1.8, 3.2, 5, 7, 8.5, 9.7, 10.8, 12, 13.2, 14.5, 17, 19.7),
        stations_m=(
            *(-4, -1.5, 1.5, 4, 6, 8, 11, 15, 20, 26, 33, 41, 50, 60, 74),
            *(168, 178, 186, 193, 199, 204, 208, 211, 213.5, 215.5, 217, 218.5, 220, 221),
        ),
        run=End(
            profile_m={0: 11, 0.8: 8, 3.2: 6, 7: 6, 8.5: 4, 9.7: 1.5, 10.8: -1.5, 12: -4},
            shoulder_m=(74, 66, 48, 30),
            fullness=(1.7, 2.0, 2.6, 2.4),
            bluntness=(0.9, 0.9, 1.5, 1.2),
            transom={12: 0, 13.2: 0.24, 14.5: 0.38, 17: 0.5, 19.7: 0.54},
        ),
        entrance=End(
            profile_m={0: 213.5, 0.8: 217, 1.8: 218.5, 3.2: 220, 5: 221, 8.5: 221, 9.7: 220, 10.8: 218.5}
            | {12: 217, 14.5: 217, 17: 218.5, 19.7: 221},
            shoulder_m=(168, 180, 180, 182),
            fullness=(2.1, 2.3, 2.5, 2.7),
            bluntness=(1.2, 1.3, 1.9, 1.9),
            transom={0: 0},
        ),
    ),
    # An Aframax of the same family.
    "tanker": Lines(
        breadth_m=44,
        bilge_radius_m=2.2,
        heights_m=(0, 0.3, 1, 2.2, 3.8, 5.6, 7.6, 9.2, 10.5, 11.7, 13, 14.3, 16, 19, 22.2),
        stations_m=(
            *(-5, -2, 1.5, 4.5, 7, 9, 12.5, 17, 23, 30, 38, 47, 57, 69, 86),
            *(180, 192, 202, 210, 217, 223, 228, 232, 235.5, 238, 240, 242, 243.8, 245),
        ),
        run=End(
            profile_m={0: 12.5, 1: 9, 3.8: 7, 7.6: 7, 9.2: 4.5, 10.5: 1.5, 11.7: -2, 13: -5},
            shoulder_m=(86, 78, 58, 40),
            fullness=(1.7, 2.0, 2.5, 2.3),
            bluntness=(0.9, 0.9, 1.4, 1.2),
            transom={13: 0, 14.3: 0.2, 16: 0.35, 19: 0.46, 22.2: 0.5},
        ),
        entrance=End(
            profile_m={0: 235.5, 1: 240, 2.2: 242, 3.8: 243.8, 5.6: 245, 9.2: 245, 10.5: 243.8, 11.7: 242}
            | {13: 240, 16: 240, 19: 242, 22.2: 245},
            shoulder_m=(180, 192, 192, 195),
            fullness=(2.1, 2.3, 2.5, 2.7),
            bluntness=(1.2, 1.3, 1.9, 1.9),
            transom={0: 0},
        ),
    ),
    # A twin-screw ro-pax, with a fine entrance, a flared bow, and buttocks that rise to a wide transom.
    "ferry": Lines(
        breadth_m=25,
        bilge_radius_m=2.8,
        heights_m=(0, 0.4, 1.2, 2.2, 3.2, 4.1, 4.9, 5.5, 6.2, 8, 11, 14),
        stations_m=(
            *(-3, 1, 6, 12, 19, 27, 36, 47, 60, 74),
            *(86, 98, 109, 119, 128, 136, 143, 148, 151.5, 154, 155.5, 157),
        ),
        run=End(
            profile_m={0: 19, 1.2: 12, 3.2: 6, 4.1: 1, 4.9: -3},
            shoulder_m=(72, 62, 42, 30),
            fullness=(1.5, 2.2, 2.6, 2),
            bluntness=(0.9, 1.9, 1.5, 1),
            transom={4.1: 0, 4.9: 0.4, 5.5: 0.72, 6.2: 0.86, 8: 0.94, 14: 0.96},
        ),
        entrance=End(
            profile_m={0: 151.5, 0.4: 154, 1.2: 155.5, 2.2: 157, 4.1: 157, 4.9: 155.5, 5.5: 154}
            | {8: 154, 11: 155.5, 14: 157},
            shoulder_m=(76, 96, 108, 118),
            fullness=(1.6, 1.8, 2.1, 2.8),
            bluntness=(0.9, 0.9, 1.1, 1.7),
            transom={0: 0},
        ),
    ),
}

if __name__ == "__main__":
    for kind, lines in HULLS.items():
        (EXAMPLES / kind / "stability" / "hull.csv").write_text(lines.offsets())
