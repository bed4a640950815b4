"""A scrubber: its pumps, a valve that no permit moves, and what it leaves in the gas and the water."""

from ....config.ship import Ship
from ....config.systems.scrubbers import Scrubber
from ...physics.model import Shown, Surroundings
from ...values import AMOUNT, number, word
from ..outlets import physics
from ..system import Quiet

SETTINGS = {
    **physics.SETTINGS,
    "loop": word("open", "closed"),
    "ratio": AMOUNT,
    "ph": number(0, 14),
    "pah_ug_per_l": AMOUNT,
    "turbidity_fnu": AMOUNT,
}
CO2_PERCENT = 5.0
SEA_PH, SEA_PAH_UG_PER_L, SEA_TURBIDITY_FNU = 8.1, 1.0, 2.0
USUAL_T_PER_MWH = 45.0


def usual_m3_per_h(scrubber: Scrubber) -> float:
    return USUAL_T_PER_MWH * scrubber.rated_mw


def good_ph(scrubber: Scrubber) -> float:
    return max(7.0, (scrubber.ph_limit or 0.0) + 0.5)


def clean(ship: Ship, scrubber: Scrubber, so_far: Quiet) -> Quiet:
    values = {
        scrubber.so2: 2 * CO2_PERCENT,
        scrubber.co2: CO2_PERCENT,
        scrubber.ph: good_ph(scrubber),
        scrubber.pah: 10.0,
        scrubber.turbidity: 5.0,
        scrubber.ph_inlet: SEA_PH,
        scrubber.pah_inlet: SEA_PAH_UG_PER_L,
        scrubber.turbidity_inlet: SEA_TURBIDITY_FNU,
    }
    healthy = physics.all_healthy(ship, scrubber, so_far)
    return {signal: value for signal, value in values.items() if signal} | healthy


def telling_values(scrubber: Scrubber) -> dict[str | None, float]:
    return {
        scrubber.flow: usual_m3_per_h(scrubber),
        scrubber.so2: 20.0,
        scrubber.co2: CO2_PERCENT,
        **dict.fromkeys((scrubber.ph, scrubber.ph_inlet), 4.0),
        **dict.fromkeys((scrubber.pah, scrubber.pah_inlet), 50.0),
        **dict.fromkeys((scrubber.turbidity, scrubber.turbidity_inlet), 25.0),
    }


class ScrubberModel(physics.OutletModel):
    """Its PAH and turbidity are what it adds to the sea's own."""

    def __init__(self, scrubber: Scrubber, around: Surroundings) -> None:
        super().__init__(scrubber, around, scrubber.running)
        self._scrubber = scrubber
        self.drives |= {
            "loop": [signal for signal in [scrubber.overboard] if signal],
            "ratio": [scrubber.so2],
            "ph": [scrubber.ph],
            "pah_ug_per_l": [scrubber.pah],
            "turbidity_fnu": [scrubber.turbidity],
        }
        self.loop = "open"
        self.ratio, self.ph, self.pah_ug_per_l, self.turbidity_fnu = 2.0, good_ph(scrubber), 9.0, 3.0

    def shown(self) -> Shown:
        scrubber, held = self._scrubber, self._around.held
        return {
            **super().shown(),
            scrubber.so2: self.ratio * held.get(scrubber.co2, CO2_PERCENT),
            scrubber.ph: self.ph,
            scrubber.pah: self.pah_ug_per_l + held.get(scrubber.pah_inlet or "", 0.0),
            scrubber.turbidity: self.turbidity_fnu + held.get(scrubber.turbidity_inlet or "", 0.0),
        }

    def _is_told_to_open(self) -> bool:
        if self.valve != "free":
            return self.valve == "open"
        has_one_way = self._scrubber.overboard == self._scrubber.running
        return self.pump_m3_per_h > 0 and (self.loop == "open" or has_one_way)
