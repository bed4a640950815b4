"""`[inert_gas.NAME]`: a tanker's inert gas main or, with no oxygen analyser, her vapour main."""

from collections.abc import Iterator
from datetime import date
from typing import ClassVar

from ..doubts.doubt import Doubt
from ..doubts.readings import out_of_reach, span_of
from ..monitors import SWITCH, Sensor, Sensors
from ..reading.document import Keys, Section
from ..reading.names import Names
from ..reading.values import amount, positive
from ..ship import Ship
from .interlocked import Interlocked, read_interlocked
from .outlets import LOOSER, resume_doubts
from .table import Table

SUPPLY_OXYGEN_PERCENT = 5.0  # SOLAS II-2/4.5.5; FSS Code ch. 15
WASHING_OXYGEN_PERCENT = 8.0  # A.446(XI) 6.6
LOW_KPA = 0.98  # FSS Code ch. 15: 100 mm of water
WASHING_KPA = 0.5  # 50 mm, before which its second alarm must act
SHARE_OF_A_VALVES_SETTING = 0.9  # 46 CFR 39.20-13
FIVE_PERCENT_FROM = date(2016, 1, 1)


class InertGas(Interlocked, frozen=True, kw_only=True):
    pressure: str
    relief_kpa: float
    oxygen: str | None = None
    washing: str | None = None
    running: str | None = None
    oxygen_alarm_percent: float = SUPPLY_OXYGEN_PERCENT
    vacuum_kpa: float | None = None
    """How far below the atmosphere the vacuum valve lifts, on a vapour main that is not inerted."""

    SENSORS: ClassVar[Sensors] = {
        "oxygen": Sensor(unit="%"),
        "pressure": Sensor(unit="kPa"),
        "washing": SWITCH,
        "running": SWITCH,
        **Interlocked.SENSORS,
    }

    @property
    def low_kpa(self) -> float:
        return round(-SHARE_OF_A_VALVES_SETTING * self.vacuum_kpa, 6) if self.vacuum_kpa else LOW_KPA

    @property
    def high_kpa(self) -> float:
        return round(SHARE_OF_A_VALVES_SETTING * self.relief_kpa, 6)

    @property
    def serves_washing(self) -> bool:
        return bool(self.washing or self.permit)


def _read(name: str, section: Section, names: Names) -> InertGas | None:
    keys: Keys = {
        "relief_kpa": amount(
            70, "more than a gravity tank holds, in kPa (1 kPa is 102 mm of water)", least=2
        ),
        "vacuum_kpa": positive(20, "more than a tank stands, in kPa"),
        "oxygen_alarm_percent": amount(WASHING_OXYGEN_PERCENT, LOOSER, least=1),
    }
    values = read_interlocked(name, section, names, InertGas, keys)
    section.require(
        pressure="the signal of the main's pressure in kPa above the atmosphere",
        relief_kpa="the lowest setting of its pressure relief valves",
    )
    if any(key in section for key in ("permit", "washing", "running", "oxygen_alarm_percent")):
        section.require(oxygen="the signal of the gas's oxygen in per cent")
    if "oxygen" in section:
        section.forbid(["vacuum_kpa"], "would let air into inerted tanks with no alarm")
    return InertGas(**values) if section.is_sound else None


def _limits(_: Ship, main: InertGas) -> Iterator[str]:
    yield f"alarms under {main.low_kpa:g} kPa, and at {main.high_kpa:g} kPa"
    if main.oxygen:
        yield f"alarms above {main.oxygen_alarm_percent:g} % of oxygen"
    if main.serves_washing:
        yield (
            f"crude oil washing needs {WASHING_OXYGEN_PERCENT:g} % of oxygen or less, "
            f"and over {WASHING_KPA:g} kPa"
        )


def _doubts(ship: Ship, main: InertGas) -> Iterator[Doubt]:
    yield from resume_doubts(main.resume_s)
    yield from out_of_reach(
        ship, "oxygen", main.oxygen, "%", WASHING_OXYGEN_PERCENT, main.oxygen_alarm_percent
    )
    gauge = ship.signals[main.pressure]
    lowest_kpa, highest_kpa = sorted(gauge.range or span_of(gauge))
    if lowest_kpa >= min(main.low_kpa, WASHING_KPA) or highest_kpa < main.high_kpa:
        text = (
            f"must show from below {min(main.low_kpa, WASHING_KPA):g} to {main.high_kpa:g} kPa. "
            "Widen its range."
        )
        yield Doubt("pressure", "out-of-reach", text, blinds=True)
    is_new = ship.keel_laid is not None and ship.keel_laid >= FIVE_PERCENT_FROM
    if is_new and main.oxygen_alarm_percent > SUPPLY_OXYGEN_PERCENT:
        text = f"is for a ship built before {FIVE_PERCENT_FROM.year}. Remove it."
        yield Doubt("oxygen_alarm_percent", "loose", text)


TABLE = Table(title="Inert gas", shape=InertGas, read=_read, limits=_limits, doubts=_doubts)
