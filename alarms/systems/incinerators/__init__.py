"""The incinerator: MARPOL VI/16 and appendix IV; ClassNK's rules (NK-MP) part 8, 2.4."""

from collections.abc import Iterator

from ....config.ship import Ship
from ....config.systems.incinerators import FEED_C, HOTTEST_C, OXYGEN_PERCENT, SLUDGE_C, Incinerator
from ...engine.system import System
from ...figures import Figure, switch
from ...geo.chart import Allowance, Place
from ...phrases import Facts, figures_in
from ..interlocked import spell_in_words
from ..outlets.declared import permit_figures
from ..outlets.stop_order import STOP_AND_RESUME
from .watch import IncineratorWatch
from .waters import burning_bans


def _figures(ship: Ship, incinerator: Incinerator) -> Iterator[Figure]:
    is_continuous, scale_c = incinerator.feed == "continuous", HOTTEST_C + 100
    limits = {"Feed": FEED_C, "High": HOTTEST_C} if is_continuous else {"High": HOTTEST_C}
    signal = incinerator.outlet_temperature
    yield Figure("outlet_c", "Outlet", "°C", signal=signal, limits=limits, full=scale_c, trend=True)
    if chamber := incinerator.chamber_temperature:
        limits = {"Sludge above": SLUDGE_C} if incinerator.burns_sludge else {}
        yield Figure("chamber_c", "Chamber", "°C", signal=chamber, limits=limits, trend=True)
    if incinerator.oxygen:
        limits = dict(zip(("Low", "High"), OXYGEN_PERCENT, strict=True))
        yield Figure("oxygen_percent", "Oxygen", "%", 1, signal=incinerator.oxygen, limits=limits)
    yield Figure("running", "Running", ashore=True)
    if incinerator.feeding:
        yield Figure("feeding", "Taking waste")
    if incinerator.flow:
        yield Figure("flow_m3_per_h", "Sludge flow", "m³/h", 3, signal=incinerator.flow)
        yield Figure("burnt_m3", "Burnt so far", "m³", 3, quiet=True)
    elif incinerator.sludge_feeding:
        yield Figure("burning_sludge", "Taking sludge")
    if is_continuous:
        yield from permit_figures("Feed permit", "No feed because")
    if incinerator.burns_sludge:
        yield Figure("sludge_permit", "Sludge permit", words=switch("on", "off"), ashore=True)
        yield Figure("sludge_permit_off_because", "No sludge because", quiet=True)


def _allowances(place: Place, ship: Ship | None, incinerator: Incinerator) -> Iterator[Allowance]:
    bans = burning_bans(place, incinerator.margin_nm)
    terms = "at its working temperature" + ("" if incinerator.in_port else ", and not in port")
    yield Allowance(incinerator.name, f"Incineration ({incinerator.label})", not bans, terms, bans)


def _incineration(data: Facts) -> str:
    figures = figures_in(data, volume_m3="m3 burnt", tank_volume_m3=f"m3 in {data['tank']}")
    return spell_in_words(data, "burning of sludge", figures)


def _sample(data: Facts) -> str | None:
    if "outlet_c" not in data:
        return None
    units = {"outlet_c": "C at the outlet", "chamber_c": "C in the chamber", "oxygen_percent": "% oxygen"}
    return ", ".join(figures_in(data, **units)) or "no readings"


SYSTEM = System[Incinerator, IncineratorWatch](
    title="Incinerators",
    noun="incinerator",
    watch=IncineratorWatch,
    alerts={
        "too_cold": (11301, "INCIN TOO COLD"),
        "too_hot": (11302, "INCIN TOO HOT"),
        "slow_start": (11303, "INCIN SLOW START"),
        "oxygen": (11304, "INCIN OXYGEN"),
        "fault": (11305, "INCIN FAULT"),
        "not_permitted": (11306, "INCIN NO PERMIT"),
        "stop_failed": (11307, "INCIN STOP FAIL"),
        "stopped": (11308, "INCIN STOPPED"),
        "frozen": (11309, "INCIN GAUGE HUNG"),
    },
    figures=_figures,
    orders=STOP_AND_RESUME,
    records={"incineration": _incineration, "sample": _sample},
    allowances=_allowances,
)
