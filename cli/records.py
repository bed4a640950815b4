"""Prints records, for `log` and `replay` alike."""

from typing import Any

from ..alarms.position import Position
from ..alarms.wording import describe
from ..config.text import printable
from .common import print_json


def print_record(record: dict[str, Any], as_json: bool) -> None:
    if as_json:
        print_json(record)
        return
    time = f"{record['time'][:10]} {record['time'][11:19]}Z"
    words = describe(record["kind"], record["data"], record["subject"])
    if record["position"] and record["kind"] in ("discharge", "position", "area", "voyage"):
        words += f"; at {Position(record['position']['lat'], record['position']['lon'])}"
    print(printable(f"{record['seq']:>6}  {time}  {record['kind']:<9}  {record['subject']:<24}  {words}"))
