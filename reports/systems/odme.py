"""An ODME in the reports, and in Part II of the Oil Record Book: codes H, I, K, M and N."""

from ...config.systems.odme import RATE_LIMIT_L_PER_NM
from ...config.systems.outlets import OIL_LIMIT_PPM
from ..book.entry import BLANK, Items, amount, where
from ..book.overboard import times_of
from ..discharge import Discharge
from ..outlet import Book, Curve, Facts, OutletPaper, oil_facts
from ..words import figure, number_of


def _facts(discharge: Discharge) -> Facts:
    yield from oil_facts(discharge)
    yield "Highest rate", figure(discharge.ended.get("max_rate_l_per_nm"), "L/nm")
    yield "Total for the cargo", figure(discharge.ended.get("total_l"), "L")


def _curve(discharge: Discharge) -> Curve:
    if discharge.mode == "clean":
        return Curve("oil_ppm", "ppm", OIL_LIMIT_PPM)
    return Curve("rate_l_per_nm", "L/nm", RATE_LIMIT_L_PER_NM)


def _operation(discharge: Discharge) -> tuple[str, Items]:
    if discharge.mode == "clean":
        return "K", _clean_ballast(discharge)
    if discharge.tank and discharge.tank.get("kind") == "slop":
        return "I", _slop_water(discharge)
    return "H", _dirty_ballast(discharge)


def _dirty_ballast(discharge: Discharge) -> Items:
    start, stop = times_of(discharge)
    return [
        ("32", f"Tanks: {discharge.tank['label'] if discharge.tank else BLANK}"),
        ("33", f"Start: {start}, {where(discharge.start_position)}"),
        ("34", f"End: {stop}, {where(discharge.end_position)}"),
        ("35", f"{amount(discharge.ended.get('volume_m3'))} discharged into the sea"),
        ("36", f"Speed: {_speeds(discharge)}"),
        ("37", _monitoring(discharge)),
        ("38", f"Effluent and sea surface watched: {BLANK}"),
    ]


def _slop_water(discharge: Discharge) -> Items:
    assert discharge.tank
    start, stop = times_of(discharge)
    metered = amount(discharge.ended.get("volume_m3"))
    return [
        ("41", f"Slop tank: {discharge.tank['label']}"),
        ("42", f"Settling time since the last entry of residues: {BLANK}"),
        ("43", f"Settling time since the last discharge: {BLANK}"),
        ("44", f"Start: {start}, {where(discharge.start_position)}"),
        (
            "45",
            f"Ullage at the start: {BLANK} (the tank held {amount(discharge.begun.get('tank_volume_m3'))})",
        ),
        ("46", f"Ullage of the interface at the start: {BLANK}"),
        ("47", f"Bulk quantity: {amount(None)} at {amount(None, 'm³/h')} (metered, with item 48: {metered})"),
        ("48", f"Final quantity: {amount(None)} at {amount(None, 'm³/h')}"),
        ("49", f"End: {stop}, {where(discharge.end_position)}"),
        ("50", _monitoring(discharge)),
        ("51", f"Ullage of the interface at the end: {BLANK}"),
        ("52", f"Speed: {_speeds(discharge)}"),
        ("53", f"Effluent and sea surface watched: {BLANK}"),
        ("54", f"All valves shut afterwards: {BLANK}"),
    ]


def _clean_ballast(discharge: Discharge) -> Items:
    """The outlet's own tank holds slops, so it says nothing of where clean ballast came from."""
    return [
        ("58", f"Start: {where(discharge.start_position)}"),
        ("59", f"Tanks: {BLANK}"),
        ("60", f"Tanks empty on completion: {BLANK}"),
        ("61", f"End: {where(discharge.end_position)}"),
        ("62", f"Effluent and sea surface watched: {BLANK}"),
    ]


def _speeds(discharge: Discharge) -> str:
    speeds = (number_of(sample["data"].get("speed_kn")) for sample in discharge.samples)
    known = [round(speed_kn, 1) for speed_kn in speeds if speed_kn is not None]
    if not known:
        return f"{BLANK} kn"
    return f"{min(known):g} kn" if min(known) == max(known) else f"{min(known):g} to {max(known):g} kn"


def _monitoring(discharge: Discharge) -> str:
    """Yes only if nothing at all speaks against it."""
    samples = [sample["data"] for sample in discharge.samples]
    has_doubt = (
        discharge.mode != "dirty"
        or discharge.end is None
        or any(discharge.ended.get(key) for key in ("estimated", "interrupted", "frozen", "unseen"))
        or any(data.get("mode") == "manual" or "fault" in str(data.get("alerts")) for data in samples)
    )
    return f"Monitoring and control system in operation: {BLANK if has_doubt else 'yes'}"


_BOOK = Book(part="II", operation=_operation, failure=("M", 70), exception=("N", 73))

PAPER = OutletPaper(
    facts=_facts, curve=_curve, book=lambda _: _BOOK, recognises=lambda data: data.get("mode") is not None
)
