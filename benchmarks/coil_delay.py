"""The time from the reply that carries dirty water to the permit's write, as the Modbus TCP device sees it.

The daemon has its panel on, and reads 1,000 other changing signals a second on the same link.
"""

import argparse
import struct
import tempfile
import time
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from statistics import quantiles
from typing import Any

from rack import Gps, Rack, running_daemon, ship_tables, wait_for

from keelwatch.config.ship import Ship
from keelwatch.simulators.local import free_addresses

METER_UNIT = 200
CLEAN_PPM, DIRTY_PPM = 3, 22
READ_COILS, WRITE_COIL = 1, 5
# Five times as many polls of a fifth as many units, so that a trip takes less than half a second.
POLL_S, UNITS = 0.2, 2


class TrippingRack(Rack):
    """Its meter reads dirty whenever the permit is on."""

    def __init__(self) -> None:
        self.delays_s: list[float] = []
        self._permit = False
        self._dirty_since_s: float | None = None
        super().__init__()

    def answer(self, unit: int, function: int, address: int, count: int) -> bytes:
        now_s = time.perf_counter()
        if unit != METER_UNIT:
            return super().answer(unit, function, address, count)
        if function == READ_COILS:
            return bytes([1, self._permit])
        if function == WRITE_COIL:
            self._permit = bool(count)
            if self._dirty_since_s and not self._permit:
                self.delays_s.append(now_s - self._dirty_since_s)
                self._dirty_since_s = None
            return struct.pack(">HH", address, count)
        if self._permit and not self._dirty_since_s:
            self._dirty_since_s = now_s
        return struct.pack(">BHH", 4, DIRTY_PPM if self._permit else CLEAN_PPM, 1)


def measure_delays_s(
    trips: int,
    meanwhile: Callable[[Ship], AbstractContextManager[object]] = nullcontext,
    more_tables: dict[str, Any] | None = None,
) -> list[float]:
    rack = TrippingRack()
    with (
        tempfile.TemporaryDirectory() as directory,
        running_daemon(_tables(rack) | (more_tables or {}), Path(directory)) as (ship, _),
        meanwhile(ship),
    ):
        rack.delays_s.clear()
        wait_for(lambda: len(rack.delays_s) >= trips, f"{trips} trips", within_s=30 + 2 * trips)
    return rack.delays_s[:trips]


def summary(delays_s: list[float]) -> str:
    percentiles_ms = [1000 * each for each in quantiles(delays_s, n=100, method="inclusive")]
    return (
        f"{len(delays_s)} trips: median {percentiles_ms[49]:.2f} ms, "
        f"99th percentile {percentiles_ms[98]:.2f} ms, longest {1000 * max(delays_s):.2f} ms"
    )


def _tables(rack: Rack) -> dict[str, Any]:
    tables = ship_tables(rack, UNITS)
    meter = {"link": "rack", "unit": METER_UNIT}
    tables["links"]["rack"]["poll_s"] = POLL_S
    tables["links"]["gps"] = {"protocol": "nmea-tcp", "address": f"127.0.0.1:{Gps().port}"}
    tables["signals"]["oil"] = meter | {"input_register": 0}
    tables["signals"]["running"] = meter | {"input_register": 1, "bit": 0}
    with free_addresses() as free_address:
        return tables | {
            "panel": {"listen": free_address()},
            "outputs": {"permit": meter | {"coil": 0}},
            "navigation": {"sources": ["gps"]},
            "separators": {"ows": {"oil": "oil", "running": "running", "permit": "permit", "resume_s": 0.1}},
        }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trips", type=int, default=300)
    print(summary(measure_delays_s(parser.parse_args().trips)))
