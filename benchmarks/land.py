"""What the distance to land costs: time to load, memory, and time for a look-up anywhere on Earth.

A jump to a new place has to unpack the shoreline there. A step of 0.6 nm from it is a ship under way.
"""

import argparse
import random
import time
from math import asin, copysign, degrees
from pathlib import Path

from keelwatch.alarms.geo.chart import Chart
from keelwatch.alarms.geo.shoreline import SHORELINE_FILE
from keelwatch.alarms.position import Position


def memory_mib(key: str) -> float:
    """VmRSS is the resident memory now, and VmHWM its peak."""
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(key)) / 1024


def look_up_ms(chart: Chart, position: Position) -> float:
    """CPU time, so that a busy machine does not count."""
    started_s = time.thread_time()
    chart.place(position)
    return 1000 * (time.thread_time() - started_s)


def main(count: int) -> None:
    before_mib, started_s = memory_mib("VmRSS"), time.process_time()
    chart = Chart((), with_land=True)
    print(f"on disk   {SHORELINE_FILE.stat().st_size / 1000:.0f} kB")
    print(f"loading   {time.process_time() - started_s:.2f} s of CPU")
    kept_mib, peak_mib = memory_mib("VmRSS") - before_mib, memory_mib("VmHWM") - before_mib
    print(f"memory    {kept_mib:.1f} MiB kept, {peak_mib:.1f} MiB at the peak")

    chance = random.Random(1)
    positions = [
        Position(degrees(asin(chance.uniform(-1, 1))), chance.uniform(-180, 180)) for _ in range(count)
    ]
    jumps_ms, steps_ms = [], []
    for position in positions:
        jumps_ms.append(look_up_ms(chart, position))
        steps_ms.append(
            look_up_ms(chart, Position(position.lat - copysign(0.01, position.lat), position.lon))
        )
    for title, times_ms in ("jump", sorted(jumps_ms)), ("step", sorted(steps_ms)):
        print(
            f"{title:9} median {times_ms[count // 2]:.2f} ms, 99 % {times_ms[count * 99 // 100]:.2f} ms, "
            f"worst {times_ms[-1]:.2f} ms, of {count} positions"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--positions", type=int, default=5000)
    main(parser.parse_args().positions)
