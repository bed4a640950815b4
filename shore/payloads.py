"""Turns a ship's payloads into values of a known shape, or refuses them. Their truth is checked later."""

from datetime import datetime
from typing import Annotated, Any, TypeVar

import msgspec
from msgspec import UNSET, Meta, Struct
from msgspec.structs import replace

from ..alarms.records import format_time
from ..logbook.chain import Signed
from ..web.mqtt.messages import BriefStatus, LogId

T = TypeVar("T")

MAX_NESTING = 32


class Malformed(Exception):
    pass


class _Position(Struct, forbid_unknown_fields=True):
    lat: Annotated[float, Meta(ge=-360, le=360)]
    lon: Annotated[float, Meta(ge=-360, le=360)]


class _Record(Struct):
    seq: Annotated[int, Meta(ge=1, le=2**62)]
    time: Annotated[str, Meta(max_length=100)]
    kind: Annotated[str, Meta(max_length=100)]
    subject: str
    position: _Position | None
    data: dict[str, Any]
    log_id: LogId


def records_in(payload: bytes) -> list[Signed]:
    records = _decoded(payload, list[Signed])
    try:
        msgspec.convert(records, list[_Record])
    except msgspec.ValidationError:
        raise Malformed from None
    if any(_is_deep(record, MAX_NESTING) for record in records):
        raise Malformed
    return records


def status_in(payload: bytes) -> BriefStatus:
    """Without the signals and outputs, which shore does not keep."""
    status = _decoded(payload, BriefStatus)
    if status.position and not (abs(status.position.lat) <= 90 and abs(status.position.lon) <= 180):
        raise Malformed
    readings = status.readings and replace(status.readings, time=_time_in(status.readings.time))
    return replace(status, time=_time_in(status.time), readings=readings, signals=UNSET, outputs=UNSET)


def keeping_readings(status: BriefStatus, last: BriefStatus | None) -> BriefStatus:
    return replace(status, readings=last.readings) if last and not status.readings else status


def online_in(payload: bytes) -> bool:
    return _decoded(payload, bool)


def _time_in(text: str) -> str:
    try:
        return format_time(datetime.fromisoformat(text).timestamp())
    except (ValueError, OverflowError):
        raise Malformed from None


def _decoded(payload: bytes, shape: type[T]) -> T:
    try:
        return msgspec.json.decode(payload, type=shape)
    except (msgspec.DecodeError, UnicodeError, RecursionError):
        raise Malformed from None


def _is_deep(value: dict[str, Any] | list[Any], levels: int) -> bool:
    items = value.values() if isinstance(value, dict) else value
    return not levels or any(_is_deep(each, levels - 1) for each in items if type(each) in (dict, list))
