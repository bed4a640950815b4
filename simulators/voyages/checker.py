"""Holds the engine to each system's truth, and to what is true of alerts on any ship."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from ..faults import answers, has
from ..physics.vessel import Vessel
from ..survey.regulations import ESCALATION_S
from ..systems import monitors_of
from .truth import Data, Scene, Truth

_LOOK_S = 0.9
_HORN_S = 15.0
"""Enough to find that a horn's coil does not answer, and to sound another."""


class Checker:
    """Raises Breach from `step` as soon as the engine has failed the ship."""

    def __init__(self, vessel: Vessel, records: list[dict[str, Any]]) -> None:
        """It takes from `records` whatever has been added to them."""
        ship = vessel.ship
        self.scene = scene = Scene(ship, vessel.around, vessel.values, vessel.faults)
        self.seen: Counter[str] = Counter()
        """How often each kind of alert was raised, and a permit was granted."""
        self._vessel, self._records = vessel, records
        self._truths: list[Truth] = [_Annunciation(scene, vessel)]
        self._truths += [system.truth(scene, each) for system, each in monitors_of(ship) if system.truth]
        self._looked_s = 0.0
        self._permits = ship.permits

    def step(self) -> None:
        now_s = self._vessel.time_s
        if self._records:
            records, self._records[:] = self._records[:], []
            for record in records:
                self._hear(record)
        if now_s >= self._looked_s + _LOOK_S:
            self.scene.run_s += now_s - self._looked_s
            self.scene.can_record = not self._vessel.faults["logbook"]
            self._looked_s = now_s
            for truth in self._truths:
                truth.look()

    def _hear(self, record: Mapping[str, Any]) -> None:
        kind, subject, data = record["kind"], record["subject"], record["data"]
        if kind == "alert":
            self.seen[subject.partition(".")[2]] += data["state"] == "active"
            self.scene.alerts[subject] = data
            if data["state"] == "normal":
                del self.scene.alerts[subject]
        elif kind == "output" and data["on"] and subject in self._permits:
            self.seen["permit"] += 1
        elif (kind, subject) == ("system", "start"):
            self._looked_s = self._vessel.time_s
        for truth in self._truths:
            truth.hear(kind, subject, data)


class _Annunciation(Truth):
    """An alert is heard if any horn can be, a warning is not left for ever, and a sound ship is quiet."""

    def __init__(self, scene: Scene, vessel: Vessel) -> None:
        super().__init__(scene, "annunciator")
        self._vessel = vessel
        ship, common = scene.ship, scene.ship.annunciator
        own = [each.horn for each in ship.monitors.values()]
        horns = (common.horn, common.emergency_horn, *own) if common.horn else ()
        self._horns = [ship.outputs[horn] for horn in dict.fromkeys(horns) if horn]
        self._unanswered: list[str] = []
        self._warned_s: dict[str, float] = {}

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if kind != "alert" or data["priority"] == "caution":
            return
        if self.scene.is_sound:
            raise self.breach(f"{subject} sounded on a sound ship: {data['text']}", (subject, "normal"))
        self._unanswered = [
            alert
            for alert, last in self.scene.alerts.items()
            if last["state"] == "active" and last["priority"] != "caution"
        ]
        if data["priority"] == "warning" and data["state"] in ("active", "silenced"):
            self._warned_s.setdefault(subject, self.scene.run_s)
        else:
            self._warned_s.pop(subject, None)

    def look(self) -> None:
        is_silent = self._unanswered and not any(self._vessel.coils[horn.name] for horn in self._horns)
        if self.is_overdue("horn", is_silent and self._has_a_horn(), _HORN_S):
            raise self.breach(f"{self._unanswered[0]} is active, but no horn sounds, though one could")
        for alert, since_s in self._warned_s.items():
            if self.scene.run_s > since_s + ESCALATION_S + _HORN_S:
                raise self.breach(f"{alert} has gone unanswered for over 5 min, and is still only a warning")

    def _has_a_horn(self) -> bool:
        faults = self._vessel.faults
        return any(
            not faults[horn.name]
            and answers(faults[horn.link], horn.unit)
            and not has(faults[horn.link], "exception", horn.unit)
            for horn in self._horns
        )
