"""Judges the forecast by what then truly happens.

The real engine watches the first minutes of a random flood. The truth is then run to its end with nothing
changed. If she is lost, no forecast may have called her safe.
"""

from collections.abc import Mapping
from math import inf
from typing import Any

from msgspec import Struct

from ....config.errors import BadInput
from ....config.ship import Ship
from ....config.systems.ingress import Space
from ....config.systems.stability.table import Stability
from ...names import Names
from ...quiet import quiet_values
from ...replay import Replay
from ...scenario import Row
from .disaster import Disaster, alarm_m
from .flood import Flood
from .holes import Hole
from .physics import StabilityModel

SAFE = "survives", "held"
WATCHED_S, LONG_WATCHED_S = 85.0, 600.0
"""From the first forecast. Every tenth flood is watched for longer."""
PATIENCE_S = 600.0
"""For a flood to reach an alarm, once keelwatch is running again."""
SHOWS_M = 0.1
SHOWS_AFTER_S = 20.0
"""A hole shows once a gauge has had that much water for this long, or a switch has been wet."""

_LOOK_S = 5.0
_TOO_NEAR_S = 30.0
"""The error in a shorter time than this says little."""
_Said = tuple[float, Mapping[str, Any]]


class Finding(Struct, frozen=True, kw_only=True):
    """The errors are those of the last forecast, if every hole showed by then and it gave that figure."""

    seed: int
    holes: list[str]
    loss: str | None
    verdict: str | None
    """None if no alarm sounded in time."""
    wrong: str | None = None
    excused: bool = False
    """She was called safe while a hole had yet to show, and without that hole she would have been."""
    draught_error_m: float | None = None
    """At the worse end."""
    time_error: float | None = None
    """As a share of the true time, until she settles or is lost. Above zero, the forecast was late."""
    within_spread: bool | None = None


class Trial:
    def __init__(self, ship: Ship, seed: int) -> None:
        entry = next(iter(ship.of(Stability).values()), None)
        if entry is None:
            raise BadInput(f"{ship.path}: has no [stability], so there is no forecast to judge.")
        self._entry, self._seed, self._names = entry, seed, Names(ship)
        self._disaster = Disaster(ship, entry, seed)
        self._said: list[_Said] = []
        self._give_up_s = PATIENCE_S
        self._shows_s: dict[str, float] = dict(self._disaster.reported_s)
        self._replay = Replay(ship, on_record=self._hear)
        model = self._replay.vessel.models[entry.name]
        assert isinstance(model, StabilityModel)
        self._model = model
        self.rows = [self._row(0.0, *each) for each in quiet_values(ship).items()]
        """Played by `keelwatch replay`, they give the same flood."""
        for time_s, what in self._disaster.moments():
            if isinstance(what, str):
                self.rows.append(Row(time_s, "command", "", what))
            elif isinstance(what, int):
                self.rows.append(Row(time_s, "restart", "", str(what)))
                self._give_up_s += what
            else:
                self.rows += [self._row(time_s, *each) for each in what.items()]

    def run(self) -> Finding:
        self._watch()
        flood = self._model.flood
        flood.run_to_the_end()
        safe = [said for said in self._said if flood.loss and said[1]["verdict"] in SAFE]
        wrong = next((said for said in safe if not self._is_excused(said[0])), None)
        if wrong:
            self.rows = [row for row in self.rows if row.time_s <= wrong[0]]
            self.rows.append(Row(round(wrong[0] + 0.5, 1), "expect", f"{self._entry.name}.danger", "active"))
        return Finding(
            seed=self._seed,
            holes=list(self._disaster.holes),
            loss=f"{flood.loss} at {flood.loss.time_s:.0f} s" if flood.loss else None,
            verdict=self._said[-1][1]["verdict"] if self._said else None,
            wrong=wrong and f'at {wrong[0]:.0f} s the verdict was "{wrong[1]["verdict"]}"',
            excused=bool(safe and not wrong),
            **(_errors(flood, *self._said[-1]) if self._said and self._all_show(self._said[-1][0]) else {}),
        )

    def _watch(self) -> None:
        replay, waiting, spaces = self._replay, self.rows, self._replay.ship.of(Space)
        watched_s = LONG_WATCHED_S if self._seed % 10 == 9 else WATCHED_S
        while replay.time_s < (self._said[0][0] + watched_s if self._said else self._give_up_s):
            until_s = replay.time_s + _LOOK_S
            replay.play([row for row in waiting if row.time_s < until_s], from_s=0.0)
            waiting = [row for row in waiting if row.time_s >= until_s]
            replay.run_until(until_s)
            for name in self._disaster.holes.keys() - self._shows_s.keys():
                if self._model.spaces[name].water_m > (
                    SHOWS_M if spaces[name].level else alarm_m(spaces[name])
                ):
                    self._shows_s[name] = replay.time_s + SHOWS_AFTER_S

    def _showing(self, time_s: float) -> dict[str, Hole]:
        """The first to show always counts, as there would be no forecast without one."""
        holes, shows_s = self._disaster.holes, self._shows_s
        by_s = max(time_s, min(shows_s.values(), default=inf))
        return {name: hole for name, hole in holes.items() if shows_s.get(name, inf) <= by_s}

    def _all_show(self, time_s: float) -> bool:
        return self._showing(time_s) == self._disaster.holes

    def _is_excused(self, time_s: float) -> bool:
        if self._all_show(time_s):
            return False
        flood = Flood(self._model.ship)
        flood.pumped_m3_per_h = self._model.flood.pumped_m3_per_h
        flood.open(self._showing(time_s), self._model.ajar)
        flood.run_to_the_end()
        return not flood.loss

    def _hear(self, record: dict[str, Any]) -> None:
        if (record["kind"], record["subject"]) == ("stability", "forecast"):
            self._said.append((self._replay.time_s, record["data"]))

    def _row(self, time_s: float, name: str, value: Any) -> Row:
        return Row(time_s, "value", name, self._names.checked(name, value))


def _errors(flood: Flood, said_s: float, forecast: Mapping[str, Any]) -> dict[str, Any]:
    errors: dict[str, Any] = {}
    if not flood.loss and (final := forecast.get("final")):
        aft_m, fore_m, _ = flood.waterline
        errors["draught_error_m"] = round(
            max(abs(final["draught_aft_m"] - aft_m), abs(final["draught_fore_m"] - fore_m)), 3
        )
    event, true_s = ("lost", flood.loss.time_s) if flood.loss else ("settles", flood.settled_s)
    if (left_s := true_s - said_s) > _TOO_NEAR_S:
        if (given_s := forecast.get(f"{event}_in_s")) is not None:
            errors["time_error"] = round(given_s / left_s - 1, 3)
        if spread := forecast.get(f"{event}_range_s"):
            errors["within_spread"] = spread[0] <= left_s <= (inf if spread[1] is None else spread[1])
    return errors
