"""What a replay in virtual time and a simulator in real time have in common: both play scenarios."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from itertools import groupby
from operator import attrgetter
from typing import Any

from ..alarms.engine.commands import Verdict
from ..config.ship import Ship
from .names import Names
from .quiet import quiet_values
from .scenario import Row
from .values import restart


class Player(ABC):
    def __init__(self, ship: Ship) -> None:
        self.ship = ship
        self._names = Names(ship)
        self._last_verdict: Verdict | None = None

    @property
    @abstractmethod
    def time_s(self) -> float:
        """The seconds since it was made."""

    @abstractmethod
    def run_until(self, time_s: float) -> None: ...

    @abstractmethod
    def command(self, text: str) -> Verdict: ...

    @abstractmethod
    def restart(self, kill: bool = False, down_s: float = 0.0) -> None: ...

    def run_for(self, duration_s: float) -> None:
        self.run_until(self.time_s + duration_s)

    def set(self, values: Mapping[str, Any] | None = None, /, **signals: Any) -> None:
        """Values that take effect together, by their names in a scenario. Raises ValueError."""
        given = {**(values or {}), **signals}
        self._apply({name: self._names.checked(name, value) for name, value in given.items()})

    def quiet(self) -> None:
        """Gives every signal the value that it has on a sound ship at sea."""
        self._apply(quiet_values(self.ship))

    def state(self, name: str) -> str:
        """What `expect NAME` would find: an alert's state, "on" or "off", or "accepted" or "refused"."""
        self._names.check_expectable(name)
        if name == "command":
            verdict = self._last_verdict
            return "not given" if verdict is None else "accepted" if verdict.accepted else "refused"
        if name in self.ship.outputs:
            return "on" if self._is_on(name) else "off"
        return self._alert_state(name)

    def play(self, rows: Iterable[Row], from_s: float | None = None) -> list[str]:
        """Their times count from `from_s`, or from now. Returns a line for each `expect` that failed."""
        from_s = self.time_s if from_s is None else from_s
        failures = []
        for time_s, moment in groupby(rows, attrgetter("time_s")):
            self.run_until(from_s + time_s)
            together = list(moment)
            if values := {row.name: row.value for row in together if row.kind == "value"}:
                self._apply(values)
            for row in together:
                if row.kind == "command":
                    self.command(row.value)
                elif row.kind == "restart":
                    self.restart(*restart(row.value))
            for row in together:
                if row.kind == "expect" and (found := self._found(row)) != row.value:
                    failures.append(row.failure(found))
        return failures

    def _found(self, expected: Row) -> str:
        return self.state(expected.name)

    @abstractmethod
    def _apply(self, values: Mapping[str, Any]) -> None: ...

    @abstractmethod
    def _is_on(self, output: str) -> bool: ...

    @abstractmethod
    def _alert_state(self, alert: str) -> str: ...
