"""How the logbook's costs grow with its length.

One logbook is filled by the real writer, and measured each time that it reaches one of the sizes.
Times are CPU times. Ten million records take about 6 GB in the folder, and half an hour.
"""

import argparse
import asyncio
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from itertools import count, islice
from pathlib import Path
from statistics import median
from typing import Any

from keelwatch.alarms.position import Position
from keelwatch.alarms.records import Record, format_time, parse_time
from keelwatch.config.examples import write_example
from keelwatch.config.load import load_ship
from keelwatch.config.ship import Ship
from keelwatch.logbook.query import Period, Query
from keelwatch.logbook.reader import Reader
from keelwatch.logbook.recorder import Recorder
from keelwatch.logbook.store import Store

START_S = parse_time("2026-01-01T00:00:00Z")
DAY_S = 86_400

SAMPLE = {
    **{"oil_ppm": 4.27, "off_scale": False, "flow_m3_per_h": 2.41, "speed_kn": 13.6},
    **{"permit": True, "overboard": True, "alerts": []},
}
ALERT = {"state": "active", "priority": "warning", "text": "Open at sea for 120 s", "place": "Tunnel door"}
BUSY_DAY: list[tuple[str, str, dict[str, Any]]] = [
    *24 * [("position", "nav", {"speed_kn": 13.6})],
    *72 * [("tank", "bilge_tank", {"volume_m3": 14.372, "level_m": 1.118, "reason": "hourly"})],
    *124 * [("sample", "ows", SAMPLE)],
    *240 * [("door", "tunnel", {"state": "closed", "shut": True, "locked": None})],
    *20 * [("alert", "tunnel.open_at_sea", ALERT)],
    *14 * [("output", "horn", {"on": True})],
    *6 * [("command", "ack", {"text": "ack tunnel.open_at_sea", "by": "mate", "accepted": True})],
]


def voyage() -> Iterator[Record]:
    for number in count():
        kind, subject, data = BUSY_DAY[number % len(BUSY_DAY)]
        position = Position(round(35 + number % 9973 / 997, 6), round(-40 + number % 9967 / 991, 6))
        yield Record(format_time(START_S + number * DAY_S / len(BUSY_DAY)), kind, subject, position, data)


def fill(ship: Ship, records: Iterator[Record], size: int) -> None:
    store = Store(ship.logbook_directory)
    store.open()
    while store.head.seq < size:
        store.append(list(islice(records, min(5000, size - store.head.seq))), {})
    store.close()


def start(ship: Ship) -> None:
    asyncio.run(Recorder(ship).close())


def read_a_day(ship: Ship, size: int) -> None:
    since_s = START_S + size // len(BUSY_DAY) // 2 * DAY_S
    with Reader(ship.logbook_directory) as reader:
        day = list(reader.records(Query(period=Period.of(since_s, since_s + DAY_S - 1))))
    assert len(day) == len(BUSY_DAY)


def median_ms(work: Callable[[], None]) -> float:
    def once_s() -> float:
        before_s = time.process_time()
        work()
        return time.process_time() - before_s

    return 1000 * median(once_s() for _ in range(15))


def run_command(size: int, *words: object) -> str:
    call = [sys.executable, "-m", "keelwatch", *map(str, words)]
    process = subprocess.Popen(call, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    assert process.returncode == 0, call
    cpu_s = usage.ru_utime + usage.ru_stime
    return f"{cpu_s:.1f} s, {1e6 * cpu_s / size:.1f} µs a record, {usage.ru_maxrss / 1024:.0f} MiB"


def measure(ship: Ship, size: int) -> None:
    record_bytes = (ship.logbook_directory / "logbook.db").stat().st_size / size
    years_mb = record_bytes * len(BUSY_DAY) * 3 * 365.25 / 1e6
    sheet = ship.path.with_name("records.csv")
    print(f"{size:,} records")
    print(f"  size        {record_bytes:.0f} bytes a record; {years_mb:.0f} MB for three busy years")
    print(f"  start       {median_ms(lambda: start(ship)):.1f} ms")
    print(f"  one day     {median_ms(lambda: read_a_day(ship, size)):.1f} ms")
    print(f"  verify      {run_command(size, 'verify', ship.path)}")
    print(f"  CSV export  {run_command(size, 'export', ship.path, 'records', '--output', sheet)}", flush=True)
    sheet.unlink()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, nargs="+", default=[1_000_000, 10_000_000])
    parser.add_argument("--folder", type=Path, help="where to keep the files meanwhile")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=options.folder) as folder:
        ship = load_ship(write_example("bulk-carrier", Path(folder)))
        records = voyage()
        for size in sorted(options.records):
            fill(ship, records, size)
            measure(ship, size)


if __name__ == "__main__":
    main()
