"""Where the tests run. The plain stand is a replay: virtual time, and no device or logbook."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from ...config.ship import Ship
from ..player import Player
from ..replay import Replay
from .regulations import PROMPT_S

Json = Mapping[str, Any]


class Stand(ABC):
    slack_s: float
    """How late a result may be seen."""
    lag_s: float
    """How long a value may take to reach the engine."""
    longest_wait_s: float

    def __init__(self, player: Player) -> None:
        self.player = player
        self._status: Json | None = None
        self.set_s = 0.0
        """When values were last set."""

    @property
    def status(self) -> Json:
        self._status = self._status or self._fetch_status()
        return self._status

    def set(self, values: Mapping[str, Any]) -> None:
        self.set_s = self.player.time_s
        self.player.set(values)
        self._status = None

    def command(self, text: str) -> bool:
        self._status = None
        return self._give(text)

    def run_until(self, time_s: float) -> None:
        self.player.run_until(time_s)
        self._status = None

    def read(self, reading: str) -> Any:
        """An output's coil, an alert, a path into the status, or records/KIND/SUBJECT/KEY of the newest."""
        found: Any
        match reading.split("/"):
            case [output] if output in self.player.ship.outputs:
                found = self._coil(output)
            case [alert]:
                found = self.status["alerts"].get(alert)
                return f"{found['state']} ({found['priority']})" if found else "normal"
            case ["records", kind, subject, key]:
                found = self._newest(kind, subject).get(key)
            case path:
                found = self.status
                for key in filter(None, path):
                    found = found and found.get(key)
        return ("on" if found else "off") if isinstance(found, bool) else found

    @abstractmethod
    def _fetch_status(self) -> Json: ...

    @abstractmethod
    def _give(self, command: str) -> bool: ...

    @abstractmethod
    def _coil(self, output: str) -> bool: ...

    @abstractmethod
    def _newest(self, kind: str, subject: str) -> Json:
        """The record's data."""


class VirtualStand(Stand):
    slack_s = PROMPT_S
    lag_s = 0.0
    longest_wait_s = 60.0

    def __init__(self, ship: Ship) -> None:
        self._records: dict[tuple[str, str], Json] = {}
        self._replay = Replay(ship, on_record=self._keep)
        self._replay.quiet()
        super().__init__(self._replay)

    def _keep(self, record: Json) -> None:
        self._records[record["kind"], record["subject"]] = record["data"]

    def _fetch_status(self) -> Json:
        return self._replay.engine.status().flattened()

    def _give(self, command: str) -> bool:
        return self._replay.command(command, by="survey").accepted

    def _coil(self, output: str) -> bool:
        return self._replay.vessel.coils[output]

    def _newest(self, kind: str, subject: str) -> Json:
        return self._records.get((kind, subject), {})
