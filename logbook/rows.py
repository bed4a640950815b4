"""The rows of the table `records`, and the records that they stand for."""

from typing import Any

import msgspec

from .chain import Signed

FORMAT = 2
"""Kept as the file's `user_version`. Format 1 had no hashes and no signatures."""

COLUMNS = ("seq", "time", "kind", "subject", "lat", "lon", "data", "log_id", "prev", "late", "hash", "sig")

Row = tuple[Any, ...]

_decode_object = msgspec.json.Decoder(dict).decode


def row_of(record: Signed) -> Row:
    """For a record whose `data` is JSON text already, in a `msgspec.Raw`."""
    columns = {**record, **(record["position"] or {}), "data": bytes(record["data"]).decode()}
    return tuple(columns.get(name) for name in COLUMNS)


def as_stored(row: Row) -> Signed:
    """The record with its `data` left as text, so that a change to any byte of it changes the hash."""
    seq, time, kind, subject, lat, lon, data, log_id, prev, late, digest, sig = row
    record = {
        "seq": seq,
        "time": time,
        "kind": kind,
        "subject": subject,
        "position": None if lat is None and lon is None else {"lat": lat, "lon": lon},
        "data": msgspec.Raw(data) if isinstance(data, str) else None,
        "log_id": log_id,
        "prev": prev,
        "hash": digest,
        "sig": sig,
    }
    if late is not None:
        record["late"] = late == 1
    return record


def decoded(data: object) -> dict[str, Any] | None:
    """A record's `data`, whether or not it was left as text."""
    try:
        return _decode_object(data) if isinstance(data, msgspec.Raw) else data if type(data) is dict else None
    except (msgspec.DecodeError, RecursionError):
        return None


def record_of(row: Row) -> Signed:
    """Has a record's shape whatever was done to the row, so that an altered logbook can still be read."""
    record = as_stored(row)
    data = decoded(record["data"])
    record["data"] = {"unreadable": str(row[COLUMNS.index("data")])} if data is None else data
    for name in ("time", "kind", "subject"):
        record[name] = str(record[name])
    position = record["position"]
    if position and not all(type(angle) is float and abs(angle) <= 360 for angle in position.values()):
        record["position"] = None
    return record
