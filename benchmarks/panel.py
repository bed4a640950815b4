"""The time from reading to coil with no page open, and with 20 open of which one has stalled.

The two take turns, so that whatever else the machine does falls on both alike.
"""

import argparse
import multiprocessing
import selectors
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.sharedctypes import Synchronized

from coil_delay import measure_delays_s, summary
from rack import wait_for

from keelwatch.config.ship import Ship
from keelwatch.config.wiring import Address

CLIENTS = 20
STALL_ANEW_S = 8.0
"""The panel drops a stalled client, so a new one takes its place this often."""


def _subscribe(address: Address) -> socket.socket:
    connection = socket.create_connection(address)
    connection.sendall(b"GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
    return connection


def _look_on(address: Address, events: "Synchronized[int]") -> None:
    selector = selectors.DefaultSelector()
    for _ in range(CLIENTS - 1):
        connection = _subscribe(address)
        selector.register(connection, selectors.EVENT_READ, connection)
    while True:
        with _subscribe(address):  # and never read
            until_s = time.monotonic() + STALL_ANEW_S
            while time.monotonic() < until_s:
                for key, _mask in selector.select(1):
                    if not (received := key.data.recv(1 << 20)):
                        raise ConnectionError("The panel dropped a client that was reading.")
                    events.value += received.count(b"data: ")


@contextmanager
def onlookers(ship: Ship) -> Iterator[None]:
    """In a process of their own, as in this one they would hold up the device that takes the times."""
    assert ship.panel
    processes = multiprocessing.get_context("spawn")
    events = processes.Value("i", 0)
    process = processes.Process(target=_look_on, args=(ship.panel.listen, events), daemon=True)
    process.start()
    try:
        wait_for(lambda: events.value >= 2 * CLIENTS, "the first events")
        began_s, first_count = time.monotonic(), events.value
        yield
        assert process.is_alive()
        rate = (events.value - first_count) / (CLIENTS - 1) / (time.monotonic() - began_s)
        print(f"  (each reading client got {rate:.1f} statuses a second)")
    finally:
        process.kill()


def main(trips: int, rounds: int) -> None:
    alone_s: list[float] = []
    watched_s: list[float] = []
    for _ in range(rounds):
        alone_s += measure_delays_s(trips // rounds)
        watched_s += measure_delays_s(trips // rounds, onlookers)
    print(f"no client:             {summary(alone_s)}")
    print(f"{CLIENTS} clients, 1 stalled: {summary(watched_s)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trips", type=int, default=300, help="for each of the two")
    parser.add_argument("--rounds", type=int, default=3)
    main(**vars(parser.parse_args()))
