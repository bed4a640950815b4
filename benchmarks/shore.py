"""The records a second that one receiver verifies and stores, from ships that all send at once.

The receiver is the real process, behind Mosquitto. Each ship has a key of its own, and signs beforehand.
"""

import argparse
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import msgspec
from rack import cpu_s, resident_mib

from keelwatch.tests.mosquitto import Mosquitto
from keelwatch.tests.shore.fleets import PaperShip, Shore, imo_number, select, write_fleet
from keelwatch.tests.shore.postgres import Postgres

SAMPLE = {
    "oil_ppm": 4.2,
    "off_scale": False,
    "flow_m3_per_h": 2.9,
    "speed_kn": 12.1,
    "permit": True,
    "alerts": [],
}
BROKER_SETTINGS = "max_queued_messages 50000\nset_tcp_nodelay true"


def measure(ship_count: int, records: int, in_a_message: int, postgres: Postgres | None) -> None:
    with tempfile.TemporaryDirectory() as directory:
        folder = Path(directory)
        ships = [PaperShip(folder, imo_number(number)) for number in range(ship_count)]
        rounds = max(records // ship_count // in_a_message, 1)
        messages = [
            (ship.topic("records"), [ship.write("sample", "ows", **SAMPLE) for _ in range(in_a_message)])
            for _ in range(rounds)
            for ship in ships
        ]
        payloads = [(topic, msgspec.json.encode(batch)) for topic, batch in messages]
        total, store = (
            len(messages) * in_a_message,
            postgres.new_database() if postgres else "sqlite:shore.db",
        )
        with Mosquitto(folder / "broker", settings=BROKER_SETTINGS) as broker:
            fleet = write_fleet(folder / "fleet.toml", ships, store, broker.url)
            with Shore(fleet) as shore:
                pid, radio = shore.child.process.pid, broker.client()
                time.sleep(2)
                started_s, before_cpu_s = time.monotonic(), cpu_s(pid)
                for topic, payload in payloads:
                    radio.publish(topic, payload, wait=False)
                while select(fleet, "SELECT coalesce(sum(last_seq), 0) FROM logbooks")[0][0] < total:
                    time.sleep(0.1)
                took_s, used_s = time.monotonic() - started_s, cpu_s(pid) - before_cpu_s
                size_mib = resident_mib(pid)
    print(
        f"{ship_count:>5} ships, {in_a_message:>3} in a message: {total / took_s:>6,.0f} records/s; "
        f"{total / used_s:>6,.0f} in a second of its CPU; {size_mib:.0f} MiB"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ships", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--in-a-message", type=int, nargs="+", default=[1, 20], help="records")
    parser.add_argument("--records", type=int, default=20_000, help="of all ships together")
    parser.add_argument("--postgres", action="store_true", help="in place of SQLite")
    arguments = parser.parse_args()
    with ExitStack() as stack:
        server = stack.enter_context(Postgres()) if arguments.postgres else None
        for count in arguments.ships:
            for size in arguments.in_a_message:
                measure(count, arguments.records, size, server)
