"""A tank's volume. What leaves one for oily water must be accounted for: NK-MP part 3, 2.2 and 2.3.4.

The balance is the tank's volume plus all that its meters have seen leave. A metered discharge leaves the
balance as it is and water coming in raises it, so a fall from its highest value of the last day is water
that nobody saw go.
"""

from collections.abc import Callable
from math import inf

from msgspec import Struct

from ....config.systems.tanks import Tank
from ...engine.alerts import Kind
from ...engine.averages import WaveFilter
from ...engine.context import Context
from ...engine.inputs import faults_of
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor
from ...figures import number
from ..outlets.discharge import larger
from .marks import KeptMark, marks_of

RECORD_S = 3600.0
SLOT_S = 600.0
SLOTS_IN_A_DAY = 144
# A gauge that moves at all has caught up with the meters within a slot.
LAG_STEPS = 10
# After this many slices, longer than a ship's roll, the lowest of them is no higher than the true level.
FIRST_ROLL_SLICES = 6
# A gauge's zero and span are never exact, so a little beyond either end of the table is that end.
MARGIN_M = 0.05
MARGIN_SHARE = 0.02
FAULT_S = 2.0

UNACCOUNTED = Kind(
    "unaccounted", "caution", "Find where it went. If it was landed or moved, enter a transfer."
)
FAULT = Kind("fault", "warning", "Sound the tank by hand, and have its gauge checked.")
FROZEN = Kind("frozen", "caution", "Sound the tank by hand. Its gauge, or the flow meter, is wrong.")


class TankStatus(Struct, frozen=True, kw_only=True):
    level_m: float | None
    volume_m3: float | None
    unaccounted_m3: float
    full_percent: float | None
    """By the gauge's own reading, where `volume_m3` is smoothed."""


class KeptTank(Struct):
    metered_m3: float = 0.0
    peaks_m3: list[float | None] = []
    """The highest balance in each slot of the last day, oldest first."""
    owed_m3: float = 0.0
    """A fall that was beyond the tolerance. It waits for a transfer, however long ago it was."""
    credit_m3: float = 0.0
    """A transfer that was entered ahead of its fall. It lasts for a day."""
    credit_slots: int = 0
    settled_metered_m3: float | None = None
    """While the gauge may lag behind the meters: `metered_m3` when the two last agreed."""
    lagging_m3: list[float] = []
    """Meanwhile, at each step of the last slot: `metered_m3` when the gauge had last moved."""
    still: tuple[float, float] | None = None
    """While the meters run and the gauge does not move: its reading, and `metered_m3` at the time."""
    marks: dict[str, KeptMark] = {}


class TankWatch(KeepingMonitor):
    MEMORY_PREFIX = "tank"

    def __init__(self, context: Context, tank: Tank) -> None:
        super().__init__(context, tank.name, tank.label, tank.horn)
        self._tank, self.tolerance_m3 = tank, tank.tolerance_m3
        self._margin_m = max(MARGIN_M, MARGIN_SHARE * (tank.levels_m[-1] - tank.levels_m[0]))
        self._level = self.watch(tank.level)
        self._unaccounted = self.alert(UNACCOUNTED) if tank.is_accounted_for else None
        self._marks = marks_of(self, tank)
        self._fault = self.alert(FAULT)
        self._frozen = self.alert(FROZEN)
        self.outlets: list[Callable[[], None]] = []
        """Each brings `metered_m3` up to date."""
        self.metered_m3 = 0.0
        self._kept = KeptTank(peaks_m3=[None])
        # Both are smoothed alike, so that the filter's lag cancels out of the balance.
        self._levels, self._metered = WaveFilter(), WaveFilter()
        self._held: tuple[float, float, float] | None = None
        self._balance_m3: float | None = None
        self._is_new = True
        self._slice_ends_s = self._slot_ends_s = self._next_record_s = self._settled_s = -inf
        self._next_lag_step_s = -inf

    def start(self) -> None:
        super().start()
        now_s = self.context.now_s
        self._slice_ends_s, self._slot_ends_s = now_s + WaveFilter.SLICE_S, now_s + SLOT_S
        self._settled_s = now_s + SLOT_S
        self._next_record_s = now_s + WaveFilter.SLICE_S * WaveFilter.SLICES

    def transfer(self, volume_m3: float) -> None:
        self._settle(self.unaccounted_m3 - volume_m3)
        self._kept.credit_slots = SLOTS_IN_A_DAY
        self.touch()

    def volume_m3(self) -> float | None:
        if self._level_m is None:
            return None
        balance_m3 = self._smoothed_balance_m3()
        volume_m3 = self._volume_at(self._level_m) if balance_m3 is None else balance_m3 - self.metered_m3
        return None if volume_m3 is None else round(max(volume_m3, 0.0), 3)

    def record_volume(self, reason: str) -> None:
        self.context.record(
            "tank", self.name, volume_m3=self.volume_m3(), level_m=self._level.value, reason=reason
        )

    def evaluate(self) -> None:
        context = self.context
        self._feed_filters()
        if context.now_s >= self._slice_ends_s:
            self._slice_ends_s = context.now_s + WaveFilter.SLICE_S
            self._end_slice()
        if context.now_s >= self._next_record_s:
            self._next_record_s = context.now_s + RECORD_S
            self.record_volume("hourly")
        context.wake_at(min(self._slice_ends_s, self._next_record_s))

        if self._unaccounted and self._kept.owed_m3:
            lost = f"{number(self.unaccounted_m3, 1)} m3 has left with no discharge or transfer to explain it"
            self._unaccounted.judge(True, lost)
        elif self._unaccounted:
            self._unaccounted.clear()
        for mark in () if self._tank.unread else self._marks.values():
            mark.judge(self._level)
        self._judge_fault()
        self._judge_frozen()

    def _judge_frozen(self) -> None:
        """What runs into a tank never makes up for a discharge to the millimetre."""
        kept, level_m = self._kept, self._level.value
        if level_m is None:
            self._frozen.judge(None, "")
            return
        if kept.still and kept.still[0] != level_m:
            kept.still = None
        if kept.still is None and kept.settled_metered_m3 is not None:
            kept.still = level_m, self.metered_m3
        gone_m3 = self.metered_m3 - kept.still[1] if kept.still else 0.0
        detail = f"the gauge has not moved while {gone_m3:.1f} m3 was discharged" if gone_m3 else ""
        self._frozen.judge(gone_m3 > self.tolerance_m3, detail, SLOT_S)

    def _judge_fault(self) -> None:
        if self._held:
            self._fault.clear()
        elif self._tank.unread:
            self._fault.judge(True, "its sounding table cannot be read; keelwatch check says why")
        elif self._level.value is None:
            raise_s = 0.0 if self._level.never_heard else FAULT_S
            self._fault.judge(
                self._level.faulty, f"gauge fault: {''.join(faults_of([self._level]))}", raise_s
            )
        else:
            self._fault.judge(
                True, f"gauge fault: {self._level.value:g} m is outside the sounding table", FAULT_S
            )

    @property
    def _level_m(self) -> float | None:
        """None also outside the sounding table."""
        if self._tank.unread:
            return None
        level_m, levels_m = self._level.value, self._tank.levels_m
        if level_m is None or not levels_m[0] - self._margin_m <= level_m <= levels_m[-1] + self._margin_m:
            return None
        return min(max(level_m, levels_m[0]), levels_m[-1])

    def _feed_filters(self) -> None:
        now_s, kept = self.context.now_s, self._kept
        for account in self.outlets:
            account()
        if now_s >= self._settled_s:
            kept.settled_metered_m3, kept.lagging_m3 = None, []
        if self._held:
            since_s, level_m, metered_m3 = self._held
            self._levels.add(level_m, now_s - since_s)
            self._metered.add((metered_m3 + self.metered_m3) / 2, now_s - since_s)
            if metered_m3 != self.metered_m3:
                self._settled_s = now_s + SLOT_S
                if kept.settled_metered_m3 is None:
                    kept.settled_metered_m3 = metered_m3
        self._held = None if (new_m := self._level_m) is None else (now_s, new_m, self.metered_m3)

    def _end_slice(self) -> None:
        self._levels.end_slice()
        self._metered.end_slice()
        if self.context.now_s >= self._slot_ends_s:
            self._end_slot()
        self._follow_lag()
        if len(self._levels.slices) == FIRST_ROLL_SLICES:
            self._note_opening_level(min(self._levels.slices))
        if self._is_new and self._levels.is_full:
            # A fall during the first roll looks like rolling, until the rest shows how calm it is.
            self._is_new, later_m = False, list(self._levels.slices)[FIRST_ROLL_SLICES:]
            self._note_opening_level(self._levels.slices[0] - (max(later_m) - min(later_m)))
        if self._levels.is_full and (balance_m3 := self._smoothed_balance_m3()) is not None:
            self._balance_m3 = balance_m3
            metered_m3 = self._metered.mean() or 0.0
            self._note_peak(balance_m3 - metered_m3, metered_m3)
            if self._fall_m3() - self._kept.credit_m3 > self._tank.tolerance_m3:
                self._settle(self.unaccounted_m3)

    def _end_slot(self) -> None:
        kept = self._kept
        self._slot_ends_s = self.context.now_s + SLOT_S
        kept.peaks_m3 = [*kept.peaks_m3, None][-SLOTS_IN_A_DAY:]
        kept.credit_slots = max(kept.credit_slots - 1, 0)
        if kept.credit_m3 and not kept.credit_slots:
            self._settle(max(self.unaccounted_m3, 0.0))

    def _follow_lag(self) -> None:
        """Or all that a long discharge failed to take from the tank would cover for a later loss."""
        kept, now_s = self._kept, self.context.now_s
        if kept.settled_metered_m3 is None or self._held is None or now_s < self._next_lag_step_s:
            return
        self._next_lag_step_s = now_s + SLOT_S / LAG_STEPS
        kept.lagging_m3.append(kept.still[1] if kept.still else self.metered_m3)
        if len(kept.lagging_m3) > LAG_STEPS:
            kept.settled_metered_m3 = max(kept.settled_metered_m3, kept.lagging_m3.pop(0))

    def _note_opening_level(self, level_m: float) -> None:
        if (volume_m3 := self._volume_at(level_m)) is not None:
            self._note_peak(volume_m3, self._metered.slices[0])

    def _note_peak(self, volume_m3: float, metered_m3: float) -> None:
        """A gauge that lags behind the meter makes the balance rise and fall back around each discharge.

        So meanwhile a peak counts only as far as water that came in can have made it.
        """
        kept, highest_m3 = self._kept, self._highest_m3()
        balance_m3 = volume_m3 + metered_m3
        if kept.settled_metered_m3 is not None and highest_m3 is not None:
            balance_m3 = volume_m3 + min(metered_m3, kept.settled_metered_m3)
            if balance_m3 <= highest_m3:
                return
        kept.peaks_m3[-1] = larger(kept.peaks_m3[-1], round(balance_m3, 3))

    def _highest_m3(self) -> float | None:
        return max((peak for peak in self._kept.peaks_m3 if peak is not None), default=None)

    def _fall_m3(self) -> float:
        highest_m3 = self._highest_m3()
        if highest_m3 is None or self._balance_m3 is None:
            return 0.0
        return round(max(highest_m3 - self._balance_m3, 0.0), 3)

    @property
    def unaccounted_m3(self) -> float:
        """Below 0 while a transfer is still to be made."""
        return round(self._kept.owed_m3 + self._fall_m3() - self._kept.credit_m3, 3)

    def _settle(self, rest_m3: float) -> None:
        """Starts a new account, with what is still unexplained (or, if negative, explained in advance)."""
        kept = self._kept
        kept.owed_m3 = rest_m3 if round(rest_m3, 3) > self._tank.tolerance_m3 else 0.0
        kept.credit_m3 = max(-rest_m3, 0.0)
        if self._balance_m3 is not None:
            kept.peaks_m3 = [round(self._balance_m3 + max(rest_m3, 0.0) - kept.owed_m3, 3)]

    def _smoothed_balance_m3(self) -> float | None:
        level_m, metered_m3 = self._levels.mean(), self._metered.mean()
        volume_m3 = None if level_m is None else self._volume_at(round(level_m, 9))
        return None if volume_m3 is None or metered_m3 is None else volume_m3 + metered_m3

    def _volume_at(self, level_m: float) -> float | None:
        levels_m = self._tank.levels_m
        return self._tank.volume_m3(level_m) if levels_m[0] <= level_m <= levels_m[-1] else None

    def status(self) -> TankStatus:
        level_m, capacity_m3 = self._level_m, self._tank.capacity_m3
        gauged_m3 = None if level_m is None or not capacity_m3 else self._volume_at(level_m)
        return TankStatus(
            level_m=self._level.value,
            volume_m3=self.volume_m3(),
            unaccounted_m3=max(self.unaccounted_m3, 0.0) if self._unaccounted else 0.0,
            full_percent=None if gauged_m3 is None else round(100 * gauged_m3 / capacity_m3, 1),
        )

    def memory(self) -> KeptTank:
        for account in self.outlets:
            account()
        self._kept.metered_m3 = self.metered_m3
        self._kept.marks = {name: mark.kept() for name, mark in self._marks.items()}
        return self._kept

    def restore(self, keeper: Keeper) -> None:
        self._kept = keeper.recall(self.memory_key, KeptTank) or self._kept
        self.metered_m3 = self._kept.metered_m3
        self._is_new = self._highest_m3() is None
        for name, mark in self._marks.items():
            mark.restore(self._kept.marks.get(name, KeptMark()))
