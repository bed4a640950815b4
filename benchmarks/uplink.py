"""What the uplink costs: the bytes of a quiet day, and the time and memory to deliver a backlog.

Both use the example bulk carrier's real daemon, Mosquitto with TLS and logins, and the real receiver.
"""

import argparse
import socket
import struct
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import SimpleNamespace

import msgspec
from rack import cpu_s, resident_mib

from keelwatch.config.examples import write_example
from keelwatch.shore.fleet import Fleet
from keelwatch.simulators.bad_link import BadLink
from keelwatch.simulators.rig import Rig
from keelwatch.tests.logbook.books import notes, write
from keelwatch.tests.mosquitto import Mosquitto
from keelwatch.tests.shore.fleets import Shore, select, write_fleet

HEADER_BYTES = 52  # IPv4, and TCP with timestamps
SEGMENTS_IN_TCP_INFO = struct.Struct("136xII")


class MeteredLink(BadLink):
    def wire_bytes(self) -> int:
        """Both ways on the ship's connection, with each packet's headers as the kernel counts them."""
        time.sleep(1)  # for the last delayed acknowledgement
        info = self._sockets[0].getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, SEGMENTS_IN_TCP_INFO.size)
        return self.bytes_passed + HEADER_BYTES * int(sum(SEGMENTS_IN_TCP_INFO.unpack(info)))


@contextmanager
def ship_and_shore(backlog: int) -> Iterator[tuple[Rig, MeteredLink, Fleet]]:
    """The daemon is running, and its link is still down."""
    with tempfile.TemporaryDirectory() as directory:
        folder = Path(directory)
        (folder / "password").write_text("secret")
        logins = {"ship": "secret", "shore": "secret"}
        broker = Mosquitto(folder / "broker", tls=True, logins=logins, settings="set_tcp_nodelay true")
        files = {"password_file": str(folder / "password"), "ca_file": str(broker.certificates.ca_file)}
        with broker, MeteredLink(broker.port) as link:
            link.is_down = True
            uplink = {"url": f"mqtts://127.0.0.1:{link.port}", "username": "ship", **files}
            with Rig(write_example("bulk-carrier", folder / "example"), folder, {"uplink": uplink}) as rig:
                write(rig.ship, notes(backlog))
                key_file = rig.ship.logbook_directory / "ship.pub"
                ships = [SimpleNamespace(imo=rig.ship.imo, name=rig.ship.name, key_file=key_file)]
                login = {"url": broker.url, "username": "shore", **files}
                with Shore(fleet := write_fleet(folder / "fleet.toml", ships, broker=login)):
                    rig.start_daemon()
                    yield rig, link, fleet


def stored_ashore(fleet: Fleet) -> int:
    return int(select(fleet, "SELECT coalesce(max(last_seq), 0) FROM logbooks")[0][0])


def wait_until_level(rig: Rig, fleet: Fleet) -> None:
    last_seq = rig.status()["logbook"]["last_seq"]
    rig.wait_for(lambda: stored_ashore(fleet) >= last_seq, within_s=900)


def quiet_day(minutes: int) -> None:
    with ship_and_shore(1) as (rig, link, fleet):
        rig.wait_for(lambda: len(rig.records("tank")) == len(rig.ship.tables["tanks"]), within_s=600)
        hourly = rig.records("position") + rig.records("tank")
        link.is_down = False
        wait_until_level(rig, fleet)
        connecting = link.wire_bytes()
        # A note that is longer than an hourly record stands for one, with its receipt.
        rig.command("note " + "x" * 50)
        wait_until_level(rig, fleet)
        note = rig.records()[-1]
        assert len(msgspec.json.encode(note)) > max(len(msgspec.json.encode(each)) for each in hourly)
        before = link.wire_bytes()
        record = before - connecting
        rig.run_for(minutes * 60 - 1)
        minute = (link.wire_bytes() - before) / minutes
        assert rig.records()[-1] == note, "the minutes were not quiet"
    day = connecting + 1440 * minute + 24 * len(hourly) * record
    print(f"Connecting, with the records of a start: {connecting:,} B")
    print(f"A quiet minute, over {minutes}: {minute:.0f} B. A record with its receipt: {record} B")
    print(f"A quiet day, with {24 * len(hourly)} hourly records: {day / 1e6:.2f} MB")


def deliver_backlog(count: int) -> None:
    with ship_and_shore(count) as (rig, link, fleet):
        assert rig.daemon
        pid = rig.daemon.process.pid
        rig.run_for(2)
        before_mib, before_cpu_s = resident_mib(pid), cpu_s(pid)
        link.is_down = False
        rig.wait_for(lambda: link.bytes_passed)
        started_s, sizes_mib = time.monotonic(), []
        while stored_ashore(fleet) < count:
            sizes_mib.append(resident_mib(pid))
            rig.run_for(0.1)
        took_s, used_s = time.monotonic() - started_s, cpu_s(pid) - before_cpu_s
        logbook_bytes = sum(len(msgspec.json.encode(record)) for record in rig.records())
    print(f"{count:,} records verified and stored ashore in {took_s:.1f} s; the daemon's CPU: {used_s:.1f} s")
    halfway_mib = sizes_mib[len(sizes_mib) // 2]
    print(f"Its memory: {before_mib:.1f} MiB before, {halfway_mib:.1f} halfway, {max(sizes_mib):.1f} at most")
    print(f"{link.bytes_passed / 1e6:.1f} MB passed, for {logbook_bytes / 1e6:.1f} MB of records")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=int, default=5, help="of the quiet day to measure; 0 for none")
    parser.add_argument("--backlog", type=int, default=70_000, help="records; 0 for none")
    arguments = parser.parse_args()
    if arguments.minutes:
        quiet_day(arguments.minutes)
    if arguments.backlog:
        deliver_backlog(arguments.backlog)
