"""What the speed benchmarks share: a rack of changing Modbus units, a ship file for it, and the meters."""

import socket
import struct
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import tomli_w

from keelwatch.config.errors import Refused
from keelwatch.config.load import load_ship
from keelwatch.config.ship import Ship
from keelwatch.daemon.control import ask_status
from keelwatch.drivers.nmea.codec import encode
from keelwatch.simulators.child import Child

REGISTERS_PER_UNIT = 100
_REQUEST = struct.Struct(">HHHBBHH")


class Server:
    """Serves each connection on a thread of its own, for as long as this process lasts."""

    def __init__(self) -> None:
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def serve(self, connection: socket.socket) -> None:
        raise NotImplementedError

    def _accept(self) -> None:
        while True:
            connection, _ = self._listener.accept()
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self._serve_to_the_end, args=(connection,), daemon=True).start()

    def _serve_to_the_end(self, connection: socket.socket) -> None:
        with connection, suppress(OSError):
            self.serve(connection)


class Rack(Server):
    """Modbus TCP units, every register of which has a new value at every read."""

    def __init__(self) -> None:
        self.registers_read = 0
        self._reads_of: dict[int, int] = {}
        super().__init__()

    def serve(self, connection: socket.socket) -> None:
        while request := connection.recv(_REQUEST.size, socket.MSG_WAITALL):
            transaction, _, _, unit, function, address, count = _REQUEST.unpack(request)
            reply = self.answer(unit, function, address, count)
            connection.sendall(struct.pack(">HHHBB", transaction, 0, len(reply) + 2, unit, function) + reply)

    def answer(self, unit: int, function: int, address: int, count: int) -> bytes:
        self.registers_read += count
        reads = self._reads_of[unit] = self._reads_of.get(unit, 0) + 1
        values = [1000 + (7 * reads + 13 * register) % 3000 for register in range(address, address + count)]
        return struct.pack(f">B{count}H", 2 * count, *values)


class Gps(Server):
    def serve(self, connection: socket.socket) -> None:
        while True:
            now = datetime.now(UTC)
            fields = f"{now:%H%M%S},A,4500.00,N,04000.00,W,12.0,090.0,{now:%d%m%y},,,A"
            connection.sendall(encode("GPRMC", fields.split(",")))
            time.sleep(1)


def ship_tables(rack: Rack, units: int) -> dict[str, Any]:
    """A ship that reads each register once a second, and has a limit alarm on each."""
    points = {f"u{u}_r{r}": (u, r) for u in range(1, units + 1) for r in range(REGISTERS_PER_UNIT)}
    return {
        "ship": {"name": "Benchmark", "imo": 1234567},
        "logbook": {"directory": "logbook"},
        "links": {"rack": {"protocol": "modbus-tcp", "address": f"127.0.0.1:{rack.port}", "poll_s": 1}},
        "signals": {
            name: {"link": "rack", "unit": unit, "holding_register": register, "scale": 0.1}
            for name, (unit, register) in points.items()
        },
        "alarms": {f"{name}_high": {"signal": name, "above": 500} for name in points},
    }


@contextmanager
def running_daemon(tables: dict[str, Any], directory: Path) -> Iterator[tuple[Ship, Child]]:
    directory.mkdir(exist_ok=True)
    path = directory / "ship.toml"
    path.write_text(tomli_w.dumps(tables))
    ship = load_ship(path)
    daemon = Child("run", path, log_file=directory / "daemon.log")
    try:
        wait_for(lambda: not daemon.is_running or _answers(ship), "the daemon to start")
        if not daemon.is_running:
            raise SystemExit(daemon.log())
        yield ship, daemon
    finally:
        daemon.stop()


def _answers(ship: Ship) -> bool:
    with suppress(Refused):
        return bool(ask_status(ship))
    return False


def wait_for(holds: Callable[[], object], what: str, within_s: float = 60) -> None:
    give_up_s = time.monotonic() + within_s
    while not holds():
        if time.monotonic() > give_up_s:
            raise SystemExit(f"Gave up waiting for {what}.")
        time.sleep(0.05)


def cpu_s(pid: int) -> float:
    """Of all the process's threads, to the nanosecond. The clock's id is clock_getcpuclockid(3)'s."""
    return time.clock_gettime(~pid << 3 | 2)


def resident_mib(pid: int) -> float:
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith("VmRSS")) / 1024
