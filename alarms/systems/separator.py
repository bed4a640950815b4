"""The 15 ppm bilge separator: MARPOL I/14 and 15; MEPC.107(49); ClassNK's rules (NK-MP) part 3, 2.3.2."""

from calendar import monthrange
from datetime import UTC, date, datetime

from ...config.monitors import OIL_LIMIT_PPM, Separator
from ..engine.alerts import Kind
from ..engine.context import Context
from ..engine.logic import Maybe, all_of, any_of
from ..engine.memory import Keeper
from ..geo.bans import bilge_bans
from ..status import SeparatorStatus
from .outlets.discharge_log import KeptOutlet
from .outlets.outlet import OutletWatch, Surroundings

OVER_CAPACITY_SHARE = 1.1  # NK-MP part 3, 2.3.2-3(4)
OVER_CAPACITY_S = 60.0
# The wall clock can be set at any moment, so a date is looked at again this often.
CALENDAR_CHECK_S = 60.0

HIGH_OIL = Kind("high_oil", "alarm", "See that the effluent is going back to the tank. Check the filters.")
FAULT = Kind("fault", "alarm", "See that nothing goes overboard. Check the meter and its sample line.")
OVER_CAPACITY = Kind("over_capacity", "caution", "Throttle the pump to the separator's rated flow.")
CALIBRATION_DUE = Kind(
    "calibration_due", "caution", "Have the meter calibrated; put the date in the ship file."
)


class SeparatorWatch(OutletWatch):
    MEMORY_PREFIX = "separator"

    def __init__(self, context: Context, separator: Separator, surroundings: Surroundings) -> None:
        super().__init__(context, separator, surroundings, separator.stop_s)
        self._separator = separator
        self._running = self.watch(separator.running)
        self._switches = [each for each in (self._running, self._overboard) if each]
        self._high_oil = self.alert(HIGH_OIL)
        self._fault = self.alert(FAULT)
        self._over_capacity = self.alert(OVER_CAPACITY)
        self._calibration_due = self.alert(CALIBRATION_DUE)

    def _apply_rules(self) -> list[str]:
        separator = self._separator
        in_use = any_of(*(None if each.awaited else each.on is not False for each in self._switches))
        objections = ["the separator is not running"] if self._running.on is False else []

        # A bad `flow` does not count, as it only measures volume.
        is_troubled, troubles = self._troubles([self._oil, *self._switches])
        self._fault.judge(all_of(in_use, is_troubled), f"fault: {'; '.join(troubles)}")
        objections += troubles

        # At the limit, not only above it: the annual survey expects a stop from a 15 ppm test signal.
        is_oily = (
            None if self._oil.value is None else self._oil.value >= separator.trip_ppm or self._oil.off_scale
        )
        oily = f"oil at {self._oil_in_words()}; it must be below {separator.trip_ppm:g} ppm"
        self._high_oil.judge(
            all_of(in_use, is_oily), oily, clear_s=0.0 if in_use is False else separator.resume_s
        )
        objections += [oily] if is_oily else []

        stops_itself = separator.own_stop or separator.permit is not None
        objections += self._judge_place(
            in_use, lambda at: bilge_bans(at, separator.min_land_nm, stops_itself)
        )
        self._judge_capacity()
        self._judge_calibration()
        return objections

    def _exceeds_limit(self) -> bool:
        return self._oil.value is not None and self._oil.value > OIL_LIMIT_PPM

    def _judge_capacity(self) -> None:
        rated_m3_per_h = self._separator.rated_m3_per_h
        is_over: Maybe = False
        if rated_m3_per_h and self._flow:
            flow = self._flow.value
            is_over = None if flow is None else flow > round(rated_m3_per_h * OVER_CAPACITY_SHARE, 9)
        self._over_capacity.judge(
            is_over, f"flow above the rated {rated_m3_per_h or 0:g} m3/h", OVER_CAPACITY_S
        )

    def _judge_calibration(self) -> None:
        calibrated = self._separator.calibrated
        if calibrated is None:
            self._calibration_due.clear()
            return
        due = _months_after(calibrated, self._separator.calibration_months)
        left_s = due.timestamp() - self.context.utc_s
        self._calibration_due.judge(left_s <= 0, f"the oil meter's calibration fell due on {due:%Y-%m-%d}")
        self.context.wake_at(
            self.context.now_s + (left_s + 0.001 if 0 < left_s < CALENDAR_CHECK_S else CALENDAR_CHECK_S)
        )

    def status(self) -> SeparatorStatus:
        return SeparatorStatus(**self._status_fields(), running=self._running.on)

    def memory(self) -> KeptOutlet:
        return self._kept_outlet()

    def restore(self, keeper: Keeper) -> None:
        self._restore_outlet(keeper.recall(self.memory_key, KeptOutlet) or KeptOutlet())


def _months_after(day: date, months: int) -> datetime:
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    year, month = min(year, date.max.year), month + 1
    return datetime(year, month, min(day.day, monthrange(year, month)[1]), tzinfo=UTC)
