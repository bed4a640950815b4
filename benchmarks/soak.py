"""Runs the real daemon against Modbus units that have seeded random faults, one link of each protocol.

Every signal counts up in a band of its own, and a limit alarm guards each edge of that band. So the daemon's
own logbook would show any reply that was taken for another's, even for one step. Its status, read ten times
a second, would show a reading that is kept for too long. Exits 1 if either happens, if a coil is left wrong,
or if memory or open files grow.
"""

import argparse
import asyncio
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from contextlib import AsyncExitStack, suppress
from functools import partial
from pathlib import Path
from random import Random
from typing import IO

from keelwatch.config.errors import Refused
from keelwatch.config.load import load_ship
from keelwatch.config.ship import Ship
from keelwatch.daemon.control import ask_status
from keelwatch.logbook.query import Query
from keelwatch.logbook.reader import Reader
from keelwatch.simulators.local import free_addresses
from keelwatch.simulators.modbus.faults import LINK_FAULTS, UNIT_FAULTS
from keelwatch.simulators.modbus.units import SimulatedUnits

UNITS = 1, 2, 3, 4
BAND = 1000
OLDEST_TICKS = 5
"""A signal ticks once a second. This is `stale_s`, and time for a reading to arrive and be looked at."""
CALM_S = 8.0
MOST_GROWTH_MIB = 1.0
# The first three look alike on the wire, which is what a late RTU reply needs to do harm.
POINTS = {
    "a": "input_register = 0, no_value = [65535]",
    "b": "input_register = 10, no_value = [65535]",
    "c": "input_register = 20, raw = [800, 60000], range = [800, 60000], valid = [700, 61000]",
    "d": 'holding_register = 0, type = "float32", order = "CDAB", no_value = [-1]',
}
SIGNAL_FAULT_OF_POINT = {"a": "no_value", "b": "refused", "c": "broken_loop", "d": "no_value"}


def write_ship(folder: Path) -> tuple[Ship, dict[str, int]]:
    """Gives the bottom of each signal's band too."""
    with free_addresses() as free_address:
        links = {
            "tcp": f'protocol = "modbus-tcp", address = "{free_address()}"',
            "rtu": 'protocol = "modbus-rtu", device = "bus", baud = 19200',
            "tunnel": f'protocol = "modbus-rtu-over-tcp", address = "{free_address()}"',
        }
    points = [(link, unit, point) for link in links for unit in UNITS for point in POINTS]
    bases = {f"{link}_{unit}{point}": BAND * n for n, (link, unit, point) in enumerate(points, 1)}
    lines = ['[ship]\nname = "Soak"\nimo = 1234567\n[logbook]\ndirectory = "data"\n[links]']
    lines += [f"{name} = {{ {settings} }}" for name, settings in links.items()]
    lines += [
        "[signals]",
        *(f'{n}_{u}{p} = {{ link = "{n}", unit = {u}, {POINTS[p]} }}' for n, u, p in points),
    ]
    lines += ["[outputs]", *(f'{link}_coil = {{ link = "{link}", unit = 1, coil = 0 }}' for link in links)]
    lines += [
        '[annunciator]\nheartbeat = "tcp_coil"\nlamp = "rtu_coil"\nemergency_horn = "tunnel_coil"\n[alarms]'
    ]
    for name, base in bases.items():
        lines.append(f'{name}_low = {{ signal = "{name}", below = {base} }}')
        lines.append(f'{name}_high = {{ signal = "{name}", above = {base + BAND - 1} }}')
    (folder / "ship.toml").write_text("\n".join(lines) + "\n")
    return load_ship(folder / "ship.toml"), bases


class Soak:
    def __init__(self, folder: Path, seed: int) -> None:
        self.ship, self.bases = write_ship(folder)
        self.randoms = {link: Random(f"{seed} {link}") for link in self.ship.links}
        self.units = {
            name: SimulatedUnits(link, self.ship.signals_on(name), self.ship.outputs_on(name), seed=seed)
            for name, link in self.ship.links.items()
        }
        self.ticks = 0
        self.faults: Counter[str] = Counter()
        self.seen: Counter[str] = Counter()
        self.problems: list[str] = []

    async def tick(self) -> None:
        while True:
            self.ticks += 1
            for name, base in self.bases.items():
                self.units[self.ship.signals[name].link].set_signal(name, base + self.ticks % BAND)
            await asyncio.sleep(1)

    async def look(self) -> None:
        while True:
            before = self.ticks
            with suppress(Refused):
                signals = (await asyncio.to_thread(ask_status, self.ship))["signals"]
                recent = {tick % BAND for tick in range(before - OLDEST_TICKS, self.ticks + 1)}
                for name, value in signals.items():
                    self.seen["bad" if value is None else "good"] += 1
                    if value is not None and value - self.bases[name] not in recent:
                        self.problems.append(f"{name} read {value} at tick {self.ticks}")
            await asyncio.sleep(0.1)

    async def break_things(self, link: str, until_s: float) -> None:
        random = self.randoms[link]
        while time.monotonic() < until_s:
            faults = [self._fault(link, random) for _ in range(random.choice((1, 1, 2)))]
            for switch in faults:
                switch(True)
            await asyncio.sleep(random.choice((0.1, 0.3, 1, 2, 6)) * random.uniform(0.5, 1.5))
            for switch in faults:
                switch(False)
            await asyncio.sleep(random.uniform(0.2, 3))

    def _fault(self, link: str, random: Random) -> Callable[[bool], None]:
        units = self.units[link]
        name = random.choice([*LINK_FAULTS, *UNIT_FAULTS, "late", "late", "sensor", "sensor", "other master"])
        self.faults[name] += 1
        if name == "sensor":
            point, fault = random.choice(list(SIGNAL_FAULT_OF_POINT.items()))
            return partial(units.set_signal_fault, f"{link}_{random.choice(UNITS)}{point}", fault)
        if name == "other master":
            return lambda on: units.set_coil(f"{link}_coil", not units.coil(f"{link}_coil"))
        extent = True if name in LINK_FAULTS else random.sample(UNITS, random.randint(1, len(UNITS)))
        return lambda on: units.set_fault(name, extent if on else False)

    async def check_calm(self) -> None:
        await asyncio.sleep(CALM_S)
        status = await asyncio.to_thread(ask_status, self.ship)
        self.problems += [
            f"{name} is still bad" for name, value in status["signals"].items() if value is None
        ]
        for link in ("rtu", "tunnel"):
            if self.units[link].coil(f"{link}_coil") != status["outputs"][f"{link}_coil"]:
                self.problems.append(f"the coil on {link} is left wrong")

    def check_logbook(self) -> int:
        with Reader(self.ship.logbook_directory) as reader:
            subjects = [record["subject"] for record in reader.records(Query(kinds=("alert",)))]
        self.problems += [f"{subject} was raised" for subject in set(subjects) if subject.endswith(".limit")]
        return len(subjects)


def footprint(pid: int) -> tuple[float, int]:
    """MiB of heap and stacks, and open files. The fewest files of many looks leaves out our own visits.

    Pages of code are left out, as the system takes those away and brings them back as it likes.
    """
    status = Path(f"/proc/{pid}/status").read_text()
    files = min(len(list(Path(f"/proc/{pid}/fd").iterdir())) for _ in range(200))
    return int(status.split("RssAnon:")[1].split()[0]) / 1024, files


async def end(daemon: asyncio.subprocess.Process) -> int:
    if daemon.returncode is None:
        daemon.terminate()
    return await daemon.wait()


async def run(soak: Soak, log: IO[bytes], seconds: float, stages: int) -> None:
    call = [sys.executable, "-m", "keelwatch", "run", str(soak.ship.path)]
    async with AsyncExitStack() as stack:
        stack.callback(asyncio.create_task(soak.tick()).cancel)
        for units in soak.units.values():
            await stack.enter_async_context(units)
        daemon = await asyncio.create_subprocess_exec(*call, stderr=log)
        stack.push_async_callback(end, daemon)
        stack.callback(asyncio.create_task(soak.look()).cancel)
        while not soak.seen and daemon.returncode is None:  # noqa: ASYNC110
            await asyncio.sleep(0.1)
        await soak.check_calm()
        footprints = []
        for stage in range(1, stages + 1):
            until_s = time.monotonic() + seconds / stages
            await asyncio.gather(*(soak.break_things(link, until_s) for link in soak.units))
            await soak.check_calm()
            footprints.append(footprint(daemon.pid))
            print(
                f"stage {stage}: {footprints[-1][0]:.2f} MiB of heap, {footprints[-1][1]} open files",
                flush=True,
            )
        (first_mib, first_files), (last_mib, last_files) = footprints[0], footprints[-1]
        if last_mib > first_mib + MOST_GROWTH_MIB or last_files > first_files:
            soak.problems.append("memory or open files have grown")
        if status := await end(daemon):
            soak.problems.append(f"the daemon exited with {status}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--seconds", type=float, default=600, help="of faults, beside the calm after each stage"
    )
    parser.add_argument("--stages", type=int, default=5)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as log:
        soak = Soak(Path(folder), options.seed)
        try:
            asyncio.run(run(soak, log, options.seconds, options.stages))
        except Refused as error:
            log.seek(0)
            sys.exit(f"{log.read()[-2000:].decode(errors='replace')}{error}")
        alerts = soak.check_logbook()
        log.seek(0)
        if b"Traceback" in (text := log.read()):
            soak.problems.append(text[text.index(b"Traceback") :][:2000].decode(errors="replace"))
    print(
        f"{soak.faults.total()} faults: {', '.join(f'{n} {name}' for name, n in soak.faults.most_common())}"
    )
    print(f"{soak.seen['good']:,} good and {soak.seen['bad']:,} bad readings seen; {alerts:,} alert records")
    print(*soak.problems[:20] or ["No reading was wrong, and memory and open files stayed flat."], sep="\n")
    return bool(soak.problems)


if __name__ == "__main__":
    sys.exit(main())
