"""Entries for discharges: Part I codes D and G, Part II codes H, I, K and N."""

from collections.abc import Iterator

from ..discharge import Discharge, discharges
from ..scope import Scope
from ..words import figure, number_of
from .entry import BLANK, Entry, Items, Part, amount, clock, where


def overboard_entries(scope: Scope) -> Iterator[Entry]:
    for discharge in discharges(scope):
        part: Part = "II" if discharge.is_odme else "I"
        time, seq = discharge.start_time, discharge.first["seq"]
        scope.reach(seq)
        code, items = _operation(discharge)
        remarks = [("", f"To check: {remark}") for remark in discharge.remarks()]
        yield Entry(part, time, code, [*items, *remarks], seq)
        if grounds := _grounds_for_exception(discharge):
            code, first_item = ("N", 73) if discharge.is_odme else ("G", 22)
            yield Entry(part, time, code, _exceptional(discharge, first_item, grounds), seq)


def _operation(discharge: Discharge) -> tuple[str, Items]:
    if not discharge.is_odme:
        return "D", _bilge_water(discharge)
    if discharge.mode == "clean":
        return "K", _clean_ballast(discharge)
    if discharge.tank and discharge.tank.get("kind") == "slop":
        return "I", _slop_water(discharge)
    return "H", _dirty_ballast(discharge)


def _bilge_water(discharge: Discharge) -> Items:
    tank, ended = discharge.tank or {}, discharge.ended
    start, stop = _times(discharge)
    holding = f"capacity {amount(tank.get('capacity_m3'))}, {amount(ended.get('tank_volume_m3'))} retained"
    positions = f"Start: {where(discharge.start_position)}\nStop: {where(discharge.end_position)}"
    return [
        ("13", f"{amount(ended.get('volume_m3'))} of bilge water from {tank.get('label', BLANK)}, {holding}"),
        ("14", f"Start: {start}, stop: {stop}"),
        ("15.1", f"Through 15 ppm equipment ({discharge.outlet['label']}) overboard\n{positions}"),
    ]


def _dirty_ballast(discharge: Discharge) -> Items:
    start, stop = _times(discharge)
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
    start, stop = _times(discharge)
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


def _grounds_for_exception(discharge: Discharge) -> list[str]:
    grounds = discharge.excesses
    began_in_a_stop = discharge.ended.get("stopped_in_time")
    if discharge.has_permit and discharge.begun.get("permit") is False and not began_in_a_stop:
        grounds.append("the valve was open before there was a permit")
    elif discharge.stopped_late:
        grounds.append("the valve did not shut in time")
    return grounds


def _exceptional(discharge: Discharge, first_item: int, grounds: list[str]) -> Items:
    start, stop = _times(discharge)
    ended = discharge.ended
    seen = f"highest {figure(ended.get('max_ppm'), 'ppm')}, {figure(ended.get('unpermitted_s'), 's', 1)}"
    records = (
        f"Time: {BLANK} (during the discharge from {start} to {stop})",
        f"Position: {BLANK} (between {where(discharge.start_position)} and {where(discharge.end_position)})",
        f"Quantity and type of oil: {BLANK} (the whole discharge held {amount(ended.get('oil_l'), 'L')})",
        f"Circumstances and reasons: {BLANK}",
    )
    remark = f"To check: whether this entry is due. The record shows that {' and '.join(grounds)}"
    numbered = [(str(number), text) for number, text in enumerate(records, first_item)]
    return [*numbered, ("", f"{remark} ({seen} without a permit)")]


def _times(discharge: Discharge) -> tuple[str, str]:
    return clock(discharge.start_time, discharge.start_time), clock(discharge.end_time, discharge.start_time)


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
