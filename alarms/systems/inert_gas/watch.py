"""One gas main: its oxygen and pressure, and the permit to wash with crude oil that rests on them."""

from msgspec import Struct

from ....config.systems.inert_gas import WASHING_KPA, WASHING_OXYGEN_PERCENT, InertGas
from ...engine.alerts import Kind
from ...engine.context import Context
from ...engine.logic import Maybe, all_of, any_of
from ...engine.memory import Keeper
from ...engine.monitor import KeepingMonitor
from ...figures import number
from ...phrases import Facts
from ..flicker import Flicker
from ..interlocked import Instruments, KeptSpell, Sampler, Spell, extreme
from ..outlets.permit import Permit

DELAY_S = 5.0
SAMPLE_S = 30.0
PAUSE_S = 60.0

OXYGEN = Kind("oxygen", "alarm", "Vent the supply and correct the plant. At 8 %, stop all cargo work.")
LOW_PRESSURE = Kind("low_pressure", "alarm", "Slow or stop the cargo pumps, before air is drawn in.")
HIGH_PRESSURE = Kind(
    "high_pressure", "alarm", "Slow the loading or the gas, and see that the vents are open."
)
FAULT = Kind("fault", "alarm", "Stop any washing. Use portable instruments until it is mended.")
GAS_FREE = Kind("gas_free", "caution", "Enter gas-free off as soon as the tanks are closed for inerting.")
NOT_PERMITTED = Kind("not_permitted", "caution", "Do not wash with crude oil until the gas is right.")
STOP_FAILED = Kind("stop_failed", "alarm", "Stop the crude oil washing by hand, now.")


class InertGasStatus(Struct, frozen=True, kw_only=True):
    oxygen_percent: float | None
    pressure_kpa: float | None
    running: bool | None
    washing: bool | None
    gas_free: bool
    permit: bool
    permit_off_because: list[str]
    stopped_by: str | None


class KeptInertGas(Struct):
    gas_free_by: str | None = None
    washing: KeptSpell | None = None


class InertGasWatch(KeepingMonitor):
    MEMORY_PREFIX = "inert_gas"

    def __init__(self, context: Context, main: InertGas) -> None:
        super().__init__(context, main.name, main.label, main.horn)
        self._main = main
        self._pressure, self._oxygen = self.watch(main.pressure), self.watch_if_fitted(main.oxygen)
        if self._oxygen:
            self._oxygen.never_negative = True
        self._running, self._washing = self.watch_if_fitted(main.running), self.watch_if_fitted(main.washing)
        self._switches = [each for each in (self._running, self._washing) if each]
        self._needed = [*filter(None, (self._oxygen, self._pressure)), *self._switches]
        self._instruments = Instruments(self, main, FAULT, [self._oxygen, self._pressure])
        self._permit = Permit(self, main.permit, main.resume_s)
        self._sampler, self._spell = Sampler(self, SAMPLE_S), Spell(self, "washing", PAUSE_S, self._readings)
        self._gas_free_by: str | None = None
        self._peak_percent = 0.0
        self._high_oxygen, self._low_pressure, self._high_pressure, self._gas_free = map(
            self.alert, (OXYGEN, LOW_PRESSURE, HIGH_PRESSURE, GAS_FREE)
        )
        self._not_permitted, self._stop_failed = self.alert(NOT_PERMITTED), self.alert(STOP_FAILED)
        self._oxygen_flicker, self._stop_flicker = (
            Flicker(self, self._high_oxygen),
            Flicker(self, self._stop_failed),
        )

    def set_gas_free(self, by: str | None) -> None:
        """None once the tanks are closed again."""
        self._gas_free_by = by
        self.touch()

    def evaluate(self) -> None:
        is_watched = self._gas_free_by is None
        self._gas_free.judge(not is_watched, f"declared gas-free by {self._gas_free_by}: its alarms are off")
        # With no signal to say otherwise, or a bad one, gas may be flowing.
        may_be_on = [None if each.awaited else each.on is not False for each in self._switches]
        in_use = any_of(*may_be_on) if may_be_on else True
        is_seen_in_use = any_of(*[each.on for each in self._switches])
        analyser_may_rest = self._running and not in_use
        inputs = [each for each in self._needed if not (analyser_may_rest and each is self._oxygen)]
        self._instruments.judge(is_watched, inputs)
        self._instruments.judge_frozen(all_of(is_watched, is_seen_in_use))
        self._judge_oxygen(all_of(is_watched, in_use))
        self._judge_pressure(is_watched)
        self._judge_washing()
        self._sampler.follow(is_seen_in_use, self._readings)  # A.446(XI) 6.6: recorded continuously

    def _oxygen_is_above(self, limit_percent: float) -> Maybe:
        if not self._oxygen:
            return False
        percent = self._oxygen.value
        return None if percent is None else percent > limit_percent or self._oxygen.off_scale

    def _judge_oxygen(self, matters: Maybe) -> None:
        limit_percent, percent = self._main.oxygen_alarm_percent, self._readings()["oxygen_percent"]
        percent = percent or 0.0
        self._peak_percent = max(percent, self._peak_percent if self._high_oxygen.has_cause else 0.0)
        now, peak = number(percent, 1), number(self._peak_percent, 1)
        fall = "" if now == peak else f", down from {peak}"
        detail = f"{now} % oxygen{fall}; it must be {limit_percent:g} % or less"
        is_high = all_of(matters, self._oxygen_is_above(limit_percent))
        if not self._oxygen_flicker.raises(is_high, detail, DELAY_S):
            self._high_oxygen.judge(is_high, detail, DELAY_S, 0.0 if matters is False else DELAY_S)

    def _judge_pressure(self, is_watched: bool) -> None:
        main, kpa = self._main, self._pressure.value
        is_low = None if kpa is None else kpa < main.low_kpa
        is_high = None if kpa is None else kpa >= main.high_kpa or self._pressure.off_scale
        shown, delays_s = f"{number(kpa or 0.0, 2)} kPa", (DELAY_S, DELAY_S if is_watched else 0.0)
        self._low_pressure.judge(
            all_of(is_watched, is_low), f"{shown}; it must be {main.low_kpa:g} kPa or more", *delays_s
        )
        self._high_pressure.judge(
            all_of(is_watched, is_high),
            f"{shown}; the relief valves lift at {main.relief_kpa:g} kPa",
            *delays_s,
        )

    def _wrong_for_washing(self) -> list[str]:
        kpa = self._pressure.value
        wrongs = {
            "the tanks are gas-free": self._gas_free_by is not None,
            "the tanks are not known to be inert": not self._oxygen,
            "the inert gas plant is not running": self._running and self._running.on is False,
            f"the oxygen is above {WASHING_OXYGEN_PERCENT:g} %": self._oxygen_is_above(
                WASHING_OXYGEN_PERCENT
            ),
            f"the pressure is not above {WASHING_KPA:g} kPa": kpa is not None and kpa <= WASHING_KPA,
        }
        return [wrong for wrong, holds in wrongs.items() if holds]

    def _judge_washing(self) -> None:
        """With no permit output, only what is known to be wrong makes it a failure to stop."""
        permit, wrong = self._permit, self._wrong_for_washing()
        washing = self._washing.on if self._washing else False
        permit.decide([*wrong, *self._instruments.objections(self._needed)])
        self._not_permitted.judge(all_of(washing, bool(wrong)), f"no washing: {'; '.join(wrong)}")
        is_forbidden = not permit.on if permit.output else bool(wrong)
        detail = f"crude oil washing goes on, though {'; '.join(wrong or permit.off_because)}"
        self._stop_flicker.judge(all_of(washing, is_forbidden), detail, self._main.stop_s)
        if account := self._spell.follow(washing):
            readings = self._readings()
            extreme(account, "max_oxygen_percent", readings["oxygen_percent"], max)
            extreme(account, "min_pressure_kpa", readings["pressure_kpa"], min)
            account.estimated |= None in readings.values()
            if wrong and self._stop_failed.has_cause:
                account.exceeded_because.setdefault("gas", f"it went on though {'; '.join(wrong)}")

    def _readings(self) -> Facts:
        inputs = {"oxygen_percent": self._oxygen, "pressure_kpa": self._pressure}
        return {
            key: None if not each or each.value is None else round(each.value, 3)
            for key, each in inputs.items()
        }

    def status(self) -> InertGasStatus:
        return InertGasStatus(
            **self._readings(),
            **self._permit.status_fields(),
            running=self._running.on if self._running else None,
            washing=self._washing.on if self._washing else None,
            gas_free=self._gas_free_by is not None,
        )

    def stop(self) -> None:
        self._spell.follow(self._washing.on if self._washing else False)
        self._permit.decide(["keelwatch is stopping"])

    def memory(self) -> KeptInertGas:
        return KeptInertGas(self._gas_free_by, self._spell.kept)

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptInertGas) or KeptInertGas()
        self._gas_free_by = kept.gas_free_by
        self._spell.restore(kept.washing)
