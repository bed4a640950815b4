"""One incinerator: its two permits, and the alarms of its fire."""

from msgspec import Struct

from ....config.systems.incinerators import (
    BATCH_C,
    BATCH_S,
    FEED_C,
    HOTTEST_C,
    OXYGEN_PERCENT,
    SLUDGE_C,
    Incinerator,
)
from ...engine.alerts import Kind
from ...engine.context import Context
from ...engine.logic import Maybe, all_of, any_of
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor
from ...engine.timers import Debounce, Timer
from ...figures import number
from ...phrases import Facts
from ..interlocked import Instruments, KeptSpell, Sampler
from ..outlets.permit import Permit
from .sludge import Sludge
from .waters import BurningWaters

TOO_COLD_S = 20.0
OXYGEN_S = 60.0
SAMPLE_S = 120.0

TOO_COLD = Kind("too_cold", "alarm", "Stop feeding waste until the outlet is at 850 °C again.")
TOO_HOT = Kind("too_hot", "alarm", "Stop the feed and the burner. Keep the fan running and the doors shut.")
SLOW_START = Kind("slow_start", "alarm", "Check the burner. The charge may be too wet or too large.")
OXYGEN = Kind("oxygen", "warning", "Adjust the air or the feed.")
FAULT = Kind("fault", "alarm", "Stop feeding it, and have its sensors checked.")
NOT_PERMITTED = Kind("not_permitted", "caution", "Keep the waste on board until it may be burnt.")
STOP_FAILED = Kind("stop_failed", "alarm", "Stop the feed by hand, now.")


class IncineratorStatus(Struct, frozen=True, kw_only=True):
    outlet_c: float | None
    chamber_c: float | None
    oxygen_percent: float | None
    running: bool | None
    feeding: bool | None
    burning_sludge: bool | None
    flow_m3_per_h: float | None
    burnt_m3: float | None
    permit: bool
    permit_off_because: list[str]
    sludge_permit: bool
    sludge_permit_off_because: list[str]
    stopped_by: str | None


class KeptIncinerator(Struct):
    burning: KeptSpell | None = None
    was_in_the_baltic: bool = False


class IncineratorWatch(KeepingMonitor):
    MEMORY_PREFIX = "incinerator"

    def __init__(self, context: Context, incinerator: Incinerator) -> None:
        super().__init__(context, incinerator.name, incinerator.label, incinerator.horn)
        self._incinerator, self._is_batch = incinerator, incinerator.feed == "batch"
        self._running, self._feeding = (
            self.watch(incinerator.running),
            self.watch_if_fitted(incinerator.feeding),
        )
        self._outlet = self.watch(incinerator.outlet_temperature)
        self._chamber = self.watch_if_fitted(incinerator.chamber_temperature)
        self._oxygen = self.watch_if_fitted(incinerator.oxygen)
        self._temperatures = [each for each in (self._outlet, self._chamber) if each]
        self._sludge, self._waters = Sludge(self, incinerator), BurningWaters(self, incinerator)
        others = self._oxygen, self._running, self._feeding, self._sludge.switch
        self._needed = [*self._temperatures, *filter(None, others)]
        self._instruments = Instruments(self, incinerator, FAULT, [*self._temperatures, self._oxygen])
        self._waste_permit = Permit(self, incinerator.permit, incinerator.resume_s)
        self._sludge_permit = Permit(self, incinerator.sludge_permit, incinerator.resume_s)
        self._sampler, self._running_for = Sampler(self, SAMPLE_S), Timer(self, "run")
        self._waste_goes_on, self._sludge_goes_on = Debounce(self, "waste_fed"), Debounce(self, "sludge_fed")
        self._too_cold, self._too_hot, self._slow_start, self._bad_oxygen = map(
            self.alert, (TOO_COLD, TOO_HOT, SLOW_START, OXYGEN)
        )
        self._not_permitted, self._stop_failed = self.alert(NOT_PERMITTED), self.alert(STOP_FAILED)

    @property
    def _chamber_c(self) -> float | None:
        return self._chamber.value if self._chamber else None

    @property
    def _takes_waste(self) -> Maybe:
        return self._feeding.on if self._feeding else False

    def evaluate(self) -> None:
        running, meter = self._running, self._sludge.meter
        may_run = None if running.awaited else running.on is not False
        in_use = any_of(may_run, bool(self._takes_waste), bool(self._sludge.is_fed))
        # A bad flow meter is a fault but ends no permit, as it only measures volume.
        self._instruments.judge(in_use, [*self._needed, meter.input] if meter else self._needed)
        self._instruments.judge_frozen(running.on)

        bans = self._waters.known_bans()
        forbidding = [*bans, *self._waters.doubts()]
        is_banned = None if self._waters.awaited and not bans else bool(forbidding)
        self._not_permitted.judge(all_of(in_use, is_banned), f"no burning: {'; '.join(forbidding)}")
        wrong = [*bans, *self._judge_heat(), *["it is not running"] * (running.on is False)]
        wrong_for_waste, wrong_for_sludge = [*wrong, *self._judge_cold()], [*wrong, *self._cold_for_sludge()]
        doubts = [*self._instruments.objections(self._needed), *self._waters.doubts()]
        self._waste_permit.decide(
            ["a batch is charged cold"] if self._is_batch else [*wrong_for_waste, *doubts]
        )
        self._sludge_permit.decide([*wrong_for_sludge, *doubts])

        self._judge_start()
        self._judge_oxygen()
        self._judge_stop(bans, wrong_for_sludge)
        offence = "; ".join(wrong_for_sludge) if self._sludge_goes_on.on else ""
        self._sludge.follow(
            running.on, self._chamber_c, offence and f"it went on though forbidden ({offence})"
        )
        self._sampler.follow(running.on, self._readings)

    def _judge_heat(self) -> list[str]:
        """A sensor at the top of its range may be at any temperature above."""
        hot = [each for each in self._temperatures if (each.value or 0.0) > HOTTEST_C or each.off_scale]
        is_known = all(each.value is not None for each in self._temperatures)
        hottest_c = max((each.value or 0.0 for each in hot), default=0.0)
        detail = f"{number(hottest_c)} °C; it must stay within {HOTTEST_C:g} °C"
        self._too_hot.judge(
            bool(hot) or (False if is_known else None), detail, clear_s=self._incinerator.resume_s
        )
        return [detail] if hot else []

    def _judge_cold(self) -> list[str]:
        outlet_c = self._outlet.value
        is_cold = None if outlet_c is None else outlet_c < FEED_C
        is_fed_cold = all_of(not self._is_batch, self._takes_waste, is_cold)
        self._too_cold.judge(is_fed_cold, f"waste is fed with the outlet under {FEED_C:g} °C", TOO_COLD_S)
        return [f"the outlet is under {FEED_C:g} °C"] if is_cold else []

    def _cold_for_sludge(self) -> list[str]:
        fire_c = (self._chamber or self._outlet).value
        return (
            [f"the chamber is not above {SLUDGE_C:g} °C"] if fire_c is not None and fire_c <= SLUDGE_C else []
        )

    def _judge_start(self) -> None:
        running, chamber_c = all_of(self._is_batch, self._running.on), self._chamber_c
        has_had_time = self._running_for.held(running, BATCH_S) or (None if running is None else False)
        is_cool = None if chamber_c is None else chamber_c < BATCH_C
        detail = f"the chamber is under {BATCH_C:g} °C, {BATCH_S / 60:g} min after the start"
        self._slow_start.judge(all_of(has_had_time, is_cool), detail)

    def _judge_oxygen(self) -> None:
        if not self._oxygen:
            self._bad_oxygen.clear()
            return
        (least, most), percent, outlet_c = OXYGEN_PERCENT, self._oxygen.value, self._outlet.value
        # With no signal of the feed, it is burning waste whenever it is hot enough to.
        is_hot = all_of(self._running.on, None if outlet_c is None else outlet_c >= FEED_C)
        is_fed = any_of(self._takes_waste if self._feeding else is_hot, self._sludge.is_fed)
        is_outside = None if percent is None else not least <= percent <= most
        detail = f"{number(percent or 0.0, 1)} % oxygen in the flue gas; it must be {least:g} to {most:g} %"
        self._bad_oxygen.judge(all_of(is_fed, is_outside), detail, OXYGEN_S)

    def _judge_stop(self, bans: list[str], wrong_for_sludge: list[str]) -> None:
        """With no permit output, only what is known to be wrong counts. `.too_cold` tells of cold waste."""
        feeds = (
            ("waste", self._takes_waste, self._waste_permit, bans, self._waste_goes_on),
            ("sludge", self._sludge.is_fed, self._sludge_permit, wrong_for_sludge, self._sludge_goes_on),
        )
        going_on, is_over = [], True
        for what, is_fed, permit, wrong, goes_on in feeds:
            is_forbidden = not permit.on if permit.output else bool(wrong)
            is_wrong = all_of(is_fed, is_forbidden)
            is_over &= is_wrong is False
            if goes_on.update(is_wrong, self._incinerator.stop_s):
                going_on.append(f"{what} is still fed, though {'; '.join(wrong or permit.off_because)}")
        self._stop_failed.follows = self._too_cold if self._too_cold.has_cause else None
        self._stop_failed.judge(bool(going_on) or (False if is_over else None), ". ".join(going_on))

    def _readings(self) -> Facts:
        inputs = {"outlet_c": self._outlet, "chamber_c": self._chamber, "oxygen_percent": self._oxygen}
        return {
            key: None if not each or each.value is None else round(each.value, 2)
            for key, each in inputs.items()
        }

    def status(self) -> IncineratorStatus:
        sludge = self._sludge
        return IncineratorStatus(
            **self._readings(),
            **self._waste_permit.status_fields(),
            running=self._running.on,
            feeding=self._feeding.on if self._feeding else None,
            burning_sludge=sludge.is_fed if sludge.switch or sludge.meter else None,
            flow_m3_per_h=sludge.meter.input.value if sludge.meter else None,
            burnt_m3=sludge.burnt_m3 and round(sludge.burnt_m3, 3),
            sludge_permit=self._sludge_permit.on,
            sludge_permit_off_because=self._sludge_permit.off_because,
        )

    def stop(self) -> None:
        self._sludge.follow(self._running.on, self._chamber_c, "")
        for permit in (self._waste_permit, self._sludge_permit):
            permit.decide(["keelwatch is stopping"])

    def memory(self) -> KeptIncinerator:
        return KeptIncinerator(self._sludge.spell.kept, self._waters.was_in_the_baltic)

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptIncinerator) or KeptIncinerator()
        self._sludge.spell.restore(kept.burning)
        self._waters.was_in_the_baltic = kept.was_in_the_baltic
