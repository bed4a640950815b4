"""The digest of the settings as the first release made it, which was all that it kept of them.

With it, the first start after an upgrade can tell whether the ship file was changed too. Nothing here may
follow later changes to the ship file.
"""

from collections.abc import Mapping
from hashlib import sha256

import msgspec

from ...config.ship import Ship

_SIGNAL = (
    "name link unit table address invert bit measured_in type order scale offset raw range valid no_value "
    "status_bits fault_bits status_register status_meanings"
)
_OUTLET = "oil flow overboard healthy permit tank resume_s"
_MONITORS = {
    "spaces": "kind depth_m ten_percent_level_m level pre_switch main_switch ballast delay_s override_h "
    "from_stern_m length_m",
    "separators": f"{_OUTLET} running trip_ppm lag_s min_land_nm own_stop rated_m3_per_h calibrated "
    "calibration_months",
    "odme": f"{_OUTLET} total_ratio margin_nm average_s lookahead_s stop_s manual_h",
    "doors": "at_sea closed open locked close_order max_open_s stuck_s from_stern_m deck",
    "alarms": "signal above below when delay_s hysteresis priority advice",
    "tanks": "kind level levels_m volumes_m3 tolerance_m3",
}


def first_digest_of(ship: Ship) -> str:
    spaces, separators, odme, *others = (
        _each(ship.tables.get(table, {}), f"name label horn {keys}") for table, keys in _MONITORS.items()
    )
    zones = [_only(zone, "name polygons") for zone in ship.navigation.zones]
    decisive = (
        _each(ship.signals, _SIGNAL),
        _each(ship.outputs, "name link unit coil"),
        _only(ship.annunciator, "horn emergency_horn lamp heartbeat"),
        _only(ship.navigation, "sources en_route_kn berthed") | {"zones": zones},
        *(spaces, separators | odme, *others),
    )
    plain = msgspec.to_builtins(decisive, str_keys=True)
    return sha256(msgspec.json.encode(plain, order="deterministic")).hexdigest()[:16]


def _each(entries: Mapping[str, object], keys: str) -> dict[str, object]:
    return {name: _only(entry, keys) for name, entry in entries.items()}


def _only(entry: object, keys: str) -> dict[str, object]:
    return {key: getattr(entry, key, None) for key in keys.split()}
