"""Finds what is allowed in a ship file, but probably not meant."""

from collections.abc import Iterator
from itertools import chain

from .monitors import SAMPLING_S, TOTAL_RATIO, Outlet, Separator
from .ship import Ship
from .wiring import BridgePort, Link, SerialPort, Signal

SLOWEST_OIL_POLL_S = 2.0
_RENUMBERED_PORTS = ("/dev/ttyUSB", "/dev/ttyACM")


def doubts_about(ship: Ship) -> Iterator[str]:
    """Each is a key, what may go wrong, and the mend."""
    return chain(
        *(_port(f"links.{name}", link) for name, link in ship.links.items()),
        *(_port(f"bridge.{name}", port) for name, port in ship.bridge.items()),
        *(_loop(signal) for signal in ship.signals.values()),
        *(_outlet(ship, outlet) for outlet in ship.outlets.values()),
        _settings(ship),
        _readings(ship),
        _navigation(ship),
        _outputs(ship),
    )


def _port(place: str, port: Link | BridgePort) -> Iterator[str]:
    if isinstance(port.endpoint, SerialPort) and str(port.endpoint).startswith(_RENUMBERED_PORTS):
        yield (
            f"{place}.device: {port.endpoint} can become another adapter after a restart or a replug. "
            "Use its name under /dev/serial/by-id."
        )


def _loop(signal: Signal) -> Iterator[str]:
    if not signal.raw or signal.fault_bits or signal.status_register is not None:
        return
    zero = signal.raw[0]
    if 0 in signal.no_value or (signal.valid and signal.valid[0] > 0):
        return
    if zero > 0:
        margin = (signal.raw[1] - zero) / 16  # 1 mA, if this is a 4-20 mA loop
        yield (
            f"signals.{signal.name}: has no valid range that shows both a broken wire and a short. For a "
            f"4-20 mA loop, give valid = [{zero - 0.35 * margin:g}, {signal.raw[1] + 0.9 * margin:g}]."
        )
    elif not signal.no_value and not (signal.valid and zero < 0):
        yield (
            f"signals.{signal.name}: cannot show a broken wire, which reads as raw 0 and so as a good value. "
            "Use a 4-20 mA loop with valid, or the module's no_value code or profile."
        )


def _outlet(ship: Ship, outlet: Outlet) -> Iterator[str]:
    place = _place_of(outlet)
    if not outlet.permit and not outlet.overboard:
        yield f"{place}: has neither permit nor overboard, so no discharge can be recorded. Wire one."
    link = ship.links[ship.signals[outlet.oil].link]
    if link.poll_s > SLOWEST_OIL_POLL_S:
        yield (
            f"links.{link.name}.poll_s: delays the stop of {place} by up to {link.poll_s:g} s. "
            f"Give {SLOWEST_OIL_POLL_S:g} or less."
        )


def _settings(ship: Ship) -> Iterator[str]:
    for name, space in ship.spaces.items():
        if space.pre_alarm_m and space.main_alarm_m <= space.pre_alarm_m:
            yield f"spaces.{name}.depth_m: puts the main alarm no higher than the pre-alarm. Check the depth."
    for name, odme in ship.odme.items():
        if odme.total_ratio < TOTAL_RATIO:
            yield (
                f"odme.{name}.total_ratio: is lawful only on some tankers delivered by 1979. "
                f"On any other, give {TOTAL_RATIO:g}."
            )
        if odme.lookahead_s < SAMPLING_S + odme.stop_s:
            yield (
                f"odme.{name}.lookahead_s: may let the total pass its limit before the valve is shut. "
                f"Give {SAMPLING_S + odme.stop_s:g}, for the sample and the valve."
            )


def _readings(ship: Ship) -> Iterator[str]:
    for name, space in ship.spaces.items():
        yield from _reading(ship, f"spaces.{name}.level", space.level, "m", space.main_alarm_m)
    for name, tank in ship.tanks.items():
        yield from _reading(ship, f"tanks.{name}.level", tank.level, "m", 0)
    for outlet in ship.outlets.values():
        trip_ppm = outlet.trip_ppm if isinstance(outlet, Separator) else 0
        yield from _reading(ship, f"{_place_of(outlet)}.oil", outlet.oil, "ppm", trip_ppm)
        yield from _reading(ship, f"{_place_of(outlet)}.flow", outlet.flow, "m3/h", 0)


def _reading(ship: Ship, place: str, name: str | None, unit: str, limit: float) -> Iterator[str]:
    if name is None:
        return
    signal = ship.signals[name]
    if signal.measured_in.lower().replace("³", "3") not in ("", unit):
        yield f"{place}: is taken as {unit}, but {name} is in {signal.measured_in}. Scale it to {unit}."
    if signal.range and max(signal.range) < limit:
        yield f"{place}: the range of {name} ends below the alarm at {limit:g} {unit}. Widen it."
    if signal.scale < 0 and signal.offset <= 0 and signal.type.startswith("u"):
        yield f"{place}: {name} can never be above 0, as its scale is negative. Mend it, or give an offset."


def _navigation(ship: Ship) -> Iterator[str]:
    sources = ship.navigation.sources
    if ship.outlets and not sources:
        yield "navigation.sources: is missing, so no oily water may ever be discharged. Name an NMEA link."
    for name, link in ship.links.items():
        if not link.is_modbus and name not in sources:
            yield f"links.{name}: is not in navigation.sources, so its fixes are not used. Add it there."


def _outputs(ship: Ship) -> Iterator[str]:
    common = ship.annunciator
    others = (ship.separators, ship.odme, ship.doors, ship.alarms, ship.tanks)
    other_horns = {common.horn, *(monitor.horn for table in others for monitor in table.values())}
    if ship.spaces and common.emergency_horn and common.emergency_horn in other_horns:
        yield (
            "annunciator.emergency_horn: also sounds for other alerts, but water ingress must sound unlike "
            "the rest. Give it a horn of its own."
        )
    used = {common.emergency_horn, common.lamp, common.heartbeat, *other_horns, *ship.permits}
    used.update(space.horn for space in ship.spaces.values())
    for name in ship.outputs:
        if name not in used:
            yield f"outputs.{name}: is not used, so it is always off. Give it a job, or remove it."


def _place_of(outlet: Outlet) -> str:
    return f"{'separators' if isinstance(outlet, Separator) else 'odme'}.{outlet.name}"
