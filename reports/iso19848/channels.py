"""The data channels: each signal of the ship, and each figure or state that the period's records hold."""

from collections.abc import Iterator
from math import isfinite
from typing import Any

from ...config.doubts.readings import span_of
from ...config.ship import Ship
from ...logbook.chain import Signed
from ..scope import Scope
from ..words import lat_lon

Json = dict[str, Any]
Key = tuple[str, str]
"""A monitor, and a field of its records."""

MEASURED = ("sample", "tank", "position")
"""The kinds of record that are rows of figures."""
CHANGED = {"alert": "state", "door": "state", "voyage": "state", "output": "on"}
"""Those that are events, with the field that changed."""

# By the end of a field's name, the longer endings first.
_UNITS = {
    "_m3_per_h": "m3/h", "_m_per_min": "m/min", "_l_per_nm": "L/nm", "_ppm": "ppm", "_kn": "kn", "_m3": "m3",
    "_kpa": "kPa", "_percent": "%", "_deg": "deg", "_nm": "nm", "_m": "m", "_l": "L", "_s": "s", "_c": "degC",
}  # fmt: skip
_FLOAT_MAX = 3.4e38


class Channels:
    def __init__(self, scope: Scope, ship: Ship | None) -> None:
        self._scope = scope
        self._described: dict[str, Json] = {}
        self._signal_ids: dict[Key, str] = {}
        self.ids: dict[Key, str] = {}
        self.tables: dict[tuple[str, str], dict[str, None]] = {}
        """By kind and subject, the fields of its rows."""
        if ship:
            self._take_signals(ship)
        for record in scope.records(*MEASURED, *CHANGED):
            for field, value in values_in(record).items():
                self._take(record, field, value)

    def described(self) -> list[Json]:
        return [{"DataChannelID": {"LocalID": id}, "Property": each} for id, each in self._described.items()]

    def _take_signals(self, ship: Ship) -> None:
        ids = {name: signal.local_id or f"/keelwatch/signal/{name}" for name, signal in ship.signals.items()}
        for name, signal in ship.signals.items():
            described = self._described[ids[name]] = _property(
                name, "Status" if signal.is_digital else "Inst"
            )
            if signal.is_digital:
                described["Format"] = {"Type": "Boolean"}
            else:
                low, high = sorted(signal.range or span_of(signal))
                described |= _decimal(signal.measured_in, max(low, -_FLOAT_MAX), min(high, _FLOAT_MAX))
        for name, monitor in ship.monitors.items():
            for key, signal_name in monitor.signals():
                self._signal_ids[name, key] = ids[signal_name]
                described = self._described[ids[signal_name]]
                described["Name"] = f"{monitor.label}: {key.replace('_', ' ')}"
                if "Unit" in described and not ship.signals[signal_name].measured_in:
                    described["Unit"] = {"UnitSymbol": monitor.SENSORS[key].unit or "1"}

    def _take(self, record: Signed, field: str, value: object) -> None:
        subject, kind = record["subject"], record["kind"]
        if kind in MEASURED:
            self.tables.setdefault((kind, subject), {})[field] = None
        if (subject, field) not in self.ids:
            ending = next((each for each in _UNITS if field.endswith(each)), "")
            own_id = f"/keelwatch/{subject.replace('.', '/')}/{field}"
            id = self.ids[subject, field] = self._signal_ids.get(
                (subject, field.removesuffix(ending)), own_id
            )
            self._described.setdefault(id, self._new(record, field, value, _UNITS.get(ending, "")))
        span = self._described[self.ids[subject, field]].get("Range")
        if span and isinstance(value, int | float):
            span["Low"], span["High"] = min(span["Low"], value), max(span["High"], value)

    def _new(self, record: Signed, field: str, value: object, unit: str) -> Json:
        name = f"{self._scope.settings.label(record)}: {field.replace('_', ' ')}"
        if record["kind"] == "alert":
            return _property(name, "Alert") | {"AlertPriority": str(record["data"].get("priority")).title()}
        if isinstance(value, bool | str):
            return _property(name, "Status") | {
                "Format": {"Type": "Boolean" if isinstance(value, bool) else "String"}
            }
        return _property(name, "Inst") | _decimal(unit, 0, 0)


def values_in(record: Signed) -> Json:
    """Those that are known."""
    data = record["data"] if isinstance(record["data"], dict) else {}
    if record["kind"] in CHANGED:
        field = CHANGED[record["kind"]]
        return {field: data[field]} if isinstance(data.get(field), str | bool) else {}
    return dict(_figures(data | dict(zip(("lat_deg", "lon_deg"), lat_lon(record["position"]), strict=True))))


def _figures(data: Json) -> Iterator[tuple[str, float]]:
    return ((key, value) for key, value in data.items() if isinstance(value, int | float) and isfinite(value))


def _property(name: str, kind: str) -> Json:
    return {"DataChannelType": {"Type": kind}, "Format": {"Type": "String"}, "Name": name}


def _decimal(unit: str, low: float, high: float) -> Json:
    return {
        "Format": {"Type": "Decimal"},
        "Range": {"Low": low, "High": high},
        "Unit": {"UnitSymbol": unit or "1"},
    }
