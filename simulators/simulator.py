"""A ship's devices at the addresses of her file, for plain, blocking code."""

import time
from collections.abc import Callable, Mapping
from typing import Any, Self, TypeVar

from ..alarms.engine.commands import Verdict
from ..config.errors import Refused
from ..config.ship import Ship
from ..daemon.control import ask_status, give_command
from .background import Background
from .devices import Devices
from .modbus.bank import OnCoil
from .player import Player
from .scenario import Row

T = TypeVar("T")

PATIENCE_S = 60.0
EXPECT_GRACE_S = 1.0
REPLAY_ONLY = "clock.step_s", "logbook.full", "uplink.down"
_LOOK_S = 0.05


class Simulator(Player):
    """Serves while its `with` lasts. Alerts and commands need a daemon on this computer; coils do not."""

    def __init__(self, ship: Ship, on_coil: OnCoil = lambda output, on: None) -> None:
        """`on_coil(output, on)` is called in the simulator's own thread."""
        super().__init__(ship)
        self._devices = Devices(ship, on_coil)
        self.vessel = self._devices.vessel
        self._background: Background | None = None
        self._made_s = time.monotonic()
        self._polled_by_s = 0.0

    def __enter__(self) -> Self:
        self._background = Background(self._devices.serve)
        return self

    def __exit__(self, *_: object) -> None:
        if self._background:
            self._background.stop()
            self._background = None

    @property
    def time_s(self) -> float:
        return time.monotonic() - self._made_s

    def run_until(self, time_s: float) -> None:
        while (left_s := time_s - self.time_s) > 0:
            self._check()
            time.sleep(min(left_s, 0.5))

    def coil(self, output: str) -> bool:
        return self.vessel.coils[output]

    def status(self) -> dict[str, Any]:
        """The daemon's status object. Raises Refused if none runs."""
        return ask_status(self.ship)

    def daemon_answers(self) -> bool:
        try:
            self.status()
        except Refused:
            return False
        return True

    def command(self, text: str) -> Verdict:
        """Lets the daemon first poll the values that have just been set."""
        self.run_until(self._polled_by_s)
        self._last_verdict = give_command(self.ship, text)
        return self._last_verdict

    def restart(self, kill: bool = False, down_s: float = 0.0) -> None:
        raise Refused("The daemon is not the simulator's own, so restart it yourself.")

    def wait_for(self, holds: Callable[[], T], within_s: float = PATIENCE_S) -> T:
        """Returns the first true value of `holds()`, or raises TimeoutError."""
        give_up_s = self.time_s + within_s
        while not (value := holds()):
            if self.time_s > give_up_s:
                raise TimeoutError(f"Not within {within_s:g} s: {holds}")
            self.run_for(_LOOK_S)
        return value

    def expect(self, name: str, state: str, within_s: float = PATIENCE_S) -> None:
        """Waits until `state(name)` is as given, or raises AssertionError."""
        wanted = self._names.read_state(name, state)
        if (found := self._settled(name, wanted, within_s)) != wanted:
            raise AssertionError(f"After {within_s:g} s, {name} should be {wanted}, but is {found}.")

    def _settled(self, name: str, wanted: str, within_s: float) -> str:
        give_up_s = self.time_s + within_s
        while (found := self.state(name)) != wanted and self.time_s < give_up_s:
            self.run_for(_LOOK_S)
        return found

    def _found(self, expected: Row) -> str:
        return self._settled(expected.name, expected.value, EXPECT_GRACE_S)

    def _apply(self, values: Mapping[str, Any]) -> None:
        if impossible := [name for name in REPLAY_ONLY if name in values]:
            raise ValueError(f"{impossible[0]} is a fault of the daemon's computer, which only a replay has.")
        if self._background:
            self._background.call(lambda: self._devices.set(values))
        else:
            self._devices.set(values)
        slowest_s = max((link.poll_s for link in self.ship.links.values()), default=0.0)
        self._polled_by_s = self.time_s + min(2 * slowest_s, EXPECT_GRACE_S)

    def _is_on(self, output: str) -> bool:
        return self.coil(output)

    def _alert_state(self, alert: str) -> str:
        return str(self.status()["alerts"].get(alert, {"state": "normal"})["state"])

    def _check(self) -> None:
        if self._background:
            self._background.check()
