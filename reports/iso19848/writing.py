"""Writes the two packages. The series are written as they are read, as years of them may be asked for."""

import json
import time
from collections.abc import Iterable, Iterator
from decimal import Decimal
from hashlib import sha256
from pathlib import Path

from ... import __version__
from ...alarms.records import format_time
from ...logbook.files import drafted
from ...logbook.query import Query
from ..scope import Scope
from ..sheet import about
from ..source import ShipSource
from .channels import CHANGED, Channels, Json, values_in


def write_files(folder: Path, scope: Scope) -> None:
    channels = Channels(scope, scope.source.ship if isinstance(scope.source, ShipSource) else None)
    described, now = channels.described(), format_time(time.time())
    reference = {"ID": sha256(json.dumps(described).encode()).hexdigest()[:16], "TimeStamp": now}
    header = {
        "ShipID": f"IMO{scope.source.imo}",
        "Author": f"keelwatch {__version__}",
        "DateCreated": now,
        "About": [": ".join(map(str, filter(None, each))) for each in about("ISO 19848", scope)],
    }
    listing = {
        "Header": header | {"DataChannelListID": reference},
        "DataChannelList": {"DataChannel": described},
    }
    with drafted(folder / "DataChannelList.json") as first, drafted(folder / "TimeSeriesData.json") as second:
        first.write_text(json.dumps({"Package": listing}, indent=1, ensure_ascii=False), "utf-8", "replace")
        with second.open("w", encoding="utf-8") as file:
            file.writelines(_series(header, reference, channels, scope))


def _series(header: Json, reference: Json, channels: Channels, scope: Scope) -> Iterator[str]:
    yield f'{{"Package": {{"Header": {json.dumps(header)}, "TimeSeriesData": [{{\n'
    yield f'"DataConfiguration": {json.dumps(reference)},\n"TabularData": ['
    for number, ((kind, subject), fields) in enumerate(channels.tables.items()):
        ids = [channels.ids[subject, field] for field in fields]
        yield f'{"," if number else ""}\n{{"NumberOfDataChannel": {len(ids)}, '
        yield f'"DataChannelID": {json.dumps(ids)}, '
        yield from _data_set(_rows(scope, kind, subject, list(fields)))
    yield '],\n"EventData": {'
    yield from _data_set(_events(channels, scope))
    yield "}]}}\n"


def _data_set(items: Iterable[Json]) -> Iterator[str]:
    """The last two keys of a table, and its closing brace."""
    count = 0
    yield '"DataSet": ['
    for count, item in enumerate(items, 1):
        yield f"{',' if count > 1 else ''}\n{json.dumps(item)}"
    yield f'], "NumberOfDataSet": {count}}}'


def _rows(scope: Scope, kind: str, subject: str, fields: list[str]) -> Iterator[Json]:
    for record in scope.source.records(Query(period=scope.period, kinds=(kind,), subject=subject)):
        values = values_in(record)
        yield {
            "TimeStamp": record["time"],
            "Value": [_spelt(values[field]) if field in values else "" for field in fields],
            "Quality": ["A" if field in values else "V" for field in fields],
        }


def _events(channels: Channels, scope: Scope) -> Iterator[Json]:
    for record in scope.records(*CHANGED):
        for field, value in values_in(record).items():
            # The daemon may have written more since the channels were gathered.
            if id := channels.ids.get((record["subject"], field)):
                yield {"TimeStamp": record["time"], "DataChannelID": id, "Value": _spelt(value)}


def _spelt(value: object) -> str:
    if isinstance(value, bool | str):
        return str(value).lower() if isinstance(value, bool) else value
    return format(Decimal(str(value)), "f")  # a Decimal channel may have no exponent
