"""The exhaust gas scrubber: `limits.py` has the four limits, and `watch.py` the permit and the recorder."""

from collections.abc import Iterator

from ....config.ship import Ship
from ....config.systems.scrubbers import TURBIDITY_LIMIT_FNU, Scrubber
from ...engine.system import System
from ...figures import UNKNOWN, Figure, number
from ...geo.chart import Allowance, Place
from ...phrases import Facts, figures_in
from ..emission_waters import WATERS_RECORDS
from ..outlets.declared import OUTLET_METRICS, OUTLET_ORDERS, OUTLET_RECORDS, outlet_figures
from .watch import ScrubberWatch, wash_water_bans


def _allowances(place: Place, ship: Ship | None, scrubber: Scrubber) -> Iterator[Allowance]:
    bans, terms = wash_water_bans(place), "within its limits of pH, PAH and turbidity"
    yield Allowance(scrubber.name, f"Wash water ({scrubber.label})", not bans, terms, bans)


def _figures(ship: Ship, scrubber: Scrubber) -> Iterator[Figure]:
    running: dict[str, object] = {"running": True}
    for field, label, unit, digits, limit_field in (
        ("ratio", "SO2/CO2", "", 1, "ratio_limit"),
        ("ph", "pH", "", 2, "ph_limit"),
        ("pah_ug_per_l", "PAH over the inlet", "µg/L", 0, "pah_limit_ug_per_l"),
    ):
        yield Figure(
            field,
            label,
            unit,
            digits,
            limit_field=limit_field,
            bad_when=running,
            full=10 if field == "ph" else None,
            bad="below" if field == "ph" else "above",
            trend=True,
            ashore=field == "ratio",
        )
    yield Figure(
        "turbidity_fnu",
        "Turbidity, 15 min mean",
        "FNU",
        1,
        limits={"Limit": TURBIDITY_LIMIT_FNU},
        bad_when=running,
        full=2 * TURBIDITY_LIMIT_FNU,
        bad="above",
        trend=True,
    )
    yield Figure("change_fuel_in_s", "Change fuel in", "s", quiet=True)
    yield Figure("pah_above_s", "PAH high, in 12 h", "s", quiet=True)
    yield Figure("turbidity_above_s", "Turbidity high, in 12 h", "s", quiet=True)
    yield Figure("running", "Running")
    has_valve = scrubber.overboard != scrubber.running
    yield from (figure for figure in outlet_figures(scrubber) if has_valve or figure.field != "overboard")


def _sample(data: Facts) -> str | None:
    if "out_of_limits" not in data:
        return None
    readings = (
        f"{title} {UNKNOWN if data[key] is None else number(data[key], digits) + unit}"
        for key, title, unit, digits in (
            ("ratio", "SO2/CO2", "", 1),
            ("ph", "pH", "", 2),
            ("pah_ug_per_l", "PAH", " µg/L", 0),
            ("turbidity_fnu", "turbidity", " FNU", 1),
        )
    )
    flow = figures_in(data, flow_m3_per_h="m3/h")
    return ", ".join([*readings, *flow, f"permit {'on' if data['permit'] else 'off'}"])


SYSTEM = System[Scrubber, ScrubberWatch](
    title="Scrubbers",
    noun="scrubber",
    watch=ScrubberWatch,
    alerts={
        "ratio": (11401, "EGCS SO2 RATIO"),
        "ph": (11402, "EGCS LOW PH"),
        "pah": (11403, "EGCS HIGH PAH"),
        "turbidity": (11404, "EGCS TURBIDITY"),
        "near_limit": (11405, "EGCS NEAR LIMIT"),
        "change_fuel": (11406, "EGCS CHANGE FUEL"),
        "fault": (11407, "EGCS FAULT"),
        "banned": (11408, "EGCS IN A ZONE"),
        "not_permitted": (11409, "EGCS NO PERMIT"),
        "no_flow": (11410, "EGCS NO FLOW"),
        "flow_low": (11411, "EGCS FLOW DOUBT"),
        "valve": (11412, "EGCS VALVE DOUBT"),
        "frozen": (11413, "EGCS METER HUNG"),
        "not_ready": (11414, "EGCS NOT READY"),
        "stopped": (11415, "EGCS STOPPED"),
        "forbidden": (11416, "EGCS FORBIDDEN"),
    },
    figures=_figures,
    orders=OUTLET_ORDERS,
    records={**OUTLET_RECORDS, **WATERS_RECORDS, "sample": _sample},
    metrics=OUTLET_METRICS,
    allowances=_allowances,
)
