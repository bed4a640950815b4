"""A signal's last minutes, a sample a second, and the straight line that fits them.

The fit is weighted by a Hann window. Of a roll that goes `n` times into the window's length `T`, it lets
about `5 / (T n^3)` of the amplitude into the slope.
"""

from collections import deque
from functools import lru_cache
from itertools import islice, pairwise
from math import hypot, pi, sin, sqrt
from operator import mul, sub

from msgspec import Struct

from ....config.systems.stability.request import DRY_M
from ...engine.inputs import Input

SAMPLE_S = 1.0
WINDOWS = (60, 120, 300, 600)
"""In samples. The shortest that gives a sure rise is used."""
FEWEST = 5
LONGEST_GAP = 5
ROLL, USUAL_ROLL = 30, 20
SURE_SHARE, SURE_PER_S = 0.05, 0.0005 / 60
CLIMB_SIGMAS = 2
FROZEN = 20
"""A reading that has swung and then stands for this long has hung."""


class Rise(Struct, frozen=True):
    per_s: float
    error_per_s: float
    fitted_s: float


class Series:
    def __init__(self, source: Input) -> None:
        self.source = source
        self._samples: deque[float] = deque(maxlen=WINDOWS[-1])
        """The newest first."""
        self._gap = self._still = self._dry = 0
        self.wet = 0
        """For how many samples there has been water."""
        self._alike = 0
        """And for how many the same doors and pumps have acted on it."""
        self.is_frozen = False
        self._climb: float | None = None
        self._climb_age = 0

    def __len__(self) -> int:
        return len(self._samples)

    @property
    def is_settled(self) -> bool:
        """Whether the ship's motion can be told from its value."""
        return len(self) >= ROLL or self._still >= FEWEST

    @property
    def has_topped_out(self) -> bool:
        return max(islice(self._samples, ROLL)) >= self.source.full_scale

    @property
    def last_climb_per_s(self) -> float | None:
        """How fast it rose, just before it lately topped out or went bad."""
        return self._climb if self._climb_age <= WINDOWS[1] else None

    def sample(self) -> None:
        value, samples = self.source.value, self._samples
        self._gap = self._gap + 1 if value is None else 0
        self._climb_age += 1
        if self._gap == 1 or (value is not None and value >= self.source.full_scale):
            self._note_climb()
        if value is None:
            if self._gap > LONGEST_GAP or not samples:
                samples.clear()
                self._still = self.wet = 0
                return
            value = samples[0]
        self._still = self._still + 1 if samples and value == samples[0] else 0
        self._dry = self._dry + 1 if value < DRY_M else 0
        self.wet = 0 if self._dry and (not self.wet or self._dry >= ROLL) else self.wet + 1
        self._alike += 1
        samples.appendleft(value)
        if self._still <= FROZEN:
            self.is_frozen = self._still == FROZEN and not self._dry and self._was_swinging()

    def fit_anew(self) -> None:
        self._alike = 0

    def value(self) -> float:
        """Where the line ends, but within what it has lately read."""
        count = min(len(self), WINDOWS[1], self.wet if self.wet >= ROLL else len(self))
        if self._still >= FEWEST or count < FEWEST:
            return self._samples[0]
        samples = list(islice(self._samples, count))
        mean, slope = _line(samples)
        return min(max(mean + slope * (count - 1) / 2, min(samples[:ROLL])), max(samples[:ROLL]))

    def rise(self) -> Rise | None:
        known = min(len(self), self._alike, self.wet or len(self))
        if known < FEWEST:
            return None
        for window in WINDOWS:
            count = min(window, known)
            if self._still >= count - 1:
                return Rise(0.0, 0.0, count * SAMPLE_S)
            rise = _rise(list(islice(self._samples, count)))
            if count == known or rise.error_per_s <= max(SURE_SHARE * abs(rise.per_s), SURE_PER_S):
                break
        return rise

    def _note_climb(self) -> None:
        samples = list(islice(self._samples, min(self.wet, WINDOWS[0])))
        if len(samples) >= FEWEST and max(samples) < self.source.full_scale:
            rise = _rise(samples)
            self._climb, self._climb_age = (
                rise.per_s if rise.per_s > CLIMB_SIGMAS * rise.error_per_s else None,
                0,
            )

    def _was_swinging(self) -> bool:
        before = list(islice(self._samples, FROZEN, FROZEN + 2 * ROLL))
        moves = [later > earlier for later, earlier in pairwise(before) if later != earlier]
        return len(moves) >= 25 and sum(first != second for first, second in pairwise(moves)) >= 3


@lru_cache(maxsize=16)
def _kernels(count: int) -> tuple[list[float], list[float], float, float]:
    """For the mean and for the slope; the variance of the times; and the slope's error for unit noise."""
    hann = [sin(pi * (index + 0.5) / count) ** 2 for index in range(count)]
    total = sum(hann)
    weights, times = [each / total for each in hann], [(count - 1) / 2 - index for index in range(count)]
    variance = sum(weight * time**2 for weight, time in zip(weights, times, strict=True))
    slopes = [weight * time / variance for weight, time in zip(weights, times, strict=True)]
    return weights, slopes, variance, hypot(*slopes)


def _line(samples: list[float]) -> tuple[float, float]:
    weights, slopes, _, _ = _kernels(len(samples))
    return sum(map(mul, weights, samples)), sum(map(mul, slopes, samples))


def _rise(samples: list[float]) -> Rise:
    count, (mean, slope) = len(samples), _line(samples)
    weights, _, variance, noise_gain = _kernels(count)
    scatter = sqrt(max(sum(map(mul, weights, map(mul, samples, samples))) - mean**2 - slope**2 * variance, 0))
    # Third differences keep the gauge's noise, and little of the roll.
    for _ in range(3):
        samples = list(map(sub, samples, samples[1:]))
    noise = hypot(*samples) / sqrt(20 * len(samples))
    of_roll = 7 * scatter / (count * max(count / USUAL_ROLL, 1) ** 3)
    return Rise(slope / SAMPLE_S, hypot(noise * noise_gain, of_roll) / SAMPLE_S, count * SAMPLE_S)
