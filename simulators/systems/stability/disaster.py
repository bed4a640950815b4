"""One random flood: her loading, the weather, her doors and pumps, the holes, and what her gauges suffer."""

from collections.abc import Iterator
from math import exp, log
from os.path import relpath
from random import Random
from typing import Any

import msgspec
import numpy as np

from ....config.errors import BadInput
from ....config.ship import Ship
from ....config.systems.ingress import Space
from ....config.systems.stability.table import Stability
from ....stability.damaged.single import damage
from ....stability.onboard.loading import read_loading
from ...physics.model import SEAS
from ..ingress.regulations import alarm_levels_m
from .flood import Flood
from .holes import Hole
from .loaded import loaded

HOLED_AT_S = 20.0
AWAKE_S = 70.0
"""For how long keelwatch watches a flood before its alarm, at the least."""
SHELL_SHARE = 0.1
"""A door in the shell is left open so much less often than one in a bulkhead."""
GRAVE_TRIES = 8
"""Half of the floods are drawn up to this often, until one leaves her with s under 1."""
LONGEST_UNSEEN_S = 6 * 3600.0
FILLING_S = 180.0, 12 * 3600.0
"""A hole is sized so that its compartment would fill in a time between these, under a head of 3 m."""
_FLOW_M_PER_S = 4.6
_AWASH_M = 0.05

Moment = tuple[float, dict[str, Any] | str | int]
"""Values by their names in a scenario, a command, or the seconds for which keelwatch is stopped."""


class Disaster:
    """Nothing changes once she is holed, but that the crew reports a hole where there is no sensor."""

    def __init__(self, ship: Ship, entry: Stability, seed: int) -> None:
        self._ship, self._entry, self._random = ship, entry, Random(seed)
        model = loaded(entry, entry.condition, {}).model
        others = sorted({test.condition for test in model.tests.values()})
        self._condition = self._random.choice(others) if others and self._chance(0.6) else entry.condition
        self._spaces = {name: each for name, each in ship.of(Space).items() if name in entry.compartments}
        self._loaded = loaded(entry, self._condition, {}, self._spaces)
        self.holes, self._opened = self._holes(), self._doors()
        for _ in range(GRAVE_TRIES if self._chance(0.5) else 0):
            if self._is_grave():
                break
            self.holes, self._opened = self._holes(), self._doors()
        self.reported_s = {
            name: round(HOLED_AT_S + self._some(10, 90)) for name in self.holes if name not in self._spaces
        }

    def moments(self) -> list[Moment]:
        """To save the work, keelwatch is stopped until just before a slow flood reaches an alarm."""
        roll_deg = round(self._some(1, 15), 1) if self._chance(0.75) else 0.0
        rehearsal = Flood(self._loaded, HOLED_AT_S)
        rehearsal.open(self.holes, dict.fromkeys(self._opened, 1.0))
        alarm_s = self._run_to_an_alarm(rehearsal, roll_deg)
        values: dict[str, Any] = {
            f"{self._entry.name}.roll_deg": roll_deg,
            "nav.roll_period_s": round(self._some(6, 30), 1),
            "nav.sea": self._random.choice(list(SEAS)),
            **{f"{name}.run": True for name in self._ship.tables.get("pumps", ()) if self._chance(0.3)},
            **dict(self._gauges(rehearsal)),
        }
        for name in self._opened:
            values |= {f"{name}.move": "open", f"{name}.travel_s": 10}
        holes = {
            key: value for name, hole in self.holes.items() for key, value in hole.as_values(name).items()
        }
        moments: list[Moment] = [(0.0, values)]
        if self._condition != self._entry.condition:
            loading = read_loading(self._condition, self._loaded.model)
            moments += [
                (0.0, {f"{self._entry.name}.loading": relpath(self._condition, self._entry.model.parent)}),
                (0.0, f"condition {msgspec.json.encode(loading).decode()}"),
            ]
        reports = [(time_s, f"breach {name} on") for name, time_s in self.reported_s.items()]
        down_s = round(alarm_s - HOLED_AT_S - AWAKE_S)
        asleep = [(HOLED_AT_S + 1, down_s)] if down_s > AWAKE_S else []
        return [*moments, (HOLED_AT_S, holes), *asleep, *sorted(reports)]

    def _doors(self) -> list[str]:
        share, switched = self._random.choice((0, 0.4, 0.7, 1)), self._ship.tables.get("doors", ())
        shares = {name: share if joins else share * SHELL_SHARE for name, joins in self._entry.doors.items()}
        return [name for name in shares if name in switched and self._chance(shares[name])]

    def _is_grave(self) -> bool:
        inner = [name for name in self._opened if self._entry.doors[name]]
        return damage(self._loaded.model, self._loaded.condition, list(self.holes), inner, [0]).s < 1

    def _holes(self) -> dict[str, Hole]:
        """Most are where a sensor is. A second is beside the first, and may start above the sea."""
        fills, choice = self._loaded.condition.fills, self._random.choice
        tanks = {*self._ship.tables.get("tanks", ()), *self._entry.gauges} - self._spaces.keys()
        empty = [
            name
            for name in self._loaded.shapes.index
            if name not in tanks and (name not in fills or fills[name].solid or not fills[name].volume_m3)
        ]
        low = [name for name in empty if self._depth_m(name) > 2 * _AWASH_M]
        if not low:
            raise BadInput(f"{self._entry.model}: has no empty compartment below the waterline, to be holed.")
        first = choice(self._mostly_watched(low))
        holes = {first: self._hole(first, self._depth_m(first) - _AWASH_M)}
        beside = [name for name in empty if name != first and self._touch(first, name)]
        if beside and self._chance(0.55):
            second = choice(self._mostly_watched(beside))
            holes[second] = self._hole(second, self._depth_m(second) + self._random.choice((0, 0, 0, 1)))
        return holes

    def _mostly_watched(self, names: list[str]) -> list[str]:
        watched = [name for name in names if name in self._spaces]
        return watched if watched and self._chance(0.8) else names

    def _hole(self, name: str, highest_m: float) -> Hole:
        low, high = self._loaded.spans_m[name]
        highest_m = max(min(highest_m, float(high[2] - low[2])), 0.0)
        share = self._random.choice(
            (0, 1, self._random.random(), self._random.random(), self._random.random())
        )
        area_m2 = self._loaded.shapes.capacity_m3(name) / _FLOW_M_PER_S / self._some(*FILLING_S)
        return Hole(
            float(f"{area_m2:.3g}"), round(share * highest_m, 2), self._random.choice(("port", "starboard"))
        )

    def _depth_m(self, name: str) -> float:
        """Of its floor, half way along it."""
        low, high = self._loaded.spans_m[name]
        return float(self._loaded.at_rest[1].draught_m((low[0] + high[0]) / 2)[0] - low[2])

    def _touch(self, first: str, second: str) -> bool:
        (low, high), (other_low, other_high) = self._loaded.spans_m[first], self._loaded.spans_m[second]
        return bool((np.minimum(high, other_high) - np.maximum(low, other_low)).min() > -0.1)

    def _run_to_an_alarm(self, flood: Flood, roll_deg: float) -> float:
        """Or to the crew's report. Pumps and the alarms' delays make the real one later."""
        while flood.time_s < min(self.reported_s.values(), default=LONGEST_UNSEEN_S) and not any(
            flood.gauge_m(name) + flood.swing_m(name, roll_deg) / 2 > alarm_m(space)
            for name, space in self._spaces.items()
            if name in flood.water_m3
        ):
            flood.run(flood.time_s + max(5, flood.time_s / 100))
        return flood.time_s

    def _gauges(self, flood: Flood) -> Iterator[tuple[str, float]]:
        """Those in the water's way are noisy, and some fail in the first minute of the forecast."""
        noise_m = self._some(0.003, 0.1) if self._chance(0.7) else 0
        flood.run(flood.time_s + self._random.uniform(20, 70))
        for name, space in self._spaces.items():
            if space.level and name in flood.water_m3:
                yield f"{space.level}.noise", round(min(noise_m, alarm_m(space) / 3), 3)
                if self._chance(0.3):
                    level_m = round(max(flood.gauge_m(name), alarm_m(space) + 0.05), 2)
                    yield f"{space.level}.{self._random.choice(('tops_out_at', 'drowns_at'))}", level_m

    def _chance(self, share: float) -> bool:
        return self._random.random() < share

    def _some(self, least: float, most: float) -> float:
        return exp(self._random.uniform(log(least), log(most)))


def alarm_m(space: Space) -> float:
    return min(alarm_levels_m(space).values())
