"""The models alone, with no engine."""

from keelwatch.simulators.physics.vessel import Vessel
from keelwatch.simulators.quiet import quiet_values


def vessel_of(ship, values):
    vessel = Vessel(ship)
    change(vessel, {**quiet_values(ship), **values})
    return vessel


def change(vessel, values):
    for name, value in values.items():
        vessel.set(name, value)
    vessel.advance(vessel.time_s)


def shown_at(vessel, signal, *times_s):
    shown = []
    for time_s in times_s:
        vessel.advance(time_s)
        shown.append(vessel.values[signal])
    return shown
