"""The slips of copying a line: two things in one place, and so one thing in none."""

import re
from collections.abc import Iterator

from ..ship import Ship, Use
from ..wiring import Address, Link, Signal
from .doubt import Doubt


def shared_sensors(ship: Ship) -> Iterator[Doubt]:
    first: dict[str, Use] = {}
    for use in ship.uses():
        if not use.sensor.shared and (other := first.setdefault(use.signal, use)) is not use:
            text = (
                f"reads {use.signal}, and so does {other.at}.{other.key}. "
                "One of the two is not watched: name its own signal."
            )
            yield Doubt(use.key, "shared", text, blinds=True, at=use.at)


def shared_addresses(ship: Ship) -> Iterator[Doubt]:
    used = {use.signal for use in ship.uses()}
    first: dict[object, Signal] = {}
    for signal in ship.signals.values():
        device = _device_of(ship.links[signal.link]), signal.unit, signal.table, signal.bit
        addresses = range(signal.address, signal.address + signal.width)
        others = [first.setdefault((device, address), signal) for address in addresses]
        if other := next((each for each in others if each is not signal), None):
            text = (
                f"is read from the same place as {other.name}: unit {signal.unit}, {signal.table} "
                f"{max(signal.address, other.address)}. Check its unit and address, or its channel and base."
            )
            blinds = signal.name in used and other.name in used
            yield Doubt("", "same-address", text, blinds, at=f"signals.{signal.name}")


def shared_local_ids(ship: Ship) -> Iterator[Doubt]:
    first: dict[str, str] = {}
    for name, signal in ship.signals.items():
        if signal.local_id and (other := first.setdefault(signal.local_id, name)) != name:
            text = f"is also that of {other}, so an export would mix the two. Give each its own."
            yield Doubt("local_id", "equal", text, at=f"signals.{name}")


def shared_endpoints(ship: Ship) -> Iterator[Doubt]:
    first: dict[object, str] = {}
    for name, link in ship.links.items():
        if (other := first.setdefault(_device_of(link), name)) != name:
            text = f"is also that of links.{other}, so one of two devices is not read. Give each its own."
            yield Doubt("address", "same-address", text, blinds=link.is_modbus, at=f"links.{name}")


def _device_of(link: Link) -> object:
    if not isinstance(link.endpoint, Address):
        return link.endpoint.device
    host = link.endpoint.host.lower()
    return "127.0.0.1" if host == "localhost" else host, link.endpoint.port, link.protocol == "nmea-udp"


def unused_signals(ship: Ship) -> Iterator[Doubt]:
    used = {use.signal for use in ship.uses()}
    siblings = {_unnumbered(name): name for name in sorted(used)}
    for name in ship.signals:
        if name not in used:
            # With hold4_level watched, an idle hold5_level is a forgotten hold, not a spare channel.
            sibling = siblings.get(_unnumbered(name))
            text = (
                f"is not used{f', though {sibling} is' if sibling else ''}. Give it to a monitor, "
                "or remove it."
            )
            yield Doubt("", "unused", text, blinds=bool(sibling), at=f"signals.{name}")


def _unnumbered(name: str) -> str:
    return re.sub("[0-9]+", "0", name)
