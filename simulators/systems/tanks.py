"""A tank that its outlets drain, that rolls with the ship, and that may have a pipe with no meter."""

from bisect import bisect
from collections.abc import Sequence

from ...config.ship import Ship
from ...config.systems.tanks import Tank
from ..physics.model import Model, Shown, Surroundings, clamp
from ..survey.monitor import MonitorTests, Plan
from ..values import AMOUNT
from ..voyages.deck import Deck, Story
from ..voyages.truth import Data, Scene, Truth
from .outlets.physics import OutletModel
from .system import Quiet, System

SETTINGS = dict.fromkeys(("volume_m3", "inflow_m3_per_h", "bypass_m3_per_h", "slosh_m"), AMOUNT)
GAUGE = "tank gauge"
LOSS_NOTICE_S = 900.0
PLAIN_LOSS = 3
"""A loss of this many times the ship file's tolerance is beyond any error of a gauge."""


class TankModel(Model):
    def __init__(self, tank: Tank, around: Surroundings) -> None:
        super().__init__(around, dict.fromkeys(SETTINGS, (tank.level,)))
        self._tank = tank
        models = around.models.values()
        self.outlets = [
            each for each in models if isinstance(each, OutletModel) and each.outlet.tank == tank.name
        ]
        self.needs = self.outlets
        self.volume_m3 = tank.capacity_m3 / 2
        self.inflow_m3_per_h = 0.0
        self.bypass_m3_per_h = 0.0
        self.slosh_m = 0.0
        self.bypassed_m3 = 0.0
        self._outflow_m3_per_h = 0.0

    def adopt(self, signal: str, value: float | bool) -> None:
        self.volume_m3 = _between(value, self._tank.levels_m, self._tank.volumes_m3)

    def advance(self, elapsed_s: float) -> None:
        hours, empty_m3 = elapsed_s / 3600, self._tank.volumes_m3[0]
        volume_m3 = self.volume_m3 + (self.inflow_m3_per_h - self._outflow_m3_per_h) * hours
        bypassed_m3 = clamp(volume_m3 - empty_m3, 0.0, self.bypass_m3_per_h * hours)
        self.bypassed_m3 += bypassed_m3
        self.volume_m3 = clamp(volume_m3 - bypassed_m3, empty_m3, self._tank.capacity_m3)
        self._outflow_m3_per_h = 0.0
        for outlet in self.outlets:
            outlet.has_suction = self.volume_m3 > empty_m3
            self._outflow_m3_per_h += outlet.overboard_m3_per_h
        self.is_at_rest = not (self.outlets or self.slosh_m or self.inflow_m3_per_h or self.bypass_m3_per_h)

    def shown(self) -> Shown:
        levels_m = self._tank.levels_m
        level_m = _between(self.volume_m3, self._tank.volumes_m3, levels_m) + self.slosh_m * self._around.roll
        return {self._tank.level: clamp(round(level_m, 4), levels_m[0], levels_m[-1])}


def _between(x: float, xs: Sequence[float], ys: Sequence[float]) -> float:
    """Reads a table, and gives its first or last row beyond its ends."""
    above = bisect(xs, x)
    if above in (0, len(xs)):
        return ys[0] if above == 0 else ys[-1]
    share = (x - xs[above - 1]) / (xs[above] - xs[above - 1])
    return ys[above - 1] + share * (ys[above] - ys[above - 1])


def _half_full(ship: Ship, tank: Tank, so_far: Quiet) -> Quiet:
    return {tank.level: round((tank.levels_m[0] + tank.levels_m[-1]) / 2, 2)}


class TankTests(MonitorTests):
    fault_priority = "warning"
    fault_delay_s = 2.0

    def __init__(self, plan: Plan, tank: Tank) -> None:
        super().__init__(plan, tank, tank.level)


def _sloshing(deck: Deck, tank: Tank) -> Story:
    slosh_m = round((tank.levels_m[-1] - tank.levels_m[0]) * deck.some(0.01, 0.1), 3)
    yield from deck.spell(f"{tank.name}.slosh_m", slosh_m, 0, deck.some(200, 1500))
    yield deck.some(200, 3000)


def _rolling(deck: Deck, tank: Tank) -> Story:
    """What has been pumped out runs in again, so that a long voyage never empties it."""
    model = deck.scene.model(tank.name, TankModel)
    while True:
        lacking_m3 = max(tank.capacity_m3 / 2 - model.volume_m3, 0)
        is_idle = not any(outlet.pump_m3_per_h for outlet in model.outlets)
        if is_idle and lacking_m3 > tank.capacity_m3 / 5:
            yield from deck.spell(f"{tank.name}.inflow_m3_per_h", round(lacking_m3 * 60, 3), 0, 60)
        yield from _sloshing(deck, tank)


def _bypassing(deck: Deck, tank: Tank) -> Story:
    """Once the loss has had time to show, somebody enters a transfer, true or not."""
    yield deck.some(300, 6000)
    yield from deck.spell(f"{tank.name}.bypass_m3_per_h", (PLAIN_LOSS + 1) * tank.tolerance_m3 * 12, 0, 300)
    yield LOSS_NOTICE_S + 60
    deck.command(f"transfer {tank.name} {deck.near(PLAIN_LOSS * tank.tolerance_m3)} landed ashore")


class Losses(Truth):
    """What has left by a pipe with no meter is told, and nothing is said to have left a sound ship."""

    def __init__(self, scene: Scene, tank: Tank) -> None:
        super().__init__(scene, tank.name)
        self._tank, self._model = tank, scene.model(tank.name, TankModel)
        self._alert = f"{tank.name}.unaccounted"
        self._is_told = False

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if kind == "alert" and subject in (self._alert, f"{self.name}.fault"):
            self._is_told = True
            if self.scene.is_sound and all(each.outlet.flow for each in self._model.outlets):
                raise self.breach(f"{subject} was raised on a sound ship", (subject, "normal"))

    def look(self) -> None:
        lost_m3, scene = self._model.bypassed_m3, self.scene
        if lost_m3 > PLAIN_LOSS * self._tank.tolerance_m3 and not self._is_told:
            is_hidden = scene.lies(self._tank.level, *(each.outlet.flow for each in self._model.outlets))
            if self.is_overdue("loss", True, LOSS_NOTICE_S, GAUGE if is_hidden else None):
                raise self.breach(f"{lost_m3:.1f} m3 has left {self.name} untold", (self._alert, "active"))


SYSTEM = System[Tank](
    quiet=_half_full,
    model=TankModel,
    settings=SETTINGS,
    tests=TankTests,
    routine=[_rolling],
    mishaps=[_sloshing, _bypassing],
    gauges=lambda tank: {tank.level: tank.levels_m[-1] / 4},
    truth=Losses,
    blind_spots=[GAUGE],
)
