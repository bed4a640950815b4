"""A ship's last loading, from her records ashore, as a condition file for `keelwatch stability`."""

from pathlib import Path
from typing import Any

import msgspec
import tomli_w

from ..config.errors import BadInput, Refused
from ..config.systems.stability.loading import Loading
from ..config.text import printable
from ..logbook.chain import Signed
from ..logbook.files import drafted
from ..logbook.query import Query
from ..reports.words import moment
from .fleet import Fleet
from .listing import open_source
from .source import ShoreSource

MOST_SEARCHED = 200


def write_condition(fleet: Fleet, imo: int, output: Path) -> list[str]:
    """Gives the lines that say what it is, which head the file too."""
    if output.suffix.lower() != ".toml":
        raise BadInput(f"-o: {output} must end in .toml, or it would be read as a spreadsheet.")
    if output.exists() and output.samefile(fleet.path):
        raise BadInput(f"-o: {output} is the fleet file. Give another name.")
    with open_source(fleet, imo) as source:
        conditions = _latest(source, "condition")
        record = next((each for each in conditions if each["data"].get("loading")), None)
        forecast = next(iter(_latest(source, "forecast")), None)
    if not record:
        raise Refused(f"IMO {imo} has sent no condition. A ship sends one only if her file has [stability].")
    try:
        loading = msgspec.convert(record["data"].get("loading"), Loading)
    except msgspec.ValidationError as error:
        raise Refused(f"The loading in record {record['seq']} of IMO {imo} cannot be read: {error}") from None
    lines = [
        f"{source.ship_name}, IMO {imo}: {loading.name}",
        f"Recorded at {moment(record['time'])} UTC, in record {record['seq']}. It has no floodwater.",
    ]
    if record is not conditions[0]:
        lines.append("She has had no result since, so her loading may have changed.")
    if record["data"].get("drill"):
        lines.append("DRILL: it was recorded during a drill.")
    if forecast and forecast["data"].get("text"):
        lines.append(f"Her last forecast, at {moment(forecast['time'])} UTC: {forecast['data']['text']}")
    lines = [printable(line) for line in lines]
    keys: dict[str, Any] = msgspec.to_builtins(loading)
    with drafted(output) as draft:
        draft.write_text("".join(f"# {line}\n" for line in lines) + "\n" + tomli_w.dumps(keys), "utf-8")
    return lines


def _latest(source: ShoreSource, subject: str) -> list[Signed]:
    query = Query(kinds=("stability",), subject=subject, newest_first=True, limit=MOST_SEARCHED)
    return list(source.records(query))
