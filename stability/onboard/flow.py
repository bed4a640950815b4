"""Runs floods forward, many at once, while the ship sinks, trims and heels.

Water passes an opening at `flow factor * area * sqrt(2 g head)`. A door is far larger than most holes, so
each step is implicit: it finds the levels at its end that agree with the flows between them, with the ship
held still. She is then floated anew. A step is as long as moves a fair share of water, and its true time
is found afterwards, from the flows at both of its ends.

Heads are heights above the sea. Each room has a hole, of no size unless it is breached; the links follow.
"""

from dataclasses import dataclass

import numpy as np

from ..flotation import Rows
from ..geometry import Flags, Floats, Indices
from .flooded import Flooded, Pose
from .ways import HOLE_FLOW_FACTOR, ROOT_2G

SETTLED_M = 0.01
LEAST_DEPTH_M = 0.5
"""A high hole is taken to stay at least this far under the sea."""
NO_VENT = -1

_MOST_STEPS = 160
_ITERATIONS = 8
_SHARE_OF_ROOM, _SHARE_OF_SHIP = 0.2, 0.025  # the most that a room may gain in a step
_LEAN_DEG = 4.0  # a step that heels her by more than this shortens the next
_BALANCED = 0.02  # of the water that passes through a room, if pumps take all but this


@dataclass(frozen=True)
class Floods(Rows):
    """The columns are rooms, but for the last two."""

    volumes_m3: Floats
    hole_m2: Floats
    hole_height_m: Floats  # above the room's lowest point
    gain_m3_per_s: Floats  # what no head drives: a burst pipe's flow, less the pumps'
    is_open: Flags  # (n, links)
    is_unprotected: Flags  # (n, vents)


@dataclass(frozen=True)
class Runs:
    """The first four are `(steps, n, ...)`. A flood that has ended repeats its last state afloat."""

    times_s: Floats
    volumes_m3: Floats
    heel_deg: Floats
    gm_m: Floats
    last: Pose
    ended: Pose
    """As `last`, or else the state in which she no longer floats."""
    end_s: Floats
    settled: Flags
    flooded: Flags
    """The rooms that are breached, or that water has reached from those."""
    heads_m: Floats
    dipped_s: Floats
    """`(n, vents)`: when each went under, or infinity."""
    vent: Indices
    """The unprotected opening through which she floods on, or NO_VENT."""


class Network:
    """The holes and links of some floods, with the ship in one pose."""

    def __init__(self, ship: Flooded, floods: Floods, pose: Pose) -> None:
        count, ways, water, sea_m = len(ship.rooms), ship.ways, pose.water, pose.sea_m[:, None]
        self._ends = np.concatenate([np.column_stack([np.full(count, count), np.arange(count)]), ways.joins])
        self._from, self._to = np.eye(count + 1)[self._ends.T, :count]
        self.into_rooms = self._to - self._from
        self.levels_m, low_m, self._high_m = water.level_m - sea_m, water.low_m - sea_m, water.high_m - sea_m
        holes_m = np.minimum(low_m + floods.hole_height_m, np.maximum(low_m, -LEAST_DEPTH_M))
        sills_m = np.maximum(pose.height_m(ways.sills_m), low_m[:, ways.joins].max(axis=2))
        self.sills_m = np.hstack([holes_m, sills_m])
        self._conductance = ROOT_2G * np.hstack(
            [floods.hole_m2 * HOLE_FLOW_FACTOR, floods.is_open * ways.flow_m2]
        )
        self._room_m3 = (ship.rooms.capacity_m3 - floods.volumes_m3) * ship.permeability
        self._gain_m3_per_s = floods.gain_m3_per_s
        mean_m2 = ship.rooms.capacity_m3 / (self._high_m - low_m)
        self._area_m2 = np.maximum(water.area_m2, 0.2 * mean_m2) * np.maximum(ship.permeability, 1e-3)

    def drops_m(self, heads_m: Floats) -> Floats:
        """Across each opening that there is."""
        first_m, second_m = self._sides_m(heads_m)
        drops_m: Floats = np.maximum(first_m, self.sills_m) - np.maximum(second_m, self.sills_m)
        return drops_m * (self._conductance > 0)

    def flows_m3_per_s(self, drops_m: Floats) -> Floats:
        flows: Floats = self._conductance * np.sign(drops_m) * np.sqrt(np.abs(drops_m))
        return flows

    def step(self, heads_m: Floats, span_s: Floats, trust: Floats) -> tuple[Floats, Floats]:
        """The heads after that long, and what has passed each opening. A full room's head is its pressure.
        Each room is taken to have the share `trust` of its waterplane."""
        open_m2 = self._area_m2 * trust
        full_at_m = self.levels_m + self._room_m3 / open_m2
        diagonal, span_s = np.eye(heads_m.shape[1]), span_s[:, None]
        for _ in range(_ITERATIONS):
            first_wet, second_wet = (side > self.sills_m for side in self._sides_m(heads_m))
            ease = self._conductance * span_s / np.sqrt(np.maximum(np.abs(self.drops_m(heads_m)), 1e-5))
            by_head = (ease * first_wet)[..., None] * self._from - (ease * second_wet)[..., None] * self._to
            fixed = ease * (1.0 * second_wet - first_wet) * self.sills_m
            area_m2 = open_m2 * np.where(heads_m > full_at_m - 1e-9, 1e-5, 1)
            # Two full rooms that are joined only to each other would leave the equations singular.
            area_m2 = np.maximum(area_m2, 1e-11 * ease @ np.abs(self.into_rooms))
            known = (
                fixed @ self.into_rooms + self._gain_m3_per_s * span_s + area_m2 * full_at_m - self._room_m3
            )
            matrix = area_m2[..., None] * diagonal - self.into_rooms.T @ by_head
            heads_m = np.linalg.solve(matrix, known[..., None])[..., 0]
        return heads_m, (by_head @ heads_m[..., None])[..., 0] + fixed

    def _sides_m(self, heads_m: Floats) -> tuple[Floats, Floats]:
        with_sea_m = np.hstack([heads_m, np.zeros((len(heads_m), 1))])
        return with_sea_m[:, self._ends[:, 0]], with_sea_m[:, self._ends[:, 1]]


def run(ship: Flooded, floods: Floods, start: Pose, stride: float = 1.0) -> Runs:
    """She must be afloat in each row of `start`. A longer `stride` gives the same end, and rougher times."""
    return _Runner(ship, floods, start, stride).run()


class _Runner:
    def __init__(self, ship: Flooded, floods: Floods, start: Pose, stride: float) -> None:
        everyone = np.arange(len(floods))
        self.ship, self.floods, self.last, self.ended = (
            ship,
            floods[everyone],
            start[everyone],
            start[everyone],
        )
        self.heads_m = start.water.level_m - start.sea_m[:, None]
        self.time_s, self.end_s, self.span_s = np.zeros((3, len(floods)))
        self.settled, self.flooded = np.zeros(len(floods), bool), floods.hole_m2 > 0
        self.dipped_s = np.where(start.height_m(ship.ways.vents_m) < 0, 0, np.inf)
        self.vent = np.full(len(floods), NO_VENT)
        self.trust, self.gained_m3 = np.ones_like(self.heads_m), np.zeros_like(self.heads_m)
        whole_m3 = ship.intact_t / ship.sea_density
        self.stride_m3 = stride * np.minimum(
            ship.rooms.capacity_m3 * _SHARE_OF_ROOM, whole_m3 * _SHARE_OF_SHIP
        )

    def run(self) -> Runs:
        rows, history = np.arange(len(self.floods)), [self._state()]
        network = Network(self.ship, self.floods, self.last)
        rates = network.flows_m3_per_s(network.drops_m(self.heads_m)) @ network.into_rooms
        rates = np.abs(rates + self.floods.gain_m3_per_s) / self.stride_m3
        self.span_s = 0.25 / np.maximum(rates.max(axis=1), 1e-6)
        for _ in range(_MOST_STEPS):
            rows = rows[~self._floods_on(rows)]
            if not len(rows):
                break
            rows = self._step(rows)
            history.append(self._state())
        times_s, volumes_m3, heel_deg, gm_m = map(np.array, zip(*history, strict=True))
        return Runs(
            *(times_s, volumes_m3, heel_deg, gm_m, self.last, self.ended, self.end_s),
            *(self.settled, self.flooded, self.heads_m, self.dipped_s, self.vent),
        )

    def _state(self) -> tuple[Floats, ...]:
        return (
            self.time_s.copy(),
            self.floods.volumes_m3.copy(),
            self.last.heel_deg.copy(),
            self.last.gm_m.copy(),
        )

    def _floods_on(self, rows: Indices) -> Flags:
        ways = self.ship.ways
        dipped_s = np.where(
            ways.vents_to_dry(self.flooded[rows]) & self.floods.is_unprotected[rows],
            self.dipped_s[rows],
            np.inf,
        )
        lost = np.asarray(np.isfinite(dipped_s).any(axis=1))
        if lost.any():
            self.vent[rows[lost]], self.end_s[rows[lost]] = (
                dipped_s[lost].argmin(axis=1),
                dipped_s[lost].min(axis=1),
            )
        return lost

    def _step(self, rows: Indices) -> Indices:
        """Gives those that go on."""
        ship, floods, before, heads_m = self.ship, self.floods[rows], self.last[rows], self.heads_m[rows]
        capacity_m3, network, span_s = (
            ship.rooms.capacity_m3,
            Network(ship, floods, before),
            self.span_s[rows],
        )
        solved_m, passed_m3 = network.step(heads_m, span_s, self.trust[rows])
        gained_m3 = passed_m3 @ network.into_rooms + floods.gain_m3_per_s * span_s[:, None]
        gained_m3 /= np.maximum(ship.permeability, 1e-3)
        gained_m3 = gained_m3.clip(-floods.volumes_m3, capacity_m3 - floods.volumes_m3)
        strides = np.maximum((np.abs(gained_m3) / self.stride_m3).max(axis=1), 1e-9)
        share = np.minimum(1 / strides, 1)
        was_full = floods.volumes_m3 >= capacity_m3 * (1 - 1e-6)
        floods.volumes_m3[:] += gained_m3 * share[:, None]
        after = ship.pose(floods.volumes_m3, before)

        later = Network(ship, floods, after)
        is_pressed = was_full & (floods.volumes_m3 >= capacity_m3 * (1 - 1e-6))
        later_heads_m = np.where(is_pressed, np.maximum(solved_m, later.levels_m), later.levels_m)
        drops_m, later_drops_m = network.drops_m(heads_m), later.drops_m(later_heads_m)
        later_drops_m[~after.afloat] = drops_m[~after.afloat]
        took_s = _true_time_s(network, passed_m3, span_s, drops_m, later_drops_m) * share

        is_driven = (np.abs(later_drops_m) >= SETTLED_M) @ np.abs(network.into_rooms) > 0
        is_driven |= (floods.gain_m3_per_s > 0) & ~is_pressed
        through_m3 = np.abs(passed_m3) @ np.abs(network.into_rooms)
        is_pumped = (floods.gain_m3_per_s < 0).any(axis=1, keepdims=True)
        is_driven &= ~(is_pumped & (np.abs(gained_m3) < _BALANCED * through_m3))
        settled = after.afloat & ~is_driven.any(axis=1)

        self.ended[rows], self.settled[rows] = after, settled
        self.end_s[rows] = self.time_s[rows] + took_s * np.where(after.afloat, 1, 0.5)
        lean = np.maximum(np.abs(after.heel_deg - before.heel_deg) / _LEAN_DEG, strides * share)
        self.span_s[rows] = took_s * np.clip(0.9 / lean, 0.5, 3)
        self._damp(rows, gained_m3)
        self._note_dips(rows, before, after, took_s)
        self._spread(rows, passed_m3[:, len(capacity_m3) :])
        on = after.afloat
        self.time_s[rows[on]] += took_s[on]
        self.floods[rows[on]], self.last[rows[on]], self.heads_m[rows[on]] = (
            floods[on],
            after[on],
            later_heads_m[on],
        )
        self._floods_on(rows[settled])
        return rows.compress(on & ~settled)

    def _damp(self, rows: Indices, gained_m3: Floats) -> None:
        """A wedge of water, as in a hopper or on a trimmed deck, would overshoot and drain again for ever."""
        has_turned = gained_m3 * self.gained_m3[rows] < 0
        self.trust[rows] = (self.trust[rows] * np.where(has_turned, 0.4, 1.25)).clip(1e-4, 1)
        self.gained_m3[rows] = gained_m3

    def _note_dips(self, rows: Indices, before: Pose, after: Pose, took_s: Floats) -> None:
        was_m, is_m = (pose.height_m(self.ship.ways.vents_m) for pose in (before, after))
        dips_s = self.time_s[rows, None] + took_s[:, None] * (was_m / np.maximum(was_m - is_m, 1e-9)).clip(
            0, 1
        )
        is_under = np.where(after.afloat[:, None], is_m < 0, was_m < 0)
        self.dipped_s[rows] = np.where(is_under, np.minimum(self.dipped_s[rows], dips_s), np.inf)

    def _spread(self, rows: Indices, passed_m3: Floats) -> None:
        state, link = (np.abs(passed_m3) > 1e-6).nonzero()
        first, second = self.ship.ways.joins[link].T
        reached = self.flooded[rows[state], first] | self.flooded[rows[state], second]
        for room in (first, second):
            self.flooded[rows[state[reached]], room[reached]] = True


def _true_time_s(
    network: Network, passed_m3: Floats, span_s: Floats, first_m: Floats, last_m: Floats
) -> Floats:
    """Each opening's water over its mean flow, which is exact where the head falls evenly with the water.
    Those that hold the flood back count most."""
    mean_m3_per_s = (network.flows_m3_per_s(first_m) + network.flows_m3_per_s(last_m)) / 2
    weights = np.maximum(passed_m3 * (first_m + last_m), 0) * (passed_m3 * mean_m3_per_s > 0)
    times_s = passed_m3 / np.where(weights > 0, mean_m3_per_s, np.inf)
    total = weights.sum(axis=1)
    time_s = np.where(total > 1e-9, (times_s * weights).sum(axis=1) / np.maximum(total, 1e-9), span_s)
    return time_s.clip(span_s / 10, span_s * 3)
