"""Inert gas, vapour and crude oil washing: SOLAS II-2/4.5.5, MARPOL I/33, A.446(XI), MSC/Circ.585."""

from collections.abc import Iterator

from ....config.ship import Ship
from ....config.systems.inert_gas import WASHING_OXYGEN_PERCENT, InertGas
from ...engine.orders import Choice, Order
from ...engine.system import System
from ...figures import Figure, given
from ...phrases import Facts, figures_in
from ..interlocked import spell_in_words
from ..outlets.declared import permit_figures
from ..outlets.stop_order import STOP_AND_RESUME
from .watch import InertGasWatch

_READINGS = {"oxygen_percent": "% oxygen", "pressure_kpa": "kPa"}

GAS_FREE = Order[InertGasWatch](
    verb="gas-free",
    words=(
        Choice(
            "state",
            ("on", "off"),
            "Gas-free",
            {
                "on": "The tanks are open to the air. Its alarms end, and crude oil washing is forbidden.",
                "off": "The tanks are closed again, and its alarms come back.",
            },
        ),
    ),
    act=lambda main, given: main.set_gas_free(given["by"] or "someone" if given["state"] == "on" else None),
    title="Gas-free",
    name_key="main",
)


def _figures(ship: Ship, main: InertGas) -> Iterator[Figure]:
    watched: dict[str, object] = {"gas_free": False}
    if main.oxygen:
        washing = WASHING_OXYGEN_PERCENT if main.serves_washing else None
        yield Figure(
            "oxygen_percent",
            "Oxygen",
            "%",
            1,
            signal=main.oxygen,
            limits=given({"Alarm": main.oxygen_alarm_percent, "Washing": washing}),
            limits_when=watched,
            full=1.5 * WASHING_OXYGEN_PERCENT,
            bad="above",
            trend=True,
        )
    limits = {"Low": main.low_kpa, "High": main.high_kpa}
    yield Figure(
        "pressure_kpa",
        "Pressure",
        "kPa",
        2,
        signal=main.pressure,
        limits=limits,
        limits_when=watched,
        trend=True,
    )
    yield Figure("gas_free", "Gas-free", ashore=True, quiet=True)
    if main.running:
        yield Figure("running", "Plant running")
    if main.washing:
        yield Figure("washing", "Crude oil washing", ashore=True)
    if main.serves_washing:
        yield from permit_figures("Washing permit", "No washing because")


def _washing(data: Facts) -> str:
    extremes = {"max_oxygen_percent": "% oxygen at most", "min_pressure_kpa": "kPa at least"}
    figures = figures_in(data, **(extremes if data["event"] == "end" else _READINGS))
    return spell_in_words(data, "crude oil washing", figures)


def _sample(data: Facts) -> str | None:
    return (", ".join(figures_in(data, **_READINGS)) or "no readings") if "pressure_kpa" in data else None


SYSTEM = System[InertGas, InertGasWatch](
    title="Inert gas",
    noun="gas main",
    watch=InertGasWatch,
    alerts={
        "oxygen": (11501, "IG HIGH OXYGEN"),
        "low_pressure": (11502, "IG LOW PRESSURE"),
        "high_pressure": (11503, "IG HIGH PRESSURE"),
        "fault": (11504, "IG FAULT"),
        "gas_free": (11505, "IG GAS-FREE"),
        "not_permitted": (11506, "COW NO PERMIT"),
        "stop_failed": (11507, "COW STOP FAILED"),
        "stopped": (11508, "COW STOPPED"),
        "frozen": (11509, "IG GAUGE HUNG"),
    },
    figures=_figures,
    orders=(GAS_FREE, *STOP_AND_RESUME),
    records={"washing": _washing, "sample": _sample},
)
