"""Hands each step of the engine to the checks that it concerns."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from math import inf
from typing import Any

from ...alarms.readings import Readings
from ...config.ship import Ship
from ..survey.regulations import PROMPT_S
from .checks.check import Breach, Check, Scene, words_of
from .checks.doors import DoorCheck
from .checks.lifecycle import Lifecycle
from .checks.navigation import NavigationCheck
from .checks.odme import OdmeCheck
from .checks.outlets import SeparatorCheck
from .checks.plant import HealthCheck, LimitCheck, TankCheck
from .checks.spaces import SpaceCheck

UPLINK_DOWN_S = 900.0
HEARTBEAT_S = 1.0


class Checker:
    """Raises Breach from `step` as soon as the engine breaks a rule."""

    def __init__(self, ship: Ship) -> None:
        self.scene = Scene(ship)
        self.seen: Counter[str] = Counter()
        """How often each kind of alert was raised, and a permit was granted."""
        self._checks: list[Check] = []
        self._readers: defaultdict[str, list[Check]] = defaultdict(list)
        self._followers: defaultdict[str, list[Check]] = defaultdict(list)
        self._topics: set[str] = set()
        self._records: list[Mapping[str, Any]] = []
        self._wake_s = 0.0
        self._beat = False, 0.0
        for check in _checks_of(self.scene):
            self.add(check)

    def add(self, check: Check) -> None:
        self._checks.append(check)
        for signal in check.signals:
            self._readers[signal].append(check)
        for topic in (check.name, *check.topics):
            self._followers[topic].append(check)

    def take_record(self, record: Mapping[str, Any]) -> None:
        self._records.append(record)

    def step(self, now_s: float, readings: Readings, outputs: Mapping[str, bool]) -> None:
        """Called after each step of the engine, with what went in, and with the outputs as they now are."""
        scene, records = self.scene, self._records
        events = {record["subject"] for record in records if record["kind"] == "system"}
        last_s, scene.now_s, scene.outputs = scene.now_s, now_s, outputs
        if "start" in events:
            self._restart(now_s - last_s)
        scene.senses.hear(readings, now_s)
        if scene.whereabouts.hear(scene.senses.fixes, now_s):
            self._topics.add("view")
        if records:
            self._records = []
            for record in records:
                self._hear(record["kind"], record["subject"], record["data"])
        if events & {"start", "stop"}:
            self._require_permits_off()
        if "stop" not in events:
            self._look()
            self._check_heartbeat()

    def _restart(self, down_s: float) -> None:
        scene = self.scene
        scene.started_s = scene.now_s
        scene.senses.start(scene.now_s)
        scene.whereabouts.start()
        self._beat = self._beat[0], scene.now_s
        self._topics.update(self._followers)
        for check in self._checks:
            check.restart(down_s)

    def _hear(self, kind: str, subject: str, data: Mapping[str, Any]) -> None:
        if kind == "alert" and data["state"] == "active":
            self.seen[subject.partition(".")[2]] += 1
        elif kind == "output" and data["on"] and subject in self.scene.ship.permits:
            self.seen["permit"] += 1
        self._topics.update((kind, *subject.split("."), *words_of(kind, data)))
        for check in self._checks:
            check.hear(kind, subject, data)

    def _look(self) -> None:
        now_s, changed = self.scene.now_s, self.scene.senses.changed
        if not (self._topics or changed or now_s >= self._wake_s):
            return
        concerned = {check for name in changed for check in self._readers[name] if check.minds_new_readings()}
        concerned.update(
            check for topic in self._topics | changed for check in self._followers.get(topic, ())
        )
        changed.clear()
        self._topics.clear()
        self._wake_s = inf
        for check in self._checks:
            if now_s >= check.wake_s or check in concerned:
                check.wake_s = inf
                check.look()
            if check.wake_s < self._wake_s:
                self._wake_s = check.wake_s

    def _require_permits_off(self) -> None:
        for permit in self.scene.ship.permits:
            if self.scene.outputs[permit]:
                raise Breach(self.scene.now_s, f"{permit} is on at a start or a stop")

    def _check_heartbeat(self) -> None:
        scene = self.scene
        if heartbeat := scene.ship.annunciator.heartbeat:
            was_on, since_s = self._beat
            if scene.now_s > since_s + HEARTBEAT_S + PROMPT_S:
                raise Breach(scene.now_s, f"{heartbeat} has missed a beat")
            if scene.outputs[heartbeat] != was_on:
                self._beat = not was_on, scene.now_s


def _checks_of(scene: Scene) -> Iterator[Check]:
    ship = scene.ship
    yield NavigationCheck(scene)
    yield from (SpaceCheck(scene, space) for space in ship.spaces.values())
    yield from (SeparatorCheck(scene, separator) for separator in ship.separators.values())
    yield from (OdmeCheck(scene, odme) for odme in ship.odme.values())
    yield from (DoorCheck(scene, door) for door in ship.doors.values())
    yield from (LimitCheck(scene, limit) for limit in ship.alarms.values())
    yield from (TankCheck(scene, tank) for tank in ship.tanks.values())
    yield from (HealthCheck(scene, link.name, "down", link.stale_s) for link in ship.links.values())
    for output in ship.outputs.values():
        yield HealthCheck(scene, output.name, "fault", ship.links[output.link].stale_s)
    yield HealthCheck(scene, "logbook", "fault", 0.0)
    if ship.uplink:
        yield HealthCheck(scene, "uplink", "down", UPLINK_DOWN_S)
    yield Lifecycle(scene)
