"""What a system's truth can see, and how it holds the engine to account.

A truth knows the water and the oil, and the law. It knows nothing of how the engine tells them from its
readings: it asks only that whatever has been wrong for long enough has been told.
"""

from collections.abc import Mapping
from typing import Any, Literal, TypeVar

from msgspec import Struct

from ...alarms.readings import Bad
from ...config.ship import Ship
from ..faults import Faults, answers, has
from ..physics.model import Model, Surroundings

NOTICE_S = 60.0
"""For how long something may be wrong before it must have been told."""

M = TypeVar("M", bound=Model)
Data = Mapping[str, Any]


class Breach(Exception):
    """The engine has failed the ship. `expected` is a name and the state that it should have had."""

    def __init__(self, time_s: float, text: str, expected: tuple[str, str] | None = None) -> None:
        super().__init__(f"at {time_s:.2f} s, {text}")
        self.time_s = time_s
        self.expected = expected


class Failure(Struct, frozen=True):
    """One part that has failed for good, with no sign of it in its reading."""

    parts: tuple[str, ...]
    """Signals, an output, a receiver or a setting. Two are swapped with each other."""
    way: Literal["stuck", "at zero", "frozen", "drifting", "noisy", "swapped"]
    values: Mapping[str, Any] = {}

    def __str__(self) -> str:
        how = next(iter(self.values.values())) if self.way in ("stuck", "drifting") else None
        detail = "" if how is None else f" ({how:g})" if isinstance(how, float) else f" ({how})"
        return f"{' and '.join(self.parts)} {self.way}{detail}"


class Scene:
    """What is so on board, and what the engine has said of it."""

    def __init__(
        self,
        ship: Ship,
        around: Surroundings,
        shown: Mapping[str, float | bool | Bad],
        faults: Mapping[str, Faults],
    ) -> None:
        self.ship, self.around, self.shown, self._faults = ship, around, shown, faults
        self.run_s = 0.0
        """For how long keelwatch has run. While it is down, only the watchdog relay can speak."""
        self.is_sound = False
        """Nothing at all is wrong on this voyage."""
        self.can_record = True
        self.failure: Failure | None = None
        self.alerts: dict[str, Data] = {}
        """The last record of each that is not normal."""
        self.excused: set[tuple[str, str]] = set()
        """Each blind spot that has hidden something, with the monitor from which it did."""

    def model(self, name: str, kind: type[M]) -> M:
        model = self.around.models[name]
        assert isinstance(model, kind)
        return model

    def stands(self, *alerts: str) -> bool:
        """One of them is raised and has its cause, whether or not somebody has answered it."""
        return any(each in self.alerts and self.alerts[each]["state"] != "rectified" for each in alerts)

    def sounds_for(self, *owners: str | None) -> bool:
        return any(
            alert.partition(".")[0] in owners
            and data["priority"] != "caution"
            and data["state"] != "rectified"
            for alert, data in self.alerts.items()
        )

    def lies(self, *parts: str | None) -> bool:
        """One of them has failed so that it can pass for sound. Through noise, the truth still shows."""
        failure = self.failure
        return failure is not None and failure.way != "noisy" and any(part in failure.parts for part in parts)

    def is_cut_off(self, name: str) -> bool:
        """The signal is bad, or its unit or its link is out."""
        signal = self.ship.signals[name]
        link = self._faults[signal.link]
        is_out = not answers(link, signal.unit) or has(link, "exception", signal.unit)
        return is_out or bool(self._faults[name]) or self.reading(name) is None

    def reading(self, signal: str | None) -> float | None:
        """None if it is bad, or is not fitted."""
        value = self.shown.get(signal or "")
        return None if isinstance(value, Bad) else value


class Truth:
    def __init__(self, scene: Scene, name: str) -> None:
        self.scene, self.name = scene, name
        self._wrong: dict[str, tuple[float, str | None]] = {}

    def look(self) -> None:
        """About once a second. Raises Breach."""

    def hear(self, kind: str, subject: str, data: Data) -> None:
        """Takes each record. Raises Breach."""

    def is_overdue(
        self, what: str, is_untold: object, within_s: float, blind_spot: str | None = None
    ) -> bool:
        """Whether `what` has been wrong and untold for too long, though the sensors show it.

        `blind_spot` is what hides it from them just now, if anything does. It is then excused, and counted.
        """
        if not is_untold:
            self._wrong.pop(what, None)
            return False
        if what not in self._wrong or self._wrong[what][1] != blind_spot:
            self._wrong[what] = self.scene.run_s, blind_spot
        if self.scene.run_s <= self._wrong[what][0] + within_s:
            return False
        if blind_spot:
            self.scene.excused.add((blind_spot, self.name))
        return not blind_spot

    def breach(self, text: str, expected: tuple[str, str] | None = None) -> Breach:
        return Breach(self.scene.around.time_s, text, expected)
