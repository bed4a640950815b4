"""Tank washings with noxious liquid substances: MARPOL Annex II."""

from collections.abc import Iterator

from ....config.ship import Ship
from ....config.systems.nls import MIN_DEPTH_M, Nls
from ...engine.orders import Choice, Flag, Order, Quantity
from ...engine.system import System
from ...figures import Figure
from ...geo.chart import Allowance, Place
from ..outlets.declared import OUTLET_METRICS, OUTLET_ORDERS, OUTLET_RECORDS, outlet_figures
from .watch import NlsWatch, Residue, nls_bans

_CATEGORIES = {
    "X": "A major hazard. The tank must have been prewashed, and those washings sent ashore.",
    "Y": "A hazard. If it is viscous or solidifying, the tank must have been prewashed.",
    "Z": "A minor hazard.",
}


def _figures(ship: Ship, nls: Nls) -> Iterator[Figure]:
    if nls.flow:
        limits, full = {"Outlet": nls.outlet_m3_per_h}, 1.5 * nls.outlet_m3_per_h
        yield Figure(
            "flow_m3_per_h",
            "Flow",
            "m³/h",
            1,
            signal=nls.flow,
            limits=limits,
            full=full,
            bad="above",
            trend=True,
        )
    words = {"none": "none entered"} | {category: f"category {category}" for category in _CATEGORIES}
    yield Figure("residue", "Residue", words=words, ashore=True)
    yield Figure("viscous", "Viscous", quiet=True)
    yield Figure("prewashed", "Prewashed", quiet=True)
    yield Figure("depth_m", "Depth", "m", 1, limits={"Least": MIN_DEPTH_M}, bad="below")
    yield Figure("depth_source", "Depth by", words={"sounder": "echo sounder"}, quiet=True)
    yield Figure("running", "Running")
    yield from outlet_figures(nls, with_flow=False)


def _allowances(place: Place, ship: Ship | None, nls: Nls) -> Iterator[Allowance]:
    assert ship
    bans = nls_bans(place, nls)
    terms = (
        f"at {nls.needed_kn(ship):g} kn or more, in {MIN_DEPTH_M:g} m of water or more, "
        f"up to {nls.outlet_m3_per_h:g} m3/h, after any prewash that is due"
    )
    yield Allowance(nls.name, f"Noxious liquid washings ({nls.label})", not bans, terms, bans)


_RESIDUE = Order[NlsWatch](
    verb="residue",
    words=(
        Choice("category", tuple(_CATEGORIES), "Category", _CATEGORIES),
        Flag("viscous", "It is viscous or solidifying"),
        Flag("prewashed", "The tank has been prewashed"),
    ),
    act=lambda nls, given: nls.enter_residue(
        Residue(given["category"], given["viscous"], given["prewashed"])
    ),
    title="Enter residue",
    about="It stands until another is entered, and goes on record under your name.",
    name_key="outlet",
)
_NO_RESIDUE = Order[NlsWatch](
    verb="residue",
    words=(Choice("category", ("none",)),),
    act=lambda nls, given: nls.enter_residue(None),
    title="Clear residue",
    about="No washings may then be discharged.",
    name_key="outlet",
    unless={"residue": "none"},
)
_DEPTH = Order[NlsWatch](
    verb="depth",
    words=(Quantity("depth_m", "M", "The least charted depth on the next 4 h of track, m"),),
    act=lambda nls, given: nls.depth.enter(given["depth_m"]),
    title="Enter charted depth",
    about="It counts for 4 h, and only while the echo sounder gives no depth.",
    named=False,
)

SYSTEM = System[Nls, NlsWatch](
    title="Noxious liquids",
    noun="outlet for washings",
    watch=NlsWatch,
    alerts={
        "rate": (11201, "NLS HIGH RATE"),
        "fault": (11202, "NLS FAULT"),
        "not_permitted": (11203, "NLS NO PERMIT"),
        "stop_failed": (11204, "NLS STOP FAILED"),
        "no_flow": (11205, "NLS NO FLOW"),
        "valve": (11206, "NLS VALVE DOUBT"),
        "not_ready": (11207, "NLS NOT READY"),
        "stopped": (11208, "NLS STOPPED"),
        "forbidden": (11209, "NLS FORBIDDEN"),
        "flow_low": (11210, "NLS FLOW LOW"),
    },
    figures=_figures,
    orders=(_RESIDUE, _NO_RESIDUE, _DEPTH, *OUTLET_ORDERS),
    records=OUTLET_RECORDS,
    metrics=OUTLET_METRICS,
    allowances=_allowances,
)
