"""`[spaces.NAME]`: water ingress. A setting may be stricter than its regulation, never looser."""

from collections.abc import Iterator
from typing import ClassVar, Literal, get_args

from ..doubts.doubt import Doubt
from ..doubts.places import beyond_the_bow
from ..doubts.readings import out_of_reach
from ..monitors import SWITCH, Sensor, Sensors, Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names
from ..reading.values import (
    amount,
    flag,
    hours,
    metres_along,
    one_of,
    positive,
)
from ..ship import Ship
from .table import Table

SpaceKind = Literal["hold", "general-hold", "ballast-tank", "dry-space"]

# SOLAS XII/12 for bulk carriers; II-1/25 and 25-1 for other cargo ships.
PRE_ALARM_M = {"hold": 0.5, "general-hold": 0.3}
MAIN_ALARM_SHARE_OF_DEPTH = 0.15
MAIN_ALARM_MAX_M = 2.0
DRY_SPACE_ALARM_M = 0.1
MAX_DELAY_S = 30.0
PROMPT_DELAY_S = 20.0  # in a seaway, an alert may take three of them
MAX_DEPTH_M = 100.0


class Space(Watched, frozen=True, kw_only=True):
    kind: SpaceKind
    depth_m: float | None = None
    ten_percent_level_m: float | None = None
    level: str | None = None
    pre_switch: str | None = None
    main_switch: str | None = None
    ballast: bool = False
    delay_s: float = 10.0
    override_h: float = 12.0
    from_stern_m: float | None = None
    length_m: float | None = None

    SENSORS: ClassVar[Sensors] = {"level": Sensor(unit="m"), "pre_switch": SWITCH, "main_switch": SWITCH}

    @property
    def pre_alarm_m(self) -> float | None:
        return PRE_ALARM_M.get(self.kind)

    @property
    def main_alarm_m(self) -> float:
        if self.kind == "dry-space":
            return DRY_SPACE_ALARM_M
        if self.kind == "ballast-tank":
            assert self.ten_percent_level_m is not None
            return self.ten_percent_level_m
        assert self.depth_m is not None
        return min(round(MAIN_ALARM_SHARE_OF_DEPTH * self.depth_m, 6), MAIN_ALARM_MAX_M)

    @property
    def may_be_overridden(self) -> bool:
        return self.ballast or self.kind == "ballast-tank"


def _read(name: str, section: Section, names: Names) -> Space | None:
    height = positive(MAX_DEPTH_M, "deeper than any ship, in metres")
    keys: Keys = {
        "kind": one_of(*get_args(SpaceKind)),
        "depth_m": height,
        "ten_percent_level_m": height,
        "ballast": flag,
        "delay_s": amount(MAX_DELAY_S, "looser than allowed: a flood must be announced promptly"),
        "override_h": hours,
        "from_stern_m": metres_along,
        "length_m": positive(1000),
    }
    values = read_monitor(name, section, names, Space, keys)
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
        return
    if not any(switch in section for switch in switches):
        section.require(level=f"a signal in metres, or else {' and '.join(switches)}")
    else:
        section.require(**dict.fromkeys(switches, "its signal, as a hold needs an alarm at both levels"))


def _limits(_: Ship, space: Space) -> Iterator[str]:
    pre_alarm = f"pre-alarm at {space.pre_alarm_m:g} m, " if space.pre_alarm_m else ""
    yield f"{pre_alarm}main alarm at {space.main_alarm_m:g} m, after {space.delay_s:g} s"
    if not space.level:
        yield "fit its switches at those levels" if pre_alarm else "fit its switch at that level"
    if space.may_be_overridden:
        yield f"may be overridden; that ends after {space.override_h:g} h if no water comes"


def _doubts(ship: Ship, space: Space) -> Iterator[Doubt]:
    if space.pre_alarm_m and space.main_alarm_m <= space.pre_alarm_m:
        yield Doubt("depth_m", "low", "puts the main alarm no higher than the pre-alarm. Check the depth.")
    if space.delay_s > PROMPT_DELAY_S:
        text = (
            "can keep a flood unannounced for over a minute on a rolling ship. "
            f"Give {PROMPT_DELAY_S:g} or less."
        )
        yield Doubt("delay_s", "long", text)
    yield from out_of_reach(ship, "level", space.level, "m", space.main_alarm_m, space.pre_alarm_m)
    if space.from_stern_m is not None:
        yield from beyond_the_bow(ship, space.from_stern_m + (space.length_m or 0.0))
    yield from _horn_doubts(ship, space)


def _horn_doubts(ship: Ship, space: Space) -> Iterator[Doubt]:
    """SSR guidance 115.1(b)(4): water ingress sounds unlike other equipment."""
    spaces, common = ship.of(Space), ship.annunciator
    horns = [each.horn for each in spaces.values() if each.horn]
    if horns and not space.horn:
        usual = max(horns, key=horns.count)
        text = f'is missing, so it will not sound like the other spaces. Give horn = "{usual}".'
        yield Doubt("horn", "missing", text, blinds=not common.horn)
    others = {common.horn, *(each.horn for each in ship.monitors.values() if each.name not in spaces)}
    if common.emergency_horn and common.emergency_horn in others:
        text = (
            "also sounds for other alerts, but water ingress must sound unlike the rest. "
            "Give it a horn of its own."
        )
        yield Doubt("emergency_horn", "shared", text, at="annunciator")


TABLE = Table(title="Spaces", shape=Space, read=_read, limits=_limits, doubts=_doubts)
