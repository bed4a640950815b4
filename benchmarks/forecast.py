"""The ferry's stability worker: a forecast's time, the permit's write meanwhile, and its cost at rest."""

import argparse
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path

from coil_delay import measure_delays_s, summary
from msgspec.structs import replace
from rack import cpu_s, resident_mib

from keelwatch.config.examples import write_example
from keelwatch.config.ship import Ship
from keelwatch.config.systems.stability.request import Level, Request
from keelwatch.daemon.control import ask_status, give_command
from keelwatch.simulators.rig import Rig
from keelwatch.stability.onboard.computer import compute

DOORS_OPEN = {"all doors shut": (), "one door open": (7,), "eight doors open": range(1, 9)}
BREACH_S = 0.1


def forecasts(model: Path, condition: Path) -> Iterator[str]:
    """Its lower hold floods. The model has been read by then, as it has on board."""
    quiet = Request(model=str(model), first_condition=str(condition))
    compute(quiet)
    for case, numbers in DOORS_OPEN.items():
        request = replace(
            quiet,
            levels={"lower_hold": Level(level_m=0.4, rise_m_per_s=0.006, alarmed=True)},
            doors={f"wtd{number}": False for number in numbers},
        )
        before_s = time.process_time()
        forecast = compute(request).forecast
        assert forecast
        yield f"A forecast with {case}: {time.process_time() - before_s:.2f} s of CPU ({forecast.verdict})"


@contextmanager
def forecasting(ship: Ship) -> Iterator[None]:
    """Keeps the worker at it, by a breach that comes and goes beside one that stays."""
    done, first = threading.Event(), _revision(ship)

    def breach() -> None:
        give_command(ship, "breach lower_hold on")
        for state in cycle(("on", "off")):
            if done.wait(BREACH_S):
                return
            give_command(ship, f"breach workshop {state}")

    thread = threading.Thread(target=breach)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
    print(f"{_revision(ship) - first} forecasts were made meanwhile")


def at_rest(ship_file: Path, duration_s: float) -> str:
    with Rig(ship_file, ship_file.parent / "local") as rig:
        rig.start_daemon()
        rig.wait_for(lambda: _revision(rig.ship))
        pid = rig.status()["workers"]["stability"]["pid"]
        before_s = cpu_s(pid)
        time.sleep(duration_s)
        share, quiet_mib = (cpu_s(pid) - before_s) / duration_s, resident_mib(pid)
        rig.command("breach lower_hold on")
        rig.wait_for(lambda: rig.status()["stability"]["stability"]["verdict"])
        return (
            f"The worker on a quiet ship: {share:.2%} of a core and {quiet_mib:.0f} MiB, "
            f"and {resident_mib(pid):.0f} MiB in a flood"
        )


def _revision(ship: Ship) -> int:
    return int(ask_status(ship)["stability"]["stability"]["revision"])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trips", type=int, default=300)
    parser.add_argument("--seconds", type=float, default=60)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as directory:
        ferry = write_example("ferry", Path(directory))
        hull, loaded = ferry.parent / "stability/model.toml", ferry.parent / "stability/loaded.toml"
        print(*forecasts(hull, loaded), sep="\n")
        print(at_rest(ferry, options.seconds))
        table = {"stability": {"model": str(hull), "condition": str(loaded)}}
        print(summary(measure_delays_s(options.trips, forecasting, table)))
