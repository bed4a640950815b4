"""A signed export as the source of `log` and of reports, for an inspector who has no ship file."""

from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from ..logbook.chain import Signed, is_genuine
from ..logbook.database import created, json_of, put_rows
from ..logbook.extract import opened_extract, verify_extract
from ..logbook.files import DATABASE
from ..logbook.keys import Keys
from ..logbook.query import Period, Query
from ..logbook.reader import Reader
from ..logbook.rows import Row
from ..logbook.verification import Progress, Unchecked, Verification
from .words import number_of


class ExtractSource(Reader):
    """Its records are copied into a temporary logbook, so that a long export takes no more memory."""

    def __init__(self, path: Path, keys: Keys) -> None:
        """With no keys it can be read, but is not verified."""
        self._export, self._keys = path, keys
        header, lines = opened_extract(path)
        self.period = Period(header.since, header.until) if header else Period()
        earlier = [each for each in (header.earlier if header else ()) if not keys or is_genuine(each, keys)]
        self._folder = TemporaryDirectory(prefix="keelwatch-")
        with created(Path(self._folder.name, DATABASE)) as database, database.atomic():
            put_rows(database, _rows(line.get("outside", line) for line in lines), first_wins=True)
            put_rows(database, _rows(iter(earlier)), first_wins=True)
        super().__init__(Path(self._folder.name))
        starts = self.records(Query(kinds=("system",), subject="start", newest_first=True, limit=1))
        told = (*(each["data"] for each in starts), header.about if header else {})
        ship: dict[str, Any] = next((each["ship"] for each in told if isinstance(each.get("ship"), dict)), {})
        self.ship_name = str(ship.get("name", "An unnamed ship"))
        self.imo = int(number_of(ship.get("imo")) or 0)

    def close(self) -> None:
        super().close()
        self._folder.cleanup()

    def head(self) -> None:
        """No export is made of an export."""

    def verify(self, progress: Progress) -> Verification:
        return verify_extract(self._export, self._keys, progress) if self._keys else Unchecked(ok=False)


def _rows(records: Iterator[Any]) -> Iterator[Row]:
    """Whatever was done to them. What has no `seq` is no record, and fails the verification."""
    for record in records:
        if isinstance(record, dict) and type(record.get("seq")) is int and 0 <= record["seq"] < 2**53:
            yield _row(record)


def _row(record: Signed) -> Row:
    position = record["position"] if isinstance(record.get("position"), dict) else {}
    angles = (number_of(position.get(name)) for name in ("lat", "lon"))
    lat, lon = (None if angle is None or abs(angle) > 360 else angle for angle in angles)
    time, kind, subject, log_id, prev, digest, sig = (
        str(record.get(name)).encode(errors="replace").decode()
        for name in ("time", "kind", "subject", "log_id", "prev", "hash", "sig")
    )
    data, late = json_of(record.get("data")).decode(), bool(record["late"]) if "late" in record else None
    return record["seq"], time, kind, subject, lat, lon, data, log_id, prev, late, digest, sig
