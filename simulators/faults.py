"""The faults that a scenario can switch on for a link, and what they come to behind a sound driver."""

from collections.abc import Mapping
from typing import Any

from ..config.wiring import Link
from . import values
from .modbus.faults import LINK_FAULTS, UNIT_FAULTS

NMEA_FAULTS_WITHOUT_FIX = frozenset(
    ("down", "silent", "void", "estimated", "frozen", "bad_checksum", "no_checksum")
)
_NMEA_HABITS = "no_speed", "no_rmc", "tag_block", "noise", "week_rollover", "numeric_talker", "depth_only"
_WITHOUT_ANSWER = "down", "busy", "silent", "late", "half_frame", "garbled", "power_loss"

Faults = Mapping[str, Any]
"""Those that are on, each with True, the units that have it, or its size."""


def fault_readers(link: Link) -> dict[str, values.Reader]:
    if link.is_modbus:
        return {
            **dict.fromkeys(LINK_FAULTS, values.switch),
            **dict.fromkeys(UNIT_FAULTS, values.either(values.switch, values.units)),
        }
    return {
        **dict.fromkeys((*NMEA_FAULTS_WITHOUT_FIX, *_NMEA_HABITS), values.switch),
        "offset_nm": values.number(-1000, 1000),
        "time_error_s": values.number(-1e9, 1e9),
    }


def gives_fixes(link: Link | None, faults: Faults) -> bool:
    forgiven = {"no_checksum"} if link and not link.require_checksum else set()
    return not faults or NMEA_FAULTS_WITHOUT_FIX.isdisjoint(faults.keys() - forgiven)


def has(faults: Faults, fault: str, unit: int | None) -> bool:
    extent = faults.get(fault, ())
    return extent is True or unit in extent


def answers(faults: Faults, unit: int | None = None) -> bool:
    return not (faults and any(has(faults, fault, unit) for fault in _WITHOUT_ANSWER))


def is_heard(link: Link, faults: Faults) -> bool:
    """Whether any sound sentence comes from an NMEA link that answers."""
    return "bad_checksum" not in faults and not ("no_checksum" in faults and link.require_checksum)
