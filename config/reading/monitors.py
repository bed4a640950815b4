"""Spaces, doors, limit alarms and tanks. A setting may be stricter than its regulation, never looser."""

from math import inf
from typing import Any, get_args

from ..monitors import PRE_ALARM_M, Door, Limit, Space, SpaceKind, Tank
from ..soundings import read_soundings
from .document import Keys, Section
from .names import Names
from .values import Wrong, amount, figure, flag, hours, metres_along, one_of, positive, seconds, text, whole

MAX_INGRESS_DELAY_S = 30.0
MAX_DEPTH_M = 100.0
HAND_CLOSING_S = 90.0  # SOLAS II-1/13: the time allowed to close a door by hand
MAX_OPEN_S = {"passage": 120.0, "closed": 0.0, "open": 0.0}
TANK_KINDS = ("bilge", "sludge", "slop")


def read_monitor(name: str, section: Section, names: Names, keys: Keys) -> dict[str, Any]:
    """Reads `keys`, and those that every monitor has."""
    values = section.read({"label": text, **keys, "horn": names.output(section, "horn")})
    return {"name": name, "label": name, **values}


def read_space(name: str, section: Section, names: Names) -> Space | None:
    height = positive(MAX_DEPTH_M, "deeper than any ship, in metres")
    keys: Keys = {
        "kind": one_of(*get_args(SpaceKind)),
        "depth_m": height,
        "ten_percent_level_m": height,
        "level": names.analogue,
        "pre_switch": names.digital,
        "main_switch": names.digital,
        "ballast": flag,
        "delay_s": amount(MAX_INGRESS_DELAY_S, "looser than allowed: a flood must be announced promptly"),
        "override_h": hours,
        "from_stern_m": metres_along,
        "length_m": positive(1000),
    }
    values = read_monitor(name, section, names, keys)
    section.require(kind=f"one of {', '.join(get_args(SpaceKind))}")
    if kind := values.get("kind"):
        _check_levels(section, kind)
        _check_sensors(section, kind)
    if kind == "dry-space" and values.get("ballast"):
        section.fail("ballast", "would let a dry space's alarm be overridden. Remove it, or mend kind.")
    return Space(**values) if section.is_sound else None


def _check_levels(section: Section, kind: SpaceKind) -> None:
    if kind in PRE_ALARM_M:
        section.require(depth_m="the height from the inner bottom to the upper deck, in metres")
    if kind == "ballast-tank":
        section.require(ten_percent_level_m="the level at 10 % of the tank's capacity, in metres")
    else:
        section.forbid(["ten_percent_level_m"], f"is for a ballast-tank, but this is a {kind}")


def _check_sensors(section: Section, kind: SpaceKind) -> None:
    switches = ["pre_switch", "main_switch"] if kind in PRE_ALARM_M else ["main_switch"]
    if kind not in PRE_ALARM_M:
        section.forbid(["pre_switch"], f"is not for a {kind}, which has only a main alarm")
    if "level" in section:
        section.forbid(switches, "cannot be combined with level")
    elif not any(switch in section for switch in switches):
        section.require(level=f"a signal in metres, or else {' and '.join(switches)}")
    else:
        section.require(**dict.fromkeys(switches, "its signal, as a hold needs an alarm at both levels"))


def read_door(name: str, section: Section, names: Names) -> Door | None:
    switches = ("closed", "open", "locked", "close_order")
    keys: Keys = {
        "at_sea": one_of(*MAX_OPEN_S),
        **dict.fromkeys(switches, names.digital),
        "max_open_s": seconds,
        "stuck_s": positive(HAND_CLOSING_S, "looser than the regulation's time for closing by hand"),
        "from_stern_m": metres_along,
        "deck": whole(0, 30),
    }
    values = read_monitor(name, section, names, keys)
    section.require(
        at_sea=f"one of {', '.join(MAX_OPEN_S)}", closed="the signal that is on when it is closed"
    )
    if "open" in values and values["open"] == values.get("closed"):
        section.fail("open", "is the same signal as closed. Name the other switch, or remove it.")
    if not section.is_sound:
        return None
    return Door(**{"max_open_s": MAX_OPEN_S[values["at_sea"]], **values})


def read_limit(name: str, section: Section, names: Names) -> Limit | None:
    has_bound = "above" in section or "below" in section
    of_right_kind = names.analogue if has_bound else names.digital
    keys: Keys = {
        "signal": of_right_kind if has_bound != ("when" in section) else names.signal,
        "above": figure,
        "below": figure,
        "when": lambda value: value == "on" if value in ("on", "off") else flag(value),
        "delay_s": seconds,
        "hysteresis": amount(),
        "priority": _limit_priority,
        "advice": text,
    }
    values = read_monitor(name, section, names, keys)
    section.require(signal="the name of the signal to watch")
    if has_bound:
        section.forbid(["when"], "cannot be combined with above or below")
    elif "when" not in section:
        section.fail("", "has no limit. Give above or below, or for a digital signal when = true or false.")
    if values.get("above", inf) - values.get("below", -inf) < values.get("hysteresis", 0):
        section.fail("above", "leaves no normal band over below. Move them apart, or lessen hysteresis.")
    return Limit(**values) if section.is_sound else None


def _limit_priority(value: object) -> str:
    if value == "emergency":
        raise Wrong('"emergency" is kept for water ingress, which must sound unlike the rest. Use "alarm".')
    return one_of("alarm", "warning", "caution")(value)


def read_tank(name: str, section: Section, names: Names) -> Tank | None:
    keys: Keys = {
        "kind": one_of(*TANK_KINDS),
        "level": names.analogue,
        "table": section.file(read_soundings),
        "tolerance_m3": amount(),
    }
    values = read_monitor(name, section, names, keys)
    section.require(
        kind=f"one of {', '.join(TANK_KINDS)}",
        level="the signal of its level in metres",
        table="the path of its sounding table, a CSV file",
    )
    if not section.is_sound:
        return None
    levels_m, volumes_m3 = values.pop("table")
    return Tank(levels_m=levels_m, volumes_m3=volumes_m3, **values)
