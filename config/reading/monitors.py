"""Reads the keys that every monitor has, and those that name its signals and permits."""

from typing import Any

from ..monitors import Sensor, Watched
from .document import Keys, Section
from .names import Names
from .values import Reader, list_of, text


def read_monitor(
    name: str, section: Section, names: Names, shape: type[Watched], keys: Keys
) -> dict[str, Any]:
    """`keys` are the rest of the table's. One of them may stand in for a sensor's usual reader."""
    sensors = {key: _signal_reader(names, sensor) for key, sensor in shape.SENSORS.items()}
    outputs = {key: names.output(section, key) for key in (*shape.PERMITS, "horn")}
    return {"name": name, "label": name, **section.read({"label": text, **sensors, **keys, **outputs})}


def _signal_reader(names: Names, sensor: Sensor) -> Reader[object]:
    read = names.digital if sensor.unit is None else names.analogue
    return list_of(read) if sensor.many else read
