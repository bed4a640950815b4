"""Oil discharge monitoring on a tanker: MARPOL I/31 and 34; MEPC.108(49); NK-MP part 3, 3.3.1-6."""

from collections.abc import Iterator

from ....config.ship import Ship
from ....config.systems.odme import RATE_LIMIT_L_PER_NM, Odme
from ....config.systems.outlets import OIL_LIMIT_PPM
from ...engine.orders import Choice, Flag, Order, Quantity
from ...engine.system import System
from ...figures import Figure, Metric
from ...geo.chart import Allowance, Place
from ...phrases import listing
from ..outlets.declared import OILY_METRICS, OUTLET_ORDERS, OUTLET_RECORDS, outlet_figures
from .watch import OdmeWatch, cargo_bans

LONGEST_TANKER_M = 380.0


def _figures(ship: Ship, odme: Odme) -> Iterator[Figure]:
    rate, clean = {"Limit": RATE_LIMIT_L_PER_NM}, {"Clean ballast": OIL_LIMIT_PPM}
    most = 2 * RATE_LIMIT_L_PER_NM
    yield Figure(
        "rate_l_per_nm", "Rate", "L/nm", 1, coarse=True, limits=rate, full=most, bad="above", trend=True
    )
    yield Figure(
        "total_l",
        "Total oil",
        "L",
        1,
        coarse=True,
        limit_field="limit_l",
        bad="above",
        trend=True,
        ashore=True,
    )
    yield Figure("limit_l", "Allowed", "L", 1, coarse=True, quiet=True)
    yield Figure(
        "oil_ppm",
        "Oil content",
        "ppm",
        1,
        coarse=True,
        signal=odme.oil,
        limits=clean,
        limits_when={"mode": "clean"},
        full=2 * OIL_LIMIT_PPM,
        bad="above",
        trend=True,
    )
    least = {"Least": odme.least_interface_m}
    yield Figure(
        "interface_m", "Interface", "m", 2, limits=least, bad="below", quiet=not odme.watches_interface
    )
    yield Figure("cargo_m3", "Cargo", "m³", quiet=True)
    yield Figure("mode", "Mode", ashore=True)
    yield from outlet_figures(odme)


def _allowances(place: Place, ship: Ship | None, odme: Odme) -> Iterator[Allowance]:
    bans = cargo_bans(place, odme.margin_nm)
    terms = f"en route, at {RATE_LIMIT_L_PER_NM:g} L/nm or less, up to 1/{odme.total_ratio:g} of the cargo"
    yield Allowance(odme.name, f"Cargo residues ({odme.label})", not bans, terms, bans)
    yield Allowance("clean_ballast", "Clean ballast", True, f"at {OIL_LIMIT_PPM:g} ppm or less", [])


def _plausible_cargo(ship: Ship) -> dict[str, tuple[float, float]]:
    """A tanker's tanks hold about a hundredth of the cube of her length."""
    full_m3 = min((ship.length_m or LONGEST_TANKER_M), LONGEST_TANKER_M) ** 3 / 100
    return {"cargo_m3": (full_m3 / 100, full_m3 * 1.5) if ship.length_m else (100.0, full_m3)}


_MEANINGS = {
    "standby": "No discharge is permitted.",
    "dirty": "Oily water may go overboard while en route, far from land and within the rate and the total.",
    "clean": f"Ballast with no more than {OIL_LIMIT_PPM:g} ppm of oil may go overboard, anywhere.",
}
_CARGO = Order[OdmeWatch](
    verb="cargo",
    words=(
        Quantity("cargo_m3", "M3", "The cargo that the residue came from, m³", like_last=True),
        Flag("correct", "Only correct the quantity, and keep the total"),
    ),
    act=lambda odme, given: odme.enter_cargo(given["cargo_m3"], given["correct"], given),
    title="Enter cargo",
    about="A new cargo zeroes the oil total.",
    plausible=_plausible_cargo,
    name_key="odme",
)
_MODE = Order[OdmeWatch](
    verb="mode",
    words=(Choice("mode", tuple(_MEANINGS), "Mode", _MEANINGS),),
    act=lambda odme, given: odme.select(given["mode"]),
    title="Set mode",
    about="A change of mode turns the permit off.",
    name_key="odme",
)
_MANUAL = Order[OdmeWatch](
    verb="mode",
    words=(
        Choice("mode", ("manual",)),
        Quantity("oil_ppm", "PPM", "Oil content, ppm"),
        Quantity("flow_m3_per_h", "M3_PER_H", "Flow, m³/h"),
    ),
    act=OdmeWatch.select_manual,
    title="Manual operation",
    about="Your estimates stand in for the readings that have failed, and go on record under your name.",
    seldom=True,
    name_key="odme",
)
_INTERFACE = Order[OdmeWatch](
    verb="interface",
    words=(
        Quantity("interface_m", "M", "Height of the oil's underside above the tank's bottom, m", signed=True),
    ),
    act=lambda odme, given: odme.enter_interface(given["interface_m"]),
    title="Enter interface",
    about="A height, not an ullage. From now on it sinks with the water that leaves the tank.",
    name_key="odme",
)

SYSTEM = System[Odme, OdmeWatch](
    title="ODME",
    noun="ODME",
    watch=OdmeWatch,
    alerts={
        "high_oil": (10401, "ODME HIGH OIL"),
        "fault": (10402, "ODME FAULT"),
        "not_permitted": (10403, "ODME NO PERMIT"),
        "stop_failed": (10404, "ODME STOP FAILED"),
        "rate": (10405, "ODME HIGH RATE"),
        "total": (10406, "ODME TOTAL LIMIT"),
        "manual": (10407, "ODME IN MANUAL"),
        "no_flow": (10408, "ODME NO FLOW"),
        "valve": (10409, "ODME VALVE DOUBT"),
        "frozen": (10410, "ODME METER HUNG"),
        "not_ready": (10411, "ODME NOT READY"),
        "stopped": (10412, "ODME STOPPED"),
        "forbidden": (10413, "ODME FORBIDDEN"),
        "flow_low": (10414, "ODME FLOW LOW"),
        "interface": (10415, "ODME OIL IS NEAR"),
    },
    figures=_figures,
    orders=(_CARGO, _MODE, _MANUAL, _INTERFACE, *OUTLET_ORDERS),
    records={**OUTLET_RECORDS, "mode": listing},
    metrics=(
        *OILY_METRICS,
        Metric("odme_rate_liters_per_nm", "outlet", "rate_l_per_nm", "Oil discharged in a nautical mile."),
        Metric("odme_oil_liters", "outlet", "total_l", "Oil discharged since the cargo was entered."),
        Metric("odme_limit_liters", "outlet", "limit_l", "The oil that the cargo allows."),
    ),
    allowances=_allowances,
    usual=Odme(name="cargo", label="ODME", oil="", flow=""),
)
