"""The names that a scenario may set or expect on one ship, each with the reader of its value."""

from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from typing import Any, get_args

from ..alarms.fitting import engine_for
from ..alarms.status import AlertState
from ..config.reading.values import closest
from ..config.ship import Ship
from .faults import fault_readers
from .modbus.faults import SIGNAL_FAULTS
from .physics.model import SEAS
from .physics.sensor import sensor_readers
from .systems import monitors_of
from .values import Reader, any_number, as_text, either, number, position, read_as, switch, track, word

_FAILURE = word("fault", "auto")
_DIGITAL = either(switch, _FAILURE)
_ANALOGUE = either(any_number, _FAILURE)

_COMMON = {
    "nav.position": either(position, _FAILURE),
    "nav.speed_kn": either(number(0, 1000), _FAILURE),
    "nav.course_deg": either(number(0, 360), word("off")),
    "nav.depth_m": either(number(0.1, 9000), _FAILURE),
    "nav.track": track,
    "nav.roll_period_s": number(2, 120),
    "nav.sea": word(*SEAS),
    "clock.step_s": number(-1e9, 1e9),
    "logbook.full": switch,
    "uplink.down": switch,
}
_ALWAYS_EXPECTABLE = "uplink.down", "nav.fault", "logbook.fault", "clock.fault"
"""A ship that cannot raise one of these has it `normal`."""


class Names:
    """Its ValueErrors say what is wrong and how to mend it."""

    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self._readers: dict[str, Reader] = {
            **{name: _DIGITAL if signal.is_digital else _ANALOGUE for name, signal in ship.signals.items()},
            **_COMMON,
            **_dotted(ship.outputs, {"stuck": switch, "forced": switch}),
            **_dotted(ship.signals, dict.fromkeys(SIGNAL_FAULTS, switch)),
        }
        for system, monitor in monitors_of(ship):
            self._readers |= _dotted([monitor.name], system.settings) | dict(system.names(monitor))
        for signal in ship.signals.values():
            self._readers |= _dotted([signal.name], sensor_readers(ship, signal))
        for link in ship.links.values():
            self._readers |= _dotted([link.name], fault_readers(link))

    @cached_property
    def _states(self) -> dict[str, Reader]:
        alerts = *_ALWAYS_EXPECTABLE, *engine_for(self._ship, {}).alert_ids
        return {
            **dict.fromkeys(alerts, word(*get_args(AlertState))),
            **dict.fromkeys(self._ship.outputs, lambda text: as_text(switch(text))),
            "command": word("accepted", "refused"),
        }

    def read(self, name: str, text: str) -> Any:
        _require(name, self._readers, "signal or setting")
        return read_as(name, text, self._readers[name])

    def checked(self, name: str, value: Any) -> Any:
        """Takes a Python value, or its text in a scenario."""
        return self.read(name, as_text(value))

    def read_state(self, name: str, text: str) -> Any:
        self.check_expectable(name)
        return read_as(name, text, self._states[name])

    def check_expectable(self, name: str) -> None:
        _require(name, self._states, "alert or output")


def _require(name: str, among: Collection[str], what: str) -> None:
    if name not in among:
        guess = closest(name, among)
        mend = f"Did you mean {guess}?" if guess else "Use a name from the ship file."
        raise ValueError(f"{name[:80]!r} is no {what} of this ship. {mend}")


def _dotted(owners: Iterable[str], readers: Mapping[str, Reader]) -> dict[str, Reader]:
    return {f"{owner}.{key}": reader for owner in owners for key, reader in readers.items()}
