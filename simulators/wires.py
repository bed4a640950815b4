"""Stands in for the drivers in a replay: makes the vessel's values into readings, and outputs into coils."""

from collections.abc import Iterable, Iterator, Mapping
from math import inf, isfinite

from msgspec.structs import replace

from ..alarms.readings import LOGBOOK_HEALTH, UPLINK_HEALTH, Bad, Fix, Readings, Value, fix_of, health_of
from ..config.wiring import Link, Output, Signal
from ..drivers.modbus.values import decoder_of, words_of
from .faults import answers, gives_fixes, has, is_heard
from .modbus.faults import SIGNAL_FAULTS
from .physics.vessel import FAILED, Vessel

_NO_ANSWER = Bad("no answer")
_OWN_FAULTS = ("logbook", "full", LOGBOOK_HEALTH), ("uplink", "down", UPLINK_HEALTH)


class Wires:
    """A change is passed on at once. What has not changed is sent just often enough to stay fresh."""

    def __init__(self, vessel: Vessel, start_utc_s: float, fixes: Iterator[tuple[float, Fix]] | None) -> None:
        ship = vessel.ship
        self._vessel = vessel
        self._start_utc_s = start_utc_s
        self._sources = ship.navigation.sources or ("nav",)
        listened_to = (name for name, link in ship.links.items() if not link.is_modbus)
        self._talkers = tuple(dict.fromkeys((*self._sources, *listened_to)))
        self._signals_on = {name: ship.signals_on(name) for name in ship.links}
        self._outputs_on = {name: ship.outputs_on(name) for name in ship.links}
        self._units_on: dict[str, set[int | None]] = {
            name: {*(s.unit for s in ship.signals_on(name)), *(o.unit for o in ship.outputs_on(name))}
            for name in ship.links
        }
        self._wanted = dict(vessel.coils)
        self._sent_s = dict.fromkeys(ship.links, 0.0)
        self._fresh_until_s = 0.0
        self._fixes = fixes
        self._next_fix = next(fixes, None) if fixes else None

    @property
    def due_s(self) -> float:
        return min(self._fresh_until_s, self.next_fix_s)

    @property
    def next_fix_s(self) -> float:
        return self._next_fix[0] if self._next_fix else inf

    def write(self, outputs: Mapping[str, bool]) -> None:
        """A coil that cannot be reached stays as it was."""
        vessel = self._vessel
        self._wanted.update(outputs)
        has_moved = False
        for name, on in outputs.items():
            if self._reaches(vessel.ship.outputs[name]) and "stuck" not in vessel.faults[name]:
                has_moved |= vessel.coils[name] != on and name != vessel.ship.annunciator.heartbeat
                vessel.coils[name] = on
        if has_moved:
            vessel.advance(vessel.time_s)

    def readings(self, everything: bool) -> Readings:
        vessel = self._vessel
        readings: dict[str, Value] = {}
        self._read([vessel.ship.signals[name] for name in vessel.take_changes()], readings)
        self._fresh_until_s = inf
        for name, link in vessel.ship.links.items():
            if everything or vessel.time_s - self._sent_s[name] >= link.stale_s / 2:
                self._sent_s[name] = vessel.time_s
                self._poll(link, readings)
            self._fresh_until_s = min(self._fresh_until_s, self._sent_s[name] + 0.9 * link.stale_s)
        self._add_fixes(readings)
        if everything:
            for part, fault, health in _OWN_FAULTS:
                readings[health] = FAILED if fault in vessel.faults[part] else True
        return readings

    def _reaches(self, output: Output) -> bool:
        faults = self._vessel.faults[output.link]
        return not faults or (answers(faults, output.unit) and not has(faults, "exception", output.unit))

    def _poll(self, link: Link, readings: dict[str, Value]) -> None:
        vessel = self._vessel
        self._read(self._signals_on[link.name], readings)
        for output in self._outputs_on[link.name]:
            is_right = self._reaches(output) and vessel.coils[output.name] == self._wanted[output.name]
            is_right &= not has(vessel.faults[link.name], "wrong_echo", output.unit)
            readings[health_of(output.name)] = is_right or _NO_ANSWER
        faults = vessel.faults[link.name]
        is_up = not faults or any(answers(faults, unit) for unit in self._units_on[link.name] or [None])
        readings[health_of(link.name)] = (is_up and is_heard(link, faults)) or _NO_ANSWER

    def _read(self, signals: Iterable[Signal], readings: dict[str, Value]) -> None:
        values, faults = self._vessel.values, self._vessel.faults
        for signal in signals:
            name = signal.name
            if name not in values:
                continue
            if not (faults[name] or faults[signal.link]):
                readings[name] = values[name]
            elif answers(faults[signal.link], signal.unit):
                readings[name] = self._spoilt(signal, values[name])

    def _spoilt(self, signal: Signal, value: float | bool | Bad) -> Value:
        own = self._vessel.faults[signal.name].keys() & SIGNAL_FAULTS
        if own - {"swapped"} or has(self._vessel.faults[signal.link], "exception", signal.unit):
            return FAILED
        if own and signal.width == 2 and not isinstance(value, Bad) and isfinite(value):
            return decoder_of(signal, signal.address)(words_of(signal, value)[::-1])
        return value

    def _add_fixes(self, readings: dict[str, Value]) -> None:
        vessel = self._vessel
        if self._fixes is None:
            for source in self._talkers:
                fix = vessel.fix(source, self._start_utc_s + vessel.time_s)
                faults = vessel.faults[source]
                if fix and gives_fixes(vessel.ship.links.get(source), faults):
                    readings[fix_of(source)] = Fix(depth_m=fix.depth_m) if "depth_only" in faults else fix
        elif self._next_fix and self._next_fix[0] <= vessel.time_s:
            fix = self._next_fix[1]
            # A log's own date is left out, or it would raise clock.fault.
            readings[fix_of(self._sources[0])] = replace(fix, utc_s=None)
            self._next_fix = next(self._fixes, None)
