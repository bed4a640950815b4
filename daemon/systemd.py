"""Tells systemd that the daemon is ready, alive or stopping: the protocol of sd_notify(3)."""

import os
import socket
from collections.abc import Callable
from contextlib import suppress

from .beat import until_beat

FEEDS_PER_WATCHDOG_PERIOD = 4
LONGEST_FEED_S = 2.0


def notify(message: str) -> None:
    path = os.environ.get("NOTIFY_SOCKET")
    if not path:
        return
    address = "\0" + path[1:] if path.startswith("@") else path
    with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK) as sender:
        sender.sendto(message.encode(), address)


async def feed_watchdog(is_alive: Callable[[], bool]) -> None:
    period_us = os.environ.get("WATCHDOG_USEC", "")
    feed_s = int(period_us) / 1e6 / FEEDS_PER_WATCHDOG_PERIOD if period_us.isdecimal() else 0
    while True:
        if is_alive():
            notify("WATCHDOG=1")
        await until_beat(min(feed_s or LONGEST_FEED_S, LONGEST_FEED_S))
