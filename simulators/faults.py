"""The faults that a scenario can switch on for a link, and what they come to behind a sound driver."""

from collections.abc import Mapping, Set
from typing import Any

from ..config.wiring import Link
from . import values

ALL_UNITS = frozenset(range(256))

NMEA_FAULTS_WITHOUT_FIX = frozenset(
    ("down", "silent", "void", "estimated", "frozen", "bad_checksum", "no_checksum")
)
_NMEA_HABITS = "no_speed", "no_rmc", "tag_block", "noise", "week_rollover"


def fault_readers(link: Link) -> dict[str, values.Reader]:
    if link.is_modbus:
        return {"down": values.switch, "silent": values.either(values.switch, values.units)}
    return {
        **dict.fromkeys((*NMEA_FAULTS_WITHOUT_FIX, *_NMEA_HABITS), values.switch),
        "offset_nm": values.number(-1000, 1000),
        "time_error_s": values.number(-1e9, 1e9),
    }


def silent_units(faults: Mapping[str, Any]) -> Set[int]:
    silent = faults.get("down") or faults.get("silent", ())
    return ALL_UNITS if silent is True else set(silent)
