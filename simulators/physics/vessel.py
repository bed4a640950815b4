"""The simulated ship: her truth, and what her sensors and receivers make of it."""

from collections import defaultdict
from math import inf, isfinite
from typing import Any

from ...alarms.readings import Bad, Fix
from ...config.ship import Ship
from ..faults import has
from ..systems import monitors_of
from .model import Model, Surroundings, clamp
from .sensor import FLICKER_S, SENSOR_KEYS, Sensor
from .track import moved

FAILED = Bad("simulated fault")


class Vessel:
    """A signal holds the plain value that it was given, until a setting of its model takes it over."""

    def __init__(self, ship: Ship) -> None:
        self.ship = ship
        self.around = around = Surroundings()
        self.coils = around.coils = dict.fromkeys(ship.outputs, False)
        """As the modules really have them. Whoever changes one calls `advance` next."""
        self.values: dict[str, float | bool | Bad] = {}
        """What each sensor shows. One that has been given no value yet is missing."""
        self.faults: defaultdict[str, dict[str, Any]] = defaultdict(dict)
        """The faults that are switched on, by what has them."""
        self.track = around.track
        self.models = around.models
        for system, monitor in monitors_of(ship):
            if system.model:
                self.models[monitor.name] = system.model(monitor, around)
        self._model_of = {
            signal: model
            for model in self.models.values()
            for signals in model.drives.values()
            for signal in signals
        }
        self._model_with = {
            key: model for model in self.models.values() for key in model.drives if "." in key
        }
        self.due_s = inf
        """When a signal will next change of a sudden. Levels and positions change all the time."""
        self._spans = {name: sorted(signal.range) for name, signal in ship.signals.items() if signal.range}
        self._sensors: dict[str, Sensor] = {}
        self._restless: list[str] = []
        self._flicker_s = 0.0
        self._awake: list[Model] = []
        self._moving: list[Model] = []
        self._driven: dict[str, Model] = {}
        self._ever_driven: set[str] = set()
        self._failed: set[str] = set()
        self._changed: dict[str, float | bool | Bad] = {}

    @property
    def time_s(self) -> float:
        return self.around.time_s

    def set(self, name: str, value: Any) -> None:
        """Takes a value as `names.Names` reads it. Call `advance` once all those of a moment are set."""
        owner, _, key = name.partition(".")
        if not key:
            self._set_signal(name, value)
        elif name in self._model_with:
            self._set_model(self._model_with[name], name, value)
        elif owner == "nav":
            self._set_navigation(name, value)
        elif owner in self.models and key in self.models[owner].drives:
            self._set_model(self.models[owner], key, value)
        elif owner in self.ship.signals and key in SENSOR_KEYS:
            self._set_sensor(owner, key, value)
        elif key == "forced":
            self.coils[owner] = value
        else:
            self._set_fault(owner, key, value)
        self._moving = self._awake

    def advance(self, to_s: float) -> None:
        while (due_s := self.due_s) < to_s:
            self._step(due_s)
        self._step(to_s)

    def take_changes(self) -> dict[str, float | bool | Bad]:
        """The values that have changed since the last call."""
        changed, self._changed = self._changed, {}
        return changed

    def fix(self, link: str, utc_s: float) -> Fix | None:
        """What a receiver knows just now, or None if its feed has stopped."""
        position, speed_kn, faults = self.track.position, self.track.speed_kn, self.faults[link]
        if "nav.position" in self._failed or (position is None and speed_kn is None):
            return None
        if position and "offset_nm" in faults:
            position = moved(position, 0.0, faults["offset_nm"])
        if "nav.speed_kn" in self._failed or "no_speed" in faults:
            speed_kn = None
        depth_m = None if "nav.depth_m" in self._failed else self.track.depth_m
        utc_s += faults.get("time_error_s", 0.0)
        return Fix(position, speed_kn, utc_s, self.track.course_deg, depth_m)

    def _step(self, to_s: float) -> None:
        elapsed_s = to_s - self.time_s
        self.around.advance(to_s)
        self.due_s = inf
        for model in self._moving:
            model.advance(elapsed_s)
        for model in self._moving:
            if model.due_s < self.due_s:
                self.due_s = model.due_s
            self._show_all(model)
        self._moving = [model for model in self._moving if not model.is_at_rest]
        flickers = to_s >= self._flicker_s
        if flickers:
            self._flicker_s = (to_s // FLICKER_S + 1) * FLICKER_S
        for signal in self._sensors if flickers else self._restless:
            self._sense(signal)

    def _show_all(self, model: Model) -> None:
        held = self.around.held
        for signal, value in model.shown().items():
            if signal and self._driven.get(signal) is model and value != held.get(signal):
                span = self._spans.get(signal)
                self._show(signal, clamp(value, *span) if span else value)

    def _show(self, signal: str, value: float | bool) -> None:
        self.around.held[signal] = value
        self._sense(signal)

    def _sense(self, signal: str) -> None:
        held, sensor = self.around.held, self._sensors.get(signal)
        if signal in held and signal not in self._failed:
            value = sensor.reading(held, self.around.time_s) if sensor else held[signal]
            if self.values.get(signal) != value:
                self.values[signal] = self._changed[signal] = value

    def _set_sensor(self, signal: str, key: str, value: Any) -> None:
        self._sensors.setdefault(signal, Sensor(self.ship, signal)).set(key, value, self.time_s)
        self._restless = [name for name, sensor in self._sensors.items() if sensor.is_restless]
        self._sense(signal)

    def _set_signal(self, signal: str, value: Any) -> None:
        if value == "fault":
            self._failed.add(signal)
            self.values[signal] = self._changed[signal] = FAILED
            return
        self._failed.discard(signal)
        if value != "auto":
            self._driven.pop(signal, None)
            self._show(signal, value)
            # Once physics has had the signal, a plain value is a sensor that lies.
            if signal in self._model_of and signal not in self._ever_driven and isfinite(value):
                self._model_of[signal].adopt(signal, value)
            return
        if signal in self._ever_driven:
            self._driven[signal] = self._model_of[signal]
        self._sense(signal)

    def _set_model(self, model: Model, key: str, value: Any) -> None:
        model.set(key, value)
        for signal in model.drives[key]:
            self._driven[signal] = self._model_of[signal] = model
            self._ever_driven.add(signal)
        if model not in self._awake:
            wanted = {*self._awake, model, *model.needs}
            self._awake = [each for each in self.models.values() if each in wanted]

    def _set_fault(self, owner: str, fault: str, extent: Any) -> None:
        if extent:
            self.faults[owner][fault] = extent
        else:
            self.faults[owner].pop(fault, None)
        for output in self.ship.outputs_on(owner):
            if has(self.faults[owner], "power_loss", output.unit):
                self.coils[output.name] = False

    def _set_navigation(self, name: str, value: Any) -> None:
        if value == "fault":
            self._failed.add(name)
            return
        self._failed.discard(name)
        if name == "nav.roll_period_s":
            self.around.roll_period_s = value
        elif name == "nav.sea":
            self.around.sea = value
        elif name == "nav.course_deg":
            self.track.steer(None if value == "off" else value)
        elif name == "nav.track":
            self.track.follow(value)
        elif value != "auto":
            setattr(self.track, name.removeprefix("nav."), value)
