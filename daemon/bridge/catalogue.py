"""The numbers and titles by which other equipment knows our alerts. Installers rely on them: only add."""

from collections.abc import Iterable

from msgspec import Struct

from ...config.ship import Ship

MAKER = "KWT"

_OWN = ("nav", "logbook", "uplink", "clock", "ship_file", "bridge_port")

_Kinds = dict[str, tuple[int, str]]
"""By suffix: the alert's number, and a title of 16 characters at most."""

_KINDS: dict[str, _Kinds] = {
    "spaces": {
        "pre_alarm": (10101, "WATER PRE-ALARM"),
        "main_alarm": (10102, "WATER MAIN ALARM"),
        "fault": (10103, "WATER SENSOR BAD"),
        "overridden": (10104, "WATER OVERRIDE"),
        "override_old": (10105, "OVERRIDE IS OLD"),
        "frozen": (10106, "WATER GAUGE HUNG"),
    },
    "doors": {
        "open_at_sea": (10201, "DOOR OPEN AT SEA"),
        "open_in_flooding": (10202, "DOOR OPEN FLOOD"),
        "close_failed": (10203, "DOOR NOT CLOSING"),
        "stuck": (10204, "DOOR STUCK"),
        "fault": (10205, "DOOR SWITCH BAD"),
    },
    "separators": {
        "high_oil": (10301, "OWS HIGH OIL"),
        "fault": (10302, "OWS FAULT"),
        "not_permitted": (10303, "OWS NO PERMIT"),
        "stop_failed": (10304, "OWS STOP FAILED"),
        "over_capacity": (10305, "OWS OVERLOADED"),
        "calibration_due": (10306, "OWS CALIBRATION"),
        "no_flow": (10307, "OWS NO FLOW"),
        "valve": (10308, "OWS VALVE DOUBT"),
        "frozen": (10309, "OWS METER HUNG"),
        "not_ready": (10310, "OWS NOT READY"),
        "stopped": (10311, "OWS STOPPED"),
        "forbidden": (10312, "OWS FORBIDDEN"),
    },
    "odme": {
        "high_oil": (10401, "ODME HIGH OIL"),
        "fault": (10402, "ODME FAULT"),
        "not_permitted": (10403, "ODME NO PERMIT"),
        "stop_failed": (10404, "ODME STOP FAILED"),
        "rate": (10405, "ODME HIGH RATE"),
        "total": (10406, "ODME TOTAL LIMIT"),
        "manual": (10407, "ODME IN MANUAL"),
        "no_flow": (10408, "ODME NO FLOW"),
        "valve": (10409, "ODME VALVE DOUBT"),
        "frozen": (10410, "ODME METER HUNG"),
        "not_ready": (10411, "ODME NOT READY"),
        "stopped": (10412, "ODME STOPPED"),
        "forbidden": (10413, "ODME FORBIDDEN"),
        "flow_low": (10414, "ODME FLOW LOW"),
    },
    "tanks": {
        "unaccounted": (10501, "TANK LOSS"),
        "fault": (10502, "TANK GAUGE BAD"),
        "frozen": (10503, "TANK GAUGE HUNG"),
    },
    "alarms": {"limit": (10601, "LIMIT PASSED"), "fault": (10602, "SENSOR BAD")},
    "links": {"down": (10701, "LINK DOWN")},
    "outputs": {"fault": (10702, "OUTPUT FAULT")},
    "nav": {"fault": (10801, "NO POSITION"), "disagree": (10802, "POSITIONS DIFFER")},
    "logbook": {"fault": (10901, "LOGBOOK FAULT"), "low_space": (10902, "DISK NEARLY FULL")},
    "uplink": {"down": (10903, "SHORE LINK DOWN")},
    "clock": {"fault": (10904, "CLOCK WRONG")},
    "ship_file": {"doubt": (10905, "SHIP FILE DOUBT")},
    "bridge_port": {"dead": (10906, "BRIDGE PORT DEAD")},
}


class Entry(Struct, frozen=True):
    number: int
    instance: int
    title: str
    monitor: str


def catalogue(ship: Ship) -> dict[str, Entry]:
    """By alert id. An instance is the monitor's place in its table of the ship file, counted from 1."""
    entries = {}
    for table, kinds in _KINDS.items():
        names: Iterable[str] = [table] if table in _OWN else getattr(ship, table)
        for instance, name in enumerate(names, 1):
            for suffix, (number, title) in kinds.items():
                entries[f"{name}.{suffix}"] = Entry(number, instance, title, name)
    return entries
