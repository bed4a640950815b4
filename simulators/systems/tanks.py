"""A tank that its outlets drain, that rolls with the ship, and that may have a pipe with no meter."""

from bisect import bisect
from collections import deque
from collections.abc import Iterator, Sequence

from ...config.ship import Ship
from ...config.systems.tanks import Tank
from ..physics.model import Model, Shown, Surroundings, clamp
from ..survey.monitor import MonitorTests, Plan
from ..survey.steps import Procedure, Step, raised, settled, stays, trial
from ..survey.stimuli import at_least, just_below, units_of
from ..values import AMOUNT
from ..voyages.deck import Deck, Story
from ..voyages.truth import NOTICE_S, Data, Scene, Truth
from .outlets.physics import Drain
from .system import Quiet, System

SETTINGS = dict.fromkeys(("volume_m3", "inflow_m3_per_h", "bypass_m3_per_h", "slosh_m"), AMOUNT)
GAUGE = "tank gauge"
LOSS_NOTICE_S = 900.0
MARK_S = 3.0
PLAINLY_OVER_PERCENT = 1.0
PLAIN_LOSS = 3
"""A loss of this many times the ship file's tolerance is beyond any error of a gauge."""
GAUGE_LAG_S = 900.0
"""A fall may be the gauge catching up with what was metered for this long before it."""


class TankModel(Model):
    def __init__(self, tank: Tank, around: Surroundings) -> None:
        super().__init__(around, dict.fromkeys(SETTINGS, (tank.level,)))
        self._tank = tank
        models = around.models.values()
        self.outlets = [each for each in models if isinstance(each, Drain) and each.tank == tank.name]
        self.needs = self.outlets
        self.volume_m3 = _usual_m3(tank)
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
            self._outflow_m3_per_h += outlet.drawn_m3_per_h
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


def _usual_m3(tank: Tank) -> float:
    """Half way to its lowest mark."""
    return tank.capacity_m3 * min(tank.marks_percent.values(), default=100) / 200


def _half_full(ship: Ship, tank: Tank, so_far: Quiet) -> Quiet:
    if tank.marks_percent:
        return {tank.level: round(_between(_usual_m3(tank), tank.volumes_m3, tank.levels_m), 2)}
    return {tank.level: round((tank.levels_m[0] + tank.levels_m[-1]) / 2, 2)}


class TankTests(MonitorTests):
    fault_priority = "warning"
    fault_delay_s = 2.0

    def __init__(self, plan: Plan, tank: Tank) -> None:
        super().__init__(plan, tank, tank.level)
        self._tank = tank

    def procedures(self) -> Iterator[Procedure]:
        if self._tank.marks_percent:
            yield Procedure(
                self._tank.label, list(self._marks()), self.vital, units_of(self.ship, self.vital)
            )

    def _marks(self) -> Iterator[Step]:
        tank, gauge, clause = self._tank, self.ship.signals[self._tank.level], "NK-MP guidance 8/2.3"
        for mark, percent in tank.marks_percent.items():
            alert = f"{self.name}.{mark}"
            mark_m = _between(tank.capacity_m3 * percent / 100, tank.volumes_m3, tank.levels_m)
            below_m, at_m = just_below(gauge, mark_m, 0.002), at_least(gauge, mark_m + 0.001)
            stimulus, quiet = f"{below_m:.3f} m, just under {percent:g} %", stays(alert, "normal", MARK_S + 2)
            yield trial(f"{alert}.below", clause, stimulus, {tank.level: below_m}, quiet)
            sounds = raised(alert, "warning" if mark == "high" else "alarm", MARK_S)
            yield trial(alert, clause, f"{at_m:.3f} m, which is {percent:g} %", {tank.level: at_m}, sounds)
        alerts = (f"{self.name}.{mark}" for mark in tank.marks_percent)
        yield from settled({tank.level: self.plan.quiet[tank.level]}, alerts)


def _sloshing(deck: Deck, tank: Tank) -> Story:
    slosh_m = round((tank.levels_m[-1] - tank.levels_m[0]) * deck.some(0.01, 0.1), 3)
    yield from deck.spell(f"{tank.name}.slosh_m", slosh_m, 0, deck.some(200, 1500))
    yield deck.some(200, 3000)


def _rolling(deck: Deck, tank: Tank) -> Story:
    """What has been pumped out runs in again, so that a long voyage never empties it."""
    model = deck.scene.model(tank.name, TankModel)
    while True:
        lacking_m3 = max(_usual_m3(tank) - model.volume_m3, 0)
        is_idle = not any(outlet.pump_m3_per_h for outlet in model.outlets)
        if is_idle and lacking_m3 > tank.capacity_m3 / 5:
            yield from deck.spell(f"{tank.name}.inflow_m3_per_h", round(lacking_m3 * 60, 3), 0, 60)
        yield from _sloshing(deck, tank)


def _bypassing(deck: Deck, tank: Tank) -> Story:
    """Once the loss has had time to show, somebody enters a transfer, true or not."""
    if not tank.is_accounted_for:
        return
    yield deck.some(300, 6000)
    yield from deck.spell(f"{tank.name}.bypass_m3_per_h", (PLAIN_LOSS + 1) * tank.tolerance_m3 * 12, 0, 300)
    yield LOSS_NOTICE_S + 60
    deck.command(f"transfer {tank.name} {deck.near(PLAIN_LOSS * tank.tolerance_m3)} landed ashore")


def _overfilling(deck: Deck, tank: Tank) -> Story:
    """Not of a tank whose losses are judged, as what runs in would make up for them."""
    while tank.marks_percent and not tank.is_accounted_for:
        yield deck.some(200, 3000)
        percent = min(deck.near(deck.random.choice(list(tank.marks_percent.values()))), 100)
        full_m3 = round(tank.capacity_m3 * percent / 100, 3)
        yield from deck.spell(f"{tank.name}.volume_m3", full_m3, round(_usual_m3(tank), 3), deck.some(5, 400))


class Contents(Truth):
    """A high level and a loss by a pipe with no meter are told, and nothing is said to leave a sound ship."""

    def __init__(self, scene: Scene, tank: Tank) -> None:
        super().__init__(scene, tank.name)
        self._tank, self._model = tank, scene.model(tank.name, TankModel)
        self._alert = f"{tank.name}.unaccounted"
        self._is_told = False
        self._overbooked_m3: deque[tuple[float, float]] = deque()
        """When, and how much more seemed to be drawn than was. A loss moves it into `_cover_m3`."""
        self._cover_m3 = self._lost_m3 = self._looked_s = 0.0

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if kind == "alert" and subject in (self._alert, f"{self.name}.fault"):
            self._is_told = True
            if self.scene.is_sound and all(each.meter for each in self._model.outlets):
                raise self.breach(f"{subject} was raised on a sound ship", (subject, "normal"))

    def look(self) -> None:
        lost_m3, scene = self._model.bypassed_m3, self.scene
        self._follow_cover()
        for mark, percent in self._tank.marks_percent.items():
            alert = f"{self.name}.{mark}"
            is_over = self._model.volume_m3 > self._tank.capacity_m3 * (percent + PLAINLY_OVER_PERCENT) / 100
            is_untold = is_over and not scene.stands(alert, f"{self.name}.fault")
            if self.is_overdue(mark, is_untold, NOTICE_S, GAUGE if scene.lies(self._tank.level) else None):
                raise self.breach(f"{self.name} is over {percent:g} % full, untold", (alert, "active"))
        if (
            self._tank.is_accounted_for
            and lost_m3 > PLAIN_LOSS * self._tank.tolerance_m3
            and not self._is_told
        ):
            is_covered = lost_m3 - self._cover_m3 <= (PLAIN_LOSS - 1) * self._tank.tolerance_m3
            is_hidden = is_covered or scene.lies(
                self._tank.level, *(each.meter for each in self._model.outlets)
            )
            if self.is_overdue("loss", True, LOSS_NOTICE_S, GAUGE if is_hidden else None):
                raise self.breach(f"{lost_m3:.1f} m3 has left {self.name} untold", (self._alert, "active"))

    def _follow_cover(self) -> None:
        """An outlet's failure can make more seem to go than does, which explains as much of a loss away."""
        scene, overbooked_m3 = self.scene, self._overbooked_m3
        hours, self._looked_s = (scene.run_s - self._looked_s) / 3600, scene.run_s
        for outlet in self._model.outlets:
            if scene.failure and any(part in outlet.counted_by for part in scene.failure.parts):
                more_m3_per_h = (scene.reading(outlet.meter) or 0.0) - outlet.drawn_m3_per_h
                overbooked_m3.append((scene.run_s, max(more_m3_per_h, 0.0) * hours))
        while overbooked_m3 and overbooked_m3[0][0] < scene.run_s - GAUGE_LAG_S:
            overbooked_m3.popleft()
        if self._model.bypassed_m3 > self._lost_m3:
            self._lost_m3 = self._model.bypassed_m3
            self._cover_m3 += sum(m3 for _, m3 in overbooked_m3)
            overbooked_m3.clear()


SYSTEM = System[Tank](
    quiet=_half_full,
    model=TankModel,
    settings=SETTINGS,
    tests=TankTests,
    routine=[_rolling],
    mishaps=[_sloshing, _bypassing, _overfilling],
    gauges=lambda tank: {tank.level: tank.levels_m[-1] / 4},
    truth=Contents,
    blind_spots=[GAUGE],
)
