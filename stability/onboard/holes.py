"""Where the water comes in, and through how large a hole.

What a gauged room gains, with what its pumps take and less what its doors bring, comes through a hole. The
flow through a door is poorly known where the levels on its sides are nearly equal, so the rooms that share
water are sized together: their sum is sure.
"""

import numpy as np

from ...config.systems.stability.request import Findings, Hole, Request
from ..geometry import Flags, Floats
from .flooded import Flooded
from .flow import Floods, Network
from .present import LIKELY, Present
from .ways import HOLE_FLOW_FACTOR, ROOT_2G, reached_from

UNMEASURED = Hole(area_m2=0.1, spread=10.0, is_measured=False)
LEAST_SPREAD, BLIND_SPREAD = 1.2, 2.0
LEVEL_ERROR_M = 0.1
ABOVE_THE_SEA_M = 0.3
"""Water that rises this far above the sea does not come from it."""


class Holes:
    def __init__(self, ship: Flooded, request: Request, now: Present, is_open: Flags) -> None:
        self._ship, self._now, self._is_open = ship, now, is_open
        self._before = request.findings or Findings()
        self._breached = {*request.breaches, *(request.what_if.flood if request.what_if else ())}
        names, count = ship.rooms.names, len(ship.rooms)
        self.holes: dict[str, Hole] = {}
        self.leaks_m3_per_s = np.zeros(count)
        """What comes in from above the sea, as from a burst pipe."""
        self.suspects: list[str] = []
        """Their water may all come through a door, or they may be holed as well."""
        self.fed: list[str] = []
        """Those whose water is put down to a door or a duct."""
        self.cut_off: list[str] = []
        """Those that were fed, until a door was shut."""
        self.pumps_m3_per_s = self._pumped(request)

        zeros, pose = np.zeros((1, count)), now.pose[[LIKELY]]
        network = Network(
            ship,
            Floods(
                now.volumes_m3[[LIKELY]], zeros, zeros, zeros, is_open[None], ship.ways.open_vents(())[None]
            ),
            pose,
        )
        drops_m = network.drops_m(network.levels_m)
        self._brought = (network.flows_m3_per_s(drops_m) @ network.into_rooms)[0]
        has_water = (now.volumes_m3[LIKELY] > 0)[ship.ways.joins]
        over_sill_m = now.heads_m[ship.ways.joins] - network.sills_m[0, count:, None]
        self.is_wet: Flags = (has_water & (over_sill_m > -LEVEL_ERROR_M)).any(axis=1)
        """Of each link, whether water stands at it."""
        self._most_brought = _most_brought(network, drops_m, np.append(np.zeros(count, bool), self.is_wet))
        self.depths_m: Floats = -np.maximum(now.heads_m, network.sills_m[0, :count])
        wet_links = [
            link for link, flows in zip(ship.ways.links, self.is_wet & is_open, strict=True) if flows
        ]
        self.is_held = not self._breached
        self._stalled: dict[str, Hole] = {}
        for group in {frozenset(reached_from([name], wet_links)) for name in names}:
            self._size([at for at, name in enumerate(names) if name in group])
        if not self.is_held:
            # While the sea comes in elsewhere, a level that stops with no pump may be a gauge that has.
            self.holes |= self._stalled
        for name in self._breached:
            self.holes.setdefault(name, self._before.holes.get(name, UNMEASURED))
        self.holes = {name: self.holes[name] for name in names if name in self.holes}

    @property
    def are_measured(self) -> bool:
        return all(hole.is_measured for hole in self.holes.values())

    @property
    def leaking(self) -> list[str]:
        return [self._ship.rooms.names[at] for at in np.flatnonzero(self.leaks_m3_per_s)]

    def inflows_m3_per_s(self) -> Floats:
        areas_m2 = np.array(
            [self.holes[name].area_m2 if name in self.holes else 0 for name in self._ship.rooms.names]
        )
        inflows: Floats = areas_m2 * _speed_m_per_s(np.maximum(self.depths_m, 0)) + self.leaks_m3_per_s
        # Near the sea's level the head is poorly known, but a level that is held takes what is pumped.
        return np.minimum(inflows, self.pumps_m3_per_s.sum()) if self.is_held else inflows

    def _pumped(self, request: Request) -> Floats:
        """A pump's rating is shared among those of its spaces that take water."""
        names, pumped = self._ship.rooms.names, np.zeros(len(self._ship.rooms))
        wet = {name for name, level in zip(names, self._now.levels, strict=True) if level.takes_water}
        for pump in request.pumps.values():
            served = [names.index(name) for name in (wet | self._breached).intersection(pump.spaces)]
            pumped[served] += pump.rated_m3_per_h / 3600 / max(len(served), 1)
        return pumped

    def _size(self, group: list[int]) -> None:
        names, levels, known = self._ship.rooms.names, self._now.levels, self._before.holes
        wet = [at for at in group if levels[at].takes_water or names[at] in known]
        if not wet:
            return
        self.is_held &= all(levels[at].is_steady for at in group)
        is_fitted = all(levels[at].by == "gauge" and levels[at].rise_m_per_s is not None for at in group)
        kept = {names[at]: known[names[at]] for at in group if names[at] in known}
        is_gaining = any(levels[at].is_clear and not levels[at].is_steady for at in group)
        if not (kept or is_gaining) and all(names[at] in self._before.fed for at in wet):
            self.cut_off += [names[at] for at in wet]
        elif is_fitted and (not kept or all(levels[at].is_clear for at in group)):
            self._size_together(group, wet)
        else:
            self._size_blind(wet, kept, len(group) > 1)
        for at in wet:
            if (name := names[at]) not in self.holes and not self.leaks_m3_per_s[at]:
                self.fed += [name] if len(group) > 1 and name not in self.cut_off else []
                is_doubted = name in self.fed or (name in self.cut_off and not levels[at].is_steady)
                self.suspects += [name] if is_doubted and name not in self._before.sound else []

    def _size_together(self, group: list[int], wet: list[int]) -> None:
        names, now, known = self._ship.rooms.names, self._now, self._before.holes
        gains = now.rates_m3_per_s + self.pumps_m3_per_s
        errors = np.array([each.rise_error_m_per_s for each in now.levels]) * now.pose.water.area_m2[LIKELY]
        total, error = float(gains[group].sum()), float(np.linalg.norm(errors[group]))
        holed = [
            at for at in wet if names[at] in known or gains[at] - 3 * errors[at] > self._most_brought[at]
        ]
        holed = holed or [max(wet, key=lambda at: now.heads_m[at])]
        pumped = float(self.pumps_m3_per_s[group].sum())
        if all(now.levels[at].is_steady for at in group):
            if not pumped:
                # Either it has stopped coming in, or it has found the sea's level.
                level = [at for at in holed if abs(self.depths_m[at]) < ABOVE_THE_SEA_M]
                self.holes |= {names[at]: known.get(names[at], UNMEASURED) for at in level}
                self._stalled |= {names[at]: known[names[at]] for at in holed if names[at] in known}
                return
            total, error = min(total, pumped), min(error, pumped)
        elif error > total / 2 and not all(now.levels[at].is_clear for at in group):
            # The roll still hides the rise, so a figure would be only its error.
            self.holes |= {names[at]: known.get(names[at], UNMEASURED) for at in holed}
            return
        # Pumps may beat their rating, so a falling level does not show that there is no hole.
        total = max(total, error, 0.1 * pumped, 1e-6)
        shares = np.maximum((gains - self._brought)[holed], 0.1 * total)
        for at, share in zip(holed, shares / shares.sum(), strict=True):
            self._admit(at, total * share, min(LEAST_SPREAD + 2 * error / total, UNMEASURED.spread))

    def _size_blind(self, wet: list[int], kept: dict[str, Hole], is_shared: bool) -> None:
        """Some of the water is unseen, or its rise has yet to be fitted. A hole keeps the size that it had,
        but for what its own gauge shows."""
        names, now = self._ship.rooms.names, self._now
        self.holes |= kept
        for at in sorted(wet, key=lambda at: -now.heads_m[at]):
            name, level, rise = names[at], now.levels[at], now.levels[at].rise_m_per_s
            gain = now.rates_m3_per_s[at] + self.pumps_m3_per_s[at]
            is_fed = is_shared and self._most_brought[at] > 0 and bool(self.holes.keys() - {name})
            if name in kept and kept[name].is_measured:
                if level.is_clear:
                    paced_m2 = kept[name].area_m2 * now.pace(at)
                    self.holes[name] = Hole(paced_m2, BLIND_SPREAD)
                    if gain > 0 and not is_fed:
                        self._admit(at, gain, BLIND_SPREAD, at_least_m2=paced_m2)
            elif is_fed and name not in kept:
                continue
            elif level.is_rising(2):
                self._admit(at, gain - min(self._brought[at], 0), BLIND_SPREAD)
            elif level.by != "gauge" and rise:
                gain = rise * now.pose.water.area_m2[LIKELY, at] * self._ship.permeability[at]
                self._admit(at, gain + self.pumps_m3_per_s[at], BLIND_SPREAD)
            else:
                self.holes[name] = UNMEASURED

    def _admit(self, at: int, inflow_m3_per_s: float, spread: float, at_least_m2: float = 0.0) -> None:
        name, depth_m = self._ship.rooms.names[at], float(self.depths_m[at])
        known = self._before.holes.get(name)
        if depth_m < -ABOVE_THE_SEA_M and inflow_m3_per_s > 0:
            self.holes.pop(name, None)
            self.leaks_m3_per_s[at] = inflow_m3_per_s
        elif depth_m < ABOVE_THE_SEA_M and known and known.is_measured:
            self.holes[name] = known  # so small a head is too poorly known to size it by
        else:
            area_m2 = inflow_m3_per_s / float(_speed_m_per_s(np.array(max(depth_m, LEVEL_ERROR_M))))
            self.holes[name] = Hole(max(float(area_m2), at_least_m2, 1e-6), float(spread))


def _speed_m_per_s(head_m: Floats) -> Floats:
    """Over the whole of a hole's area."""
    return HOLE_FLOW_FACTOR * ROOT_2G * np.sqrt(head_m)


def _most_brought(network: Network, drops_m: Floats, is_wet: Flags) -> Floats:
    """The most that could be coming into each room through its links, if the levels are a little out."""
    inward_m = drops_m[0, :, None] * network.into_rooms
    slack_m = LEVEL_ERROR_M * is_wet[:, None] * np.abs(network.into_rooms)
    most: Floats = network.flows_m3_per_s((inward_m + slack_m).T).clip(0).sum(axis=1) * LEAST_SPREAD
    return most
