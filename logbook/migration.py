"""Signs a logbook of format 1, which had the same records and memory but no chain."""

from itertools import islice
from pathlib import Path

from ..alarms.position import Position
from ..alarms.records import Record
from .chain import Signed
from .connection import Damaged
from .database import Database, created
from .files import PUBLIC_KEY
from .keys import ShipKey, read_keys
from .query import Query
from .reader import PAGE_ROWS, Reader
from .writer import Writer, system_record

UNSIGNED_COPY = "logbook-format-1.db"


def migrate(path: Path, key: ShipKey) -> None:
    """Keeps the unsigned file too. A kill at any point leaves a logbook that opens."""
    with Reader(path) as old:
        # Otherwise anyone could edit a logbook, strip its signatures, and have the daemon sign it afresh.
        if key.has_signed or len(read_keys(path.with_name(PUBLIC_KEY))) > 1 or old.has_table("head"):
            raise Damaged(path, "it is unsigned, though this ship's logbook has been signed before")
        ending = old.ending()
    with Database(path, execute_plugins=False) as unsigned:
        unsigned.disable_wal()
    with created(path) as database, Reader(path) as old:
        writer = Writer(database, key)
        records = old.records(Query())
        while page := list(islice(records, PAGE_ROWS)):
            writer.append_late([(each["seq"], _unsigned(each)) for each in page])
        note = system_record(
            "migration", from_format=1, signed_late_to=ending.last_seq, kept_as=UNSIGNED_COPY
        )
        writer.append([note], ending.memory)
        if not (copy := path.with_name(UNSIGNED_COPY)).exists():
            copy.hardlink_to(path)


def _unsigned(record: Signed) -> Record:
    position = Position(**record["position"]) if record["position"] else None
    return Record(record["time"], record["kind"], record["subject"], position, record["data"])
