"""A 15 ppm separator in the reports, and in Part I of the Oil Record Book: codes D, F and G."""

from ...config.systems.outlets import OIL_LIMIT_PPM
from ..book.entry import BLANK, Items, amount, where
from ..book.overboard import times_of
from ..discharge import Discharge
from ..outlet import Book, Curve, OutletPaper, oil_facts


def _bilge_water(discharge: Discharge) -> Items:
    tank, ended = discharge.tank or {}, discharge.ended
    start, stop = times_of(discharge)
    holding = f"capacity {amount(tank.get('capacity_m3'))}, {amount(ended.get('tank_volume_m3'))} retained"
    positions = f"Start: {where(discharge.start_position)}\nStop: {where(discharge.end_position)}"
    return [
        ("13", f"{amount(ended.get('volume_m3'))} of bilge water from {tank.get('label', BLANK)}, {holding}"),
        ("14", f"Start: {start}, stop: {stop}"),
        ("15.1", f"Through 15 ppm equipment ({discharge.outlet['label']}) overboard\n{positions}"),
    ]


def _operation(discharge: Discharge) -> tuple[str, Items]:
    """Code E is for setting the mode, which keelwatch does not see. It knows only when the water went."""
    if not discharge.outlet.get("starts_itself"):
        return "D", _bilge_water(discharge)
    start, stop = times_of(discharge)
    ran = f"{discharge.outlet['label']} ran by itself from {start}, at {where(discharge.start_position)}"
    ended = f"it stopped at {stop}, after {amount(discharge.ended.get('volume_m3'))}"
    return "E", [
        ("16", f"Set to automatic discharge overboard at: {BLANK}, position: {BLANK} ({ran})"),
        (
            "18",
            f"Set to manual at: {BLANK} ({ended})",
        ),
    ]


_BOOK = Book(
    part="I",
    operation=_operation,
    failure=("F", 19),
    exception=("G", 22),
)

PAPER = OutletPaper(
    facts=oil_facts,
    curve=lambda _: Curve("oil_ppm", "ppm", OIL_LIMIT_PPM),
    book=lambda limits: None if limits.get("kind") == "egr" else _BOOK,
    recognises=lambda data: "max_ppm" in data and data.get("mode") is None,
)
