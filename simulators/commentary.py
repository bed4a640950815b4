"""The simulator of `keelwatch simulate`, which says what it does and goes on without a daemon."""

from collections.abc import Callable, Mapping
from typing import Any, Self

from ..alarms.engine.commands import Verdict
from ..config.errors import Refused
from ..config.ship import Ship
from .scenario import Row
from .simulator import REPLAY_ONLY, Simulator
from .values import as_text


class TalkingSimulator(Simulator):
    def __init__(self, ship: Ship, say: Callable[[str], None]) -> None:
        super().__init__(ship, self._hear_coil)
        self._say_line = say
        self._zero_s = 0.0
        self.failures: list[str] = []

    def __enter__(self) -> Self:
        try:
            return super().__enter__()
        except Refused as error:
            raise Refused(f"{error} To serve a copy on free ports and ptys, add --local DIR.") from None

    def preset(self, rows: list[Row]) -> None:
        """Before the ports open, so that the very first poll gets the values of 0 s."""
        first = {row.name: row.value for row in rows if row.time_s == 0 and row.kind == "value"}
        super()._apply({name: value for name, value in first.items() if name not in REPLAY_ONLY})

    def perform(self, rows: list[Row]) -> None:
        """Keeps the `failures` as they come, as it may be stopped at any moment."""
        self._zero_s = self.time_s
        self.play(rows, self._zero_s)

    def command(self, text: str) -> Verdict:
        try:
            verdict = super().command(text)
        except Refused:
            self._last_verdict = None
            self._say(f"command {text}: left out, as no daemon runs on this computer")
            return Verdict(False, "no daemon runs")
        self._say(f"command {text}: {'accepted' if verdict.accepted else f'refused: {verdict.reason}'}")
        return verdict

    def restart(self, kill: bool = False, down_s: float = 0.0) -> None:
        after = f" after {down_s:g} s" if down_s else ""
        self._say(f"restart: {'kill' if kill else 'stop'} the daemon now, and start it again{after}")

    def _apply(self, values: Mapping[str, Any]) -> None:
        super()._apply({name: value for name, value in values.items() if name not in REPLAY_ONLY})
        for name, value in values.items():
            self._say(
                f"{name}: {'left out, as only replay has it' if name in REPLAY_ONLY else as_text(value)}"
            )

    def _found(self, expected: Row) -> str:
        try:
            found = super()._found(expected)
        except Refused:
            found = "unknown, as no daemon runs on this computer"
        is_met = found == expected.value
        self._say(f"expect {expected.name} {expected.value}: {'met' if is_met else f'FAILED, it is {found}'}")
        if not is_met:
            self.failures.append(expected.failure(found))
        return found

    def _hear_coil(self, output: str, on: bool) -> None:
        if output != self.ship.annunciator.heartbeat:
            self._say(f"coil {output}: {as_text(on)}")

    def _say(self, text: str) -> None:
        self._say_line(f"{self.time_s - self._zero_s:7.1f} s  {text}")
