"""The daemon's CPU and memory on each example ship, with its panel and uplink, on simulated devices."""

import argparse
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

from load import WARM_UP_S, mosquitto
from rack import cpu_s, resident_mib

from keelwatch.config.examples import KINDS, write_example
from keelwatch.simulators.rig import Rig


def measure(kind: str, duration_s: float) -> str:
    with ExitStack() as stack:
        directory = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        uplink = {"url": f"mqtt://127.0.0.1:{stack.enter_context(mosquitto())}"}
        rig = stack.enter_context(
            Rig(write_example(kind, directory), directory / "local", {"uplink": uplink})
        )
        pid = rig.start_daemon().process.pid
        rig.set({"nav.course_deg": 90})
        time.sleep(WARM_UP_S)
        before_s = cpu_s(pid)
        time.sleep(duration_s)
        share = (cpu_s(pid) - before_s) / duration_s
        return (
            f"{kind:13} {len(rig.ship.signals)} signals, {share:.1%} of a core, {resident_mib(pid):.1f} MiB"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    for each in KINDS:
        print(measure(each, parser.parse_args().seconds))
