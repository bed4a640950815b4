"""CPU and memory for 1,000 and 10,000 changing signals a second, side by side with the floor.

All contenders run at the same time, each on a rack of its own, so that a busy machine burdens them alike.
"""

import argparse
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from rack import REGISTERS_PER_UNIT, Rack, cpu_s, resident_mib, running_daemon, ship_tables, wait_for

from keelwatch.daemon.control import ask_status
from keelwatch.simulators.local import free_addresses

WARM_UP_S = 5


class Contender(NamedTuple):
    name: str
    signals: int
    pid: int
    rack: Rack


@contextmanager
def running(*call: object) -> Iterator[int]:
    quiet = subprocess.DEVNULL
    with subprocess.Popen([str(word) for word in call], stdout=quiet, stderr=quiet) as process:
        try:
            yield process.pid
        finally:
            process.kill()


@contextmanager
def mosquitto() -> Iterator[int]:
    """With no configuration file, it listens on loopback alone."""
    with free_addresses() as free_address:
        port = int(free_address().rpartition(":")[2])

    def is_listening() -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with running(shutil.which("mosquitto") or "/usr/sbin/mosquitto", "-p", port):
        wait_for(is_listening, "Mosquitto")
        yield port


@contextmanager
def keelwatch(rack: Rack, units: int, mqtt_port: int, directory: Path) -> Iterator[int]:
    tables = ship_tables(rack, units)
    tables["ship"]["imo"] = 1234567 if units <= 10 else 7654329
    tables["uplink"] = {"url": f"mqtt://127.0.0.1:{mqtt_port}", "status_s": 1, "status_signals": True}
    with free_addresses() as free_address:
        tables["panel"] = {"listen": free_address()}
    with running_daemon(tables, directory / f"keelwatch-{units}") as (ship, daemon):
        yield daemon.process.pid
        status = ask_status(ship)
        if not status["uplink"]["connected"] or status["alerts"]:
            raise SystemExit(f"The daemon did not keep up:\n{daemon.log()[-2000:]}")


def modpoll_call(program: str, rack: Rack, units: int, mqtt_port: int, directory: Path) -> list[object]:
    lines = []
    for unit in range(1, units + 1):
        lines += [f"device,u{unit},{unit}", f"poll,holding_register,0,{REGISTERS_PER_UNIT},BE_BE"]
        lines += [f"ref,r{r},{r},uint16,r,,0.1" for r in range(REGISTERS_PER_UNIT)]
    config = directory / f"modpoll-{units}.csv"
    config.write_text("\n".join(lines))
    # modpoll 1.6 cannot connect with MQTT 3.1.1.
    return [
        *(program, "--daemon", "--config", config, "--rate", 1, "--interval", 0, "--loglevel", "ERROR"),
        *("--tcp", "127.0.0.1", "--tcp-port", rack.port),
        *("--mqtt-host", "127.0.0.1", "--mqtt-port", mqtt_port, "--mqtt-qos", 1, "--mqtt-version", "5.0"),
    ]


def measure(contenders: list[Contender], duration_s: float) -> None:
    wait_for(lambda: all(each.rack.registers_read for each in contenders), "every contender to poll")
    time.sleep(WARM_UP_S)
    before = [(cpu_s(each.pid), each.rack.registers_read) for each in contenders]
    time.sleep(duration_s)
    print(f"{'':10} {'signals':>8} {'read a second':>14} {'CPU, ms/s':>10} {'x floor':>8} {'MiB':>6}")
    floor_s = 0.0
    for each, (before_s, read_before) in zip(contenders, before, strict=True):
        used_s, read = cpu_s(each.pid) - before_s, each.rack.registers_read - read_before
        floor_s = used_s if each.name == "floor" else floor_s
        print(
            f"{each.name:10} {each.signals:8,} {read / duration_s:14,.0f} {used_s / duration_s * 1000:10.2f} "
            f"{used_s / floor_s:8.2f} {resident_mib(each.pid):6.1f}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--units", type=int, nargs="+", default=[10, 100], help="of 100 registers each")
    parser.add_argument("--modpoll", help="the path of modpoll, which needs an environment of its own")
    options = parser.parse_args()
    with ExitStack() as stack:
        directory = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        port = stack.enter_context(mosquitto())
        contenders = []
        for units in options.units:
            floor, ours, peer = Rack(), Rack(), Rack()
            entries = [
                (
                    "floor",
                    floor,
                    running(sys.executable, Path(__file__).with_name("floor.py"), floor.port, port, units),
                ),
                ("keelwatch", ours, keelwatch(ours, units, port, directory)),
            ]
            if options.modpoll:
                entries.append(
                    ("modpoll", peer, running(*modpoll_call(options.modpoll, peer, units, port, directory)))
                )
            for name, rack, process in entries:
                contenders.append(
                    Contender(name, units * REGISTERS_PER_UNIT, stack.enter_context(process), rack)
                )
        measure(contenders, options.seconds)


if __name__ == "__main__":
    main()
