"""What the engine can know of the ship's position and speed, and what the law makes of that."""

from collections.abc import Callable, Mapping
from math import inf
from typing import NamedTuple

from ....alarms.position import Position
from ....alarms.readings import Fix
from ....config.ship import Ship
from ...survey.regulations import FIX_LIFE_S, JUMP_DISTRUST_S
from ...survey.waters import ANTARCTIC_LAT, KNOWN, REACH_NM, is_in_zone
from .timing import TIE_S, Maybe, agreed, all_of, between

_SAME_PLACE_DEG = 0.002
_JUMP_DEG = 0.0006
_MARGIN_NM = 0.3


class Place(NamedTuple):
    least_land_nm: float
    most_land_nm: float
    is_special: Maybe
    is_closed: Maybe
    """In polar waters or one of the ship's own zones, where nothing oily may go overboard."""

    def is_off_land(self, distance_nm: float) -> Maybe:
        return between(self.least_land_nm >= distance_nm, self.most_land_nm >= distance_nm)


class View(NamedTuple):
    """A rule holds, or fails, only if it does so by every receiver that the engine might be heeding."""

    is_known: Maybe
    places: frozenset[Place]
    speeds_kn: frozenset[float]
    has_speed: Maybe


class _Receiver:
    def __init__(self) -> None:
        self.position: Position | None = None
        self.charted_at: Position | None = None
        self.place: Place | None = None
        self.speed_kn: float | None = None
        self.placed_s = self.logged_s = self.jumped_s = -inf
        self.before_jump: tuple[Place | None, float | None] = None, None

    @property
    def is_steady(self) -> bool:
        return self.placed_s > self.jumped_s + JUMP_DISTRUST_S + 2


class Whereabouts:
    def __init__(self, ship: Ship) -> None:
        self._navigation = ship.navigation
        self._receivers: dict[str, _Receiver] = {}
        self._is_steady = False
        self.view = View(False, frozenset(), frozenset(), False)

    def start(self) -> None:
        self._receivers, self._is_steady = {}, False

    def hear(self, fixes: Mapping[str, Fix], now_s: float) -> bool:
        """Says whether the view has changed."""
        is_as_before = self._is_steady and len(fixes) == len(self._receivers)
        for name, fix in fixes.items():
            receiver = self._receivers.get(name) or self._receivers.setdefault(name, _Receiver())
            is_as_before &= fix.position is receiver.position and fix.speed_kn == receiver.speed_kn
            if fix.position:
                if fix.position is not receiver.position:
                    self._move(receiver, fix.position, now_s)
                receiver.placed_s = now_s
            if fix.speed_kn is not None:
                receiver.speed_kn, receiver.logged_s = fix.speed_kn, now_s
        if is_as_before:
            return False
        self._is_steady = all(
            each.is_steady and each.placed_s == each.logged_s == now_s for each in self._receivers.values()
        )
        before, self.view = self.view, self._view(now_s + TIE_S)
        return self.view != before

    def speed_is(self, test: Callable[[float], bool]) -> Maybe:
        """False while the speed is unknown."""
        return all_of(self.view.has_speed, agreed(map(test, self.view.speeds_kn)))

    @property
    def is_en_route(self) -> Maybe:
        return self.speed_is(lambda speed_kn: speed_kn >= self._navigation.en_route_kn)

    def allow(self, is_lawful: Callable[[Place], Maybe]) -> Maybe:
        return all_of(self.view.is_known, self.is_en_route, agreed(map(is_lawful, self.view.places)))

    def _move(self, receiver: _Receiver, position: Position, now_s: float) -> None:
        if receiver.position and _apart_deg(receiver.position, position) > _JUMP_DEG:
            receiver.jumped_s, receiver.before_jump = now_s, (receiver.place, receiver.speed_kn)
        if not receiver.charted_at or _apart_deg(receiver.charted_at, position) > _SAME_PLACE_DEG:
            receiver.charted_at, receiver.place = position, self._place_of(position)
        receiver.position = position

    def _view(self, now_s: float) -> View:
        places: set[Place | None] = set()
        speeds_kn: set[float | None] = set()
        is_known = has_speed = False
        for receiver in self._receivers.values():
            if now_s < receiver.placed_s + FIX_LIFE_S:
                places.add(receiver.place)
                is_known |= receiver.is_steady
            if now_s < receiver.logged_s + FIX_LIFE_S:
                speeds_kn.add(receiver.speed_kn)
                has_speed |= receiver.is_steady
            if now_s < receiver.jumped_s + FIX_LIFE_S:
                places.add(receiver.before_jump[0])
                speeds_kn.add(receiver.before_jump[1])
        return View(
            between(is_known, places),
            frozenset(filter(None, places)),
            frozenset(speed_kn for speed_kn in speeds_kn if speed_kn is not None),
            between(has_speed, speeds_kn),
        )

    def _place_of(self, position: Position) -> Place:
        margin_deg = _MARGIN_NM / 60
        around = [
            Position(position.lat + north * margin_deg, position.lon + east * margin_deg)
            for north in (-1, 1)
            for east in (-1, 1)
        ]
        zones = self._navigation.zones
        is_closed = agreed(each.lat < ANTARCTIC_LAT or is_in_zone(each, zones) for each in around)
        waters = min(KNOWN, key=lambda each: each.position.distance_nm(position))
        off_nm = waters.position.distance_nm(position) + _MARGIN_NM
        if off_nm > REACH_NM:
            return Place(0, inf, None, is_closed or None)
        least_nm, most_nm = waters.land_nm
        return Place(
            max(least_nm - off_nm, 0), most_nm + off_nm, waters.is_special, waters.is_arctic or is_closed
        )


def _apart_deg(one: Position, other: Position) -> float:
    return abs(one.lat - other.lat) + abs(one.lon - other.lon)
