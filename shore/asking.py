"""Keeps shore from asking a ship for ever, at the ship's cost, for a record that cannot be stored."""

import time
from dataclasses import dataclass, field

from ..web.mqtt.messages import Receipt

FREE_REFUSALS = 1
"""A first failure may be a stranger's forgery, with the ship's own record still to come."""
SIGHTINGS_OF_A_LASTING_GAP = 3
ASK_AGAIN_S = 6 * 3600.0


@dataclass
class Halt:
    """How things have gone since a logbook stopped growing at `at`."""

    at: Receipt
    refusals: int = 0
    gap_end: int | None = None
    gap_sightings: int = 0
    asked_s: float = field(default_factory=time.monotonic)

    def sees_lasting_gap(self, resumes_at: int) -> bool:
        """A ship that is asked again, and skips to the same record again, has nothing in between."""
        if self.gap_end is None or resumes_at < self.gap_end:
            self.gap_end, self.gap_sightings = resumes_at, 0
        self.gap_sightings += resumes_at == self.gap_end
        return self.gap_sightings >= SIGHTINGS_OF_A_LASTING_GAP

    def may_ask(self) -> bool:
        is_hopeless = self.refusals > FREE_REFUSALS or self.gap_sightings >= SIGHTINGS_OF_A_LASTING_GAP
        if is_hopeless and time.monotonic() - self.asked_s < ASK_AGAIN_S:
            return False
        self.asked_s = time.monotonic()
        return True
