"""Doubts about the links, the receivers and the outputs."""

from collections.abc import Iterator
from itertools import chain

from ..ship import Ship
from ..wiring import SerialPort
from .doubt import Doubt

SLOWEST_STEERAGE_KN = 1.0
LATE_NEWS_S = 30.0
"""A monitor that hears of a change, or of a dead sensor, later than this is as good as blind."""
_RENUMBERED_PORTS = ("/dev/ttyUSB", "/dev/ttyACM")


def port_doubts(ship: Ship) -> Iterator[Doubt]:
    ports = chain(
        ((f"links.{name}", link.endpoint) for name, link in ship.links.items()),
        ((f"bridge.{name}", port.endpoint) for name, port in ship.bridge.items()),
    )
    for at, endpoint in ports:
        if isinstance(endpoint, SerialPort) and str(endpoint).startswith(_RENUMBERED_PORTS):
            text = (
                f"{endpoint} can become another adapter after a restart or a replug. "
                "Use its name under /dev/serial/by-id."
            )
            yield Doubt("device", "renumbered", text, at=at)


def slow_links(ship: Ship) -> Iterator[Doubt]:
    most_urgent_last = sorted(ship.uses(), key=lambda use: -use.sensor.slowest_s)
    for name, use in {ship.signals[use.signal].link: use for use in most_urgent_last}.items():
        link, at = ship.links[name], f"links.{name}"
        late_s = max(LATE_NEWS_S, 3 * use.sensor.slowest_s)
        for key, wait_s in (("poll_s", link.poll_s), ("gap_s", link.gap_s)):
            if wait_s > use.sensor.slowest_s:
                text = (
                    f"delays the news for {use.at} by up to {wait_s:g} s. "
                    f"Give {use.sensor.slowest_s:g} or less."
                )
                yield Doubt(key, "slow", text, blinds=wait_s >= late_s, at=at)
        if link.stale_s > max(late_s, 3 * link.poll_s):
            text = f"lets {use.at} trust a dead sensor for {link.stale_s:g} s. Give {late_s:g} or less."
            yield Doubt("stale_s", "slow", text, blinds=True, at=at)


def navigation_doubts(ship: Ship) -> Iterator[Doubt]:
    reads_depth = any(monitor.READS_DEPTH for monitor in ship.monitors.values())
    for name, link in ship.links.items():
        if not (link.is_modbus or reads_depth or name in ship.navigation.sources):
            text = "is not in navigation.sources, so its fixes are not used. Add it there."
            yield Doubt("", "unused", text, at=f"links.{name}")
    if ship.navigation.en_route_kn < SLOWEST_STEERAGE_KN:
        text = f"takes a ship at anchor or adrift to be en route. Give {SLOWEST_STEERAGE_KN:g} or more."
        yield Doubt("en_route_kn", "low", text, at="navigation")


def output_doubts(ship: Ship) -> Iterator[Doubt]:
    common, monitors = ship.annunciator, ship.monitors.values()
    if ship.permits and not common.heartbeat:
        text = (
            "is missing, so a permit stays on if the computer hangs or its cable is cut. "
            "Wire a watchdog relay."
        )
        yield Doubt("heartbeat", "missing", text, at="annunciator")
    used = {common.horn, common.emergency_horn, common.lamp, common.heartbeat, *ship.permits}
    used.update(monitor.horn for monitor in monitors)
    for name in ship.outputs:
        if name not in used:
            text = "is not used, so it is always off. Give it a job, or remove it."
            yield Doubt("", "unused", text, at=f"outputs.{name}")
