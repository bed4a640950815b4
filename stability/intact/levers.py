"""A curve of righting levers, sampled finely enough to be straight between its points."""

from dataclasses import dataclass

import numpy as np

from ..model import Array

UPRIGHT_M = 1e-5
"""A lever at no heel that is only the rounding of a mesh."""


def sample_heels_deg(most_deg: float) -> Array:
    """To both sides, and closer near upright, where she rests."""
    heels = np.concatenate([np.arange(0.5, 10, 0.5), np.arange(10, min(most_deg, 90)), [min(most_deg, 90)]])
    return np.concatenate([-heels[::-1], [0], heels])


@dataclass(frozen=True)
class Levers:
    """Heels rise through 0. Each method looks towards the positive ones."""

    heel_deg: Array
    gz_m: Array

    def towards(self, side: int) -> "Levers":
        """Starboard is 1 and port -1."""
        return Levers(side * self.heel_deg[::side], side * self.gz_m[::side])

    def less(self, heeling_m: Array | float) -> "Levers":
        return Levers(self.heel_deg, self.gz_m - heeling_m)

    def at(self, heel_deg: float) -> float:
        return float(np.interp(heel_deg, self.heel_deg, self.gz_m))

    def area_m_rad(self, start_deg: float, end_deg: float) -> float:
        """What lies below the axis counts against her."""
        heels, levers = self._between(start_deg, max(start_deg, end_deg))
        return float(np.trapezoid(levers, np.radians(heels)))

    def greatest_m(self, start_deg: float, end_deg: float) -> float:
        return float(self._between(start_deg, max(start_deg, end_deg))[1].max())

    def peak_deg(self) -> float:
        """Of the greatest lever before stability vanishes."""
        rest_deg = self.rest_deg()
        end_deg = self.heel_deg[-1] if rest_deg is None else self.vanishing_deg(rest_deg)
        top = int(np.where((self.heel_deg >= 0) & (self.heel_deg <= end_deg), self.gz_m, -np.inf).argmax())
        if self.heel_deg[top] <= 0 or top == len(self.gz_m) - 1:
            return float(self.heel_deg[top])
        heels = self.heel_deg[top - 1 : top + 2]
        bend, slope, _ = np.polyfit(heels, self.gz_m[top - 1 : top + 2], 2)
        return float(np.clip(-slope / (2 * bend), heels[0], heels[-1]) if bend < 0 else heels[1])

    def rest_deg(self) -> float | None:
        """Where she rests: upright, listing, or lolling to the positive side. None if she capsizes."""
        upright = int(np.searchsorted(self.heel_deg, 0))
        if self.gz_m[upright] > UPRIGHT_M:
            other_deg = self.towards(-1).rest_deg()
            return None if other_deg is None else -other_deg
        righting = np.flatnonzero(self.gz_m[upright + 1 :] > 0)
        return max(self._crossing_deg(upright + righting[0]), 0.0) if righting.size else None

    def vanishing_deg(self, rest_deg: float) -> float:
        """Where the lever next turns negative, or else the curve's end."""
        beyond = np.flatnonzero((self.heel_deg > rest_deg) & (self.gz_m < -UPRIGHT_M))
        return max(self._crossing_deg(beyond[0] - 1), rest_deg) if beyond.size else float(self.heel_deg[-1])

    def _crossing_deg(self, before: int) -> float:
        (first_deg, next_deg), (first_m, next_m) = self.heel_deg[before:][:2], self.gz_m[before:][:2]
        if abs(first_m) <= UPRIGHT_M or first_m * next_m > 0:
            return float(first_deg) + 0.0
        return float(first_deg + (next_deg - first_deg) * first_m / (first_m - next_m))

    def _between(self, start_deg: float, end_deg: float) -> tuple[Array, Array]:
        inner = self.heel_deg[(self.heel_deg > start_deg) & (self.heel_deg < end_deg)]
        heels = np.concatenate([[start_deg], inner, [end_deg]])
        return heels, np.interp(heels, self.heel_deg, self.gz_m)
