"""Sewage, from a holding tank or a treatment plant: MARPOL Annex IV."""

from collections.abc import Iterator

from ....config.ship import Ship
from ....config.systems.sewage import Sewage, m3_per_nm
from ...engine.system import System
from ...figures import Figure
from ...geo.chart import Allowance, Place
from ..outlets.declared import OUTLET_METRICS, OUTLET_ORDERS, OUTLET_RECORDS, outlet_figures
from .watch import SewageWatch, sewage_bans

TREATMENTS = {
    "none": "untreated",
    "disinfected": "comminuted and disinfected",
    "plant": "treatment plant",
    "plant-nutrients": "plant that removes nutrients",
}


def _figures(ship: Ship, sewage: Sewage) -> Iterator[Figure]:
    if sewage.flow:
        limit = "allowed_m3_per_h" if sewage.has_rate else None
        yield Figure("flow_m3_per_h", "Flow", "m³/h", 1, signal=sewage.flow, limit_field=limit, trend=True)
    if sewage.has_rate:
        yield Figure("allowed_m3_per_h", "Allowed at this speed", "m³/h", 1)
    yield Figure("treatment", "Treatment", words=TREATMENTS)
    yield Figure("running", "Running")
    yield from outlet_figures(sewage, with_flow=False)


def _allowances(place: Place, ship: Ship | None, sewage: Sewage) -> Iterator[Allowance]:
    assert ship
    bans = sewage_bans(place, ship, sewage)
    terms = "while the plant runs" if sewage.is_plant else f"at {sewage.needed_kn(ship):g} kn or more"
    if sewage.treatment == "none":
        rate = (
            f"up to {m3_per_nm(ship):.3g} m3/h for each knot" if m3_per_nm(ship) else "at the approved rate"
        )
        terms += f", {rate}"
    yield Allowance(
        sewage.name, f"Sewage, {TREATMENTS[sewage.treatment]} ({sewage.label})", not bans, terms, bans
    )


SYSTEM = System[Sewage, SewageWatch](
    title="Sewage",
    noun="sewage outlet",
    watch=SewageWatch,
    alerts={
        "rate": (11101, "SEWAGE HIGH RATE"),
        "fault": (11102, "SEWAGE FAULT"),
        "not_permitted": (11103, "SEWAGE NO PERMIT"),
        "stop_failed": (11104, "SEWAGE NOT SHUT"),
        "no_flow": (11105, "SEWAGE NO FLOW"),
        "valve": (11106, "SEWAGE VALVE"),
        "not_ready": (11107, "SEWAGE NOT READY"),
        "stopped": (11108, "SEWAGE STOPPED"),
        "forbidden": (11109, "SEWAGE FORBIDDEN"),
        "flow_low": (11110, "SEWAGE FLOW LOW"),
    },
    figures=_figures,
    orders=OUTLET_ORDERS,
    records=OUTLET_RECORDS,
    metrics=OUTLET_METRICS,
    allowances=_allowances,
)
