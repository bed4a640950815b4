"""How many times faster than real time `keelwatch replay` plays a day's voyage, and in how much memory."""

import argparse
import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from keelwatch.config.examples import KINDS, write_example
from keelwatch.config.load import load_ship
from keelwatch.config.ship import Ship

WATCH_S = 4 * 3600


def voyage(ship: Ship, hours: int) -> Iterator[tuple[float, str, object]]:
    """She is under way and rolling throughout, and has the same work and mishaps in every watch."""
    yield 0, "quiet ship", ""
    yield 0, "nav.course_deg", 200
    for tank in ship.tables.get("tanks", {}):
        yield 0, f"{tank}.slosh_m", 0.1
    for watch_s in range(0, hours * 3600, WATCH_S):
        for time_s, name, value in sorted(watch(ship), key=lambda row: row[0]):
            if watch_s + time_s < hours * 3600:
                yield watch_s + time_s, name, value
    yield hours * 3600, "command", "note end of the voyage"


def watch(ship: Ship) -> Iterator[tuple[float, str, object]]:
    for name in ship.tables.get("separators", {}):
        yield from ((600, f"{name}.pump_m3_per_h", 1), (4200, f"{name}.pump_m3_per_h", 0))
        yield from ((2000, f"{name}.effluent_ppm", 20), (2100, f"{name}.effluent_ppm", 4))
    for name in ship.tables.get("odme", {}):
        yield from ((5000, "command", f"cargo {name} 90000"), (5000, "command", f"mode {name} dirty"))
        yield from ((5000, f"{name}.pump_m3_per_h", 200), (5000, f"{name}.effluent_ppm", 150))
        yield from ((8600, f"{name}.pump_m3_per_h", 0), (8600, "command", f"mode {name} standby"))
    for number, name in enumerate(ship.tables.get("doors", {})):
        yield from ((9000 + number, f"{name}.move", "open"), (9060 + number, f"{name}.move", "close"))
    space = next(iter(ship.tables["spaces"]))
    yield from ((12000, f"{space}.inflow_m_per_min", 0.1), (12600, f"{space}.inflow_m_per_min", -0.2))


def measure(kind: str, hours: int, folder: Path) -> str:
    ship_file = write_example(kind, folder / kind)
    scenario, output = folder / "voyage.csv", folder / "records.jsonl"
    rows = [("time_s", "name", "value"), *voyage(load_ship(ship_file), hours)]
    scenario.write_text("".join(f"{time_s},{name},{value}\n" for time_s, name, value in rows))
    with output.open("wb") as records:
        call = [sys.executable, "-m", "keelwatch", "replay", str(ship_file), str(scenario), "--json"]
        _, status, usage = os.wait4(subprocess.Popen(call, stdout=records).pid, 0)
    if status:
        sys.exit(f"The replay of the {kind} failed.")
    cpu_s = usage.ru_utime + usage.ru_stime
    with output.open("rb") as written:
        count = sum(1 for _ in written)
    return (
        f"{kind:<12}  {hours} h in {cpu_s:.1f} s of CPU: {hours * 3600 / cpu_s:,.0f}x real time, "
        f"{count} records, {usage.ru_maxrss / 1024:.0f} MiB at most"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hours", type=int, default=24)
    parser.add_argument("--ships", nargs="+", choices=KINDS, default=KINDS)
    arguments = parser.parse_args()
    with TemporaryDirectory() as folder:
        for kind in arguments.ships:
            print(measure(kind, arguments.hours, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
