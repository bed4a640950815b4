"""The names that a scenario may set or expect on one ship, each with the reader of its value."""

from collections.abc import Collection, Iterable
from functools import cached_property
from typing import Any, get_args

from ..alarms.engine.engine import Engine
from ..alarms.status import AlertState
from ..config.reading.values import closest
from ..config.ship import Ship
from .faults import fault_readers
from .modbus.faults import SIGNAL_FAULTS
from .values import Reader, any_number, as_text, either, number, position, read_as, switch, track, word

_FAILURE = word("fault", "auto")
_DIGITAL = either(switch, _FAILURE)
_ANALOGUE = either(any_number, _FAILURE)
_AMOUNT = number(0, 1e6)
_SECONDS = number(0, 3600)

_COMMON = {
    "nav.position": either(position, _FAILURE),
    "nav.speed_kn": either(number(0, 1000), _FAILURE),
    "nav.course_deg": either(number(0, 360), word("off")),
    "nav.depth_m": either(number(0.1, 9000), _FAILURE),
    "nav.track": track,
    "nav.roll_period_s": number(2, 120),
    "clock.step_s": number(-1e9, 1e9),
    "logbook.full": switch,
    "uplink.down": switch,
}
_OF_SPACE = {"water_m": _AMOUNT, "inflow_m_per_min": number(-1000, 1000), "slosh_m": _AMOUNT}
_OF_OUTLET = {
    "pump_m3_per_h": _AMOUNT,
    "effluent_ppm": _AMOUNT,
    "meter_lag_s": _SECONDS,
    "valve": word("free", "open", "shut"),
    "valve_travel_s": _SECONDS,
}
_OF_DOOR = {"move": word("open", "close", "jam"), "travel_s": number(0.1, 3600)}
_OF_TANK = dict.fromkeys(("volume_m3", "inflow_m3_per_h", "bypass_m3_per_h", "slosh_m"), _AMOUNT)


class Names:
    """Its ValueErrors say what is wrong and how to mend it."""

    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self._readers: dict[str, Reader] = {
            **{name: _DIGITAL if signal.is_digital else _ANALOGUE for name, signal in ship.signals.items()},
            **_COMMON,
            **_dotted(ship.spaces, _OF_SPACE),
            **_dotted(ship.outlets, _OF_OUTLET),
            **_dotted(ship.doors, _OF_DOOR),
            **_dotted(ship.tanks, _OF_TANK),
            **_dotted(ship.outputs, {"stuck": switch, "forced": switch}),
            **_dotted(ship.signals, dict.fromkeys(SIGNAL_FAULTS, switch)),
        }
        for link in ship.links.values():
            self._readers |= _dotted([link.name], fault_readers(link))

    @cached_property
    def _states(self) -> dict[str, Reader]:
        alerts = *_alerts_of(self._ship), *Engine(self._ship, {}).alert_ids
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


def _dotted(owners: Iterable[str], readers: dict[str, Reader]) -> dict[str, Reader]:
    return {f"{owner}.{key}": reader for owner in owners for key, reader in readers.items()}


def _alerts_of(ship: Ship) -> list[str]:
    """Also those that cannot be raised, such as a dry space's pre-alarm, which are always `normal`."""
    kinds: list[tuple[Iterable[str], str]] = [
        (ship.spaces, "pre_alarm main_alarm fault overridden"),
        (ship.separators, "high_oil fault not_permitted stop_failed over_capacity calibration_due"),
        (ship.odme, "rate total high_oil fault not_permitted stop_failed manual"),
        (ship.doors, "open_at_sea close_failed open_in_flooding stuck fault"),
        (ship.alarms, "limit fault"),
        (ship.tanks, "unaccounted fault"),
        ((*ship.links, "uplink"), "down"),
        ((*ship.outputs, "nav", "logbook", "clock"), "fault"),
    ]
    return [f"{owner}.{kind}" for owners, words in kinds for owner in owners for kind in words.split()]
