"""Position and speed from the best source, and what they mean for a discharge."""

from collections.abc import Callable
from functools import partial
from math import inf

from msgspec import Struct

from ..engine.alerts import Kind
from ..engine.context import Context
from ..engine.inputs import faults_of
from ..engine.logic import any_of
from ..engine.memory import Keeper
from ..engine.monitor import KeepingMonitor, Monitor
from ..geo.chart import Chart, Place
from ..position import Position
from ..readings import Fix, Value, fix_of
from .receivers import FIX_LIFE_S, Receiver

# More than a ship's length plus what it sails between two receivers' fixes.
DISAGREEMENT_NM = 1.0
DISAGREEMENT_S = 5.0
# More than a receiver's noise, so that a ship lying on a boundary does not cross it at every fix.
RECHART_NM = 0.01

NO_POSITION, NO_SPEED = UNKNOWNS = "the position is not known", "the speed is not known"

FAULT = Kind(
    "fault", "warning", "Check the GNSS receiver and its cable. No discharge is permitted meanwhile."
)
DISAGREE = Kind("disagree", "warning", "Fix the position by other means, and find which receiver is wrong.")


class KeptNavigation(Struct):
    areas: dict[str, str] = {}
    """The title of each area that the ship is in, by name."""


class Navigation(KeepingMonitor):
    MEMORY_PREFIX = "navigation"
    _chart: Chart

    def __init__(self, context: Context) -> None:
        super().__init__(context, "nav", "Navigation")
        ship = context.ship
        self.links = ship.navigation.sources
        self.receivers = [Receiver(context, name) for name in ship.navigation.sources or ("nav",)]
        for receiver in self.receivers:
            context.listeners[fix_of(receiver.name)] = partial(self._hear, receiver)
        self._is_needed = bool(ship.navigation.sources)
        self._berthed = self.watch_if_fitted(ship.navigation.berthed)
        self._needs_land = self._needs_emission_areas = False
        self._charted: dict[str, tuple[Position, Place]] = {}
        self._areas: dict[str, str] = {}
        self._fault = self.alert(FAULT)
        self._disagree = self.alert(DISAGREE)
        self._started_s = -inf

        self.followers: list[Monitor] = []
        self.in_port: Callable[[], bool] = lambda: False
        self.speed_kn: float | None = None
        self.places: list[Place] = []
        """Where the ship is: nowhere known, one place, or several if its receivers disagree."""
        self.awaited = True
        """Just after a start, with the first position or speed still to come."""

    @property
    def en_route(self) -> bool | None:
        return None if self.speed_kn is None else self.speed_kn >= self.context.ship.navigation.en_route_kn

    def bans(self, bans_at: Callable[[Place], list[str]], needed_kn: float | None = None) -> list[str]:
        """Why position or speed forbids a discharge. It must be lawful wherever the ship may be."""
        reasons = list(dict.fromkeys(ban for place in self.places for ban in bans_at(place)))
        if not self.places:
            reasons.append(NO_POSITION)
        needed_kn = self.context.ship.navigation.en_route_kn if needed_kn is None else needed_kn
        if self.speed_kn is None:
            reasons.append(NO_SPEED)
        elif self.speed_kn < needed_kn:
            reasons.append(f"not en route: making {self.speed_kn:g} kn; {needed_kn:g} needed")
        return reasons

    def position_in(self, time_s: float) -> Position | None:
        """Where this course and speed lead."""
        courses_deg = (course for each in self.receivers if (course := each.course_deg()) is not None)
        position, course_deg = self.context.position, next(courses_deg, None)
        if position is None or course_deg is None or self.speed_kn is None:
            return None
        return position.after(course_deg, self.speed_kn * time_s / 3600)

    def place_in(self, time_s: float) -> Place | None:
        """It looks at the chart, so it is not for every step."""
        position = self.position_in(time_s)
        return self._chart.place(position) if position else None

    def emission_areas_in(self, time_s: float) -> tuple[str, ...] | None:
        """Much quicker than `place_in`, as it leaves the shoreline alone."""
        position = self.position_in(time_s)
        return self._chart.emission_areas(position) if position else None

    def need(self, land: bool = False, emission_areas: bool = False) -> None:
        """For a monitor that cannot work without a position, or without the distance to `land`."""
        self._is_needed = True
        self._needs_land |= land
        self._needs_emission_areas |= emission_areas

    def start(self) -> None:
        super().start()
        self._chart = Chart(self.context.ship.navigation.zones, self._needs_land, self._needs_emission_areas)
        self._started_s = self.context.now_s

    def evaluate(self) -> None:
        before = self.speed_kn, self.places, self.awaited
        positions, self.speed_kn = {}, None
        for receiver in self.receivers:
            if position := receiver.position():
                positions[receiver.name] = position
            if self.speed_kn is None:
                self.speed_kn = receiver.speed_kn()
        self._locate(positions)
        is_known = self.speed_kn is not None and bool(self.places)
        if self.awaited:
            self.awaited = not (is_known or self.context.reached(self._started_s + FIX_LIFE_S))
        if is_known and not (self._berthed and self._berthed.value is None):
            self._fault.clear()
        else:
            self._judge_fault()
        if (self.speed_kn, self.places, self.awaited) != before:
            for follower in self.followers:
                follower.touch()

    def _hear(self, receiver: Receiver, fix: Value) -> None:
        if isinstance(fix, Fix):
            receiver.take(fix)
            self._is_needed = True
            self.touch()

    def _locate(self, positions: dict[str, Position]) -> None:
        if not positions:
            self.context.position, self.places = None, []
            self._disagree.judge(None, "")
            return
        (best, position), *others = positions.items()
        self.context.position = position
        places, disagreements = [self._place(best, position)], []
        for name, other in others:
            if (apart_nm := other.distance_nm(position)) > DISAGREEMENT_NM:
                places.append(self._place(name, other))
                disagreements.append(f"{best} and {name} disagree by {apart_nm:.1f} nm")
        self._disagree.judge(bool(disagreements), "; ".join(disagreements), DISAGREEMENT_S, DISAGREEMENT_S)
        if places != self.places:
            self.places = places
            self._record_areas(places[0])

    def _place(self, source: str, position: Position) -> Place:
        charted = self._charted.get(source)
        if charted is None or (charted[0] != position and charted[0].distance_nm(position) > RECHART_NM):
            charted = self._charted[source] = position, self._chart.place(position)
        return charted[1]

    def _record_areas(self, place: Place) -> None:
        areas = {area.name: area.title for area in place.areas}
        for event, these, those in (("left", self._areas, areas), ("entered", areas, self._areas)):
            for name, title in these.items():
                if name not in those:
                    self.context.record("area", name, event=event, title=title)
        self._areas = areas

    def _judge_fault(self) -> None:
        heard_s = {
            "position": max(each.position_s for each in self.receivers),
            "speed": max(each.speed_s for each in self.receivers),
        }
        lost = [
            what
            for what, last_s in heard_s.items()
            if self._is_needed and self.context.reached(max(last_s, self._started_s) + FIX_LIFE_S)
        ]
        details = [f"no {' or '.join(lost)}"] if lost else []
        if "position" in lost and any(each.jumped for each in self.receivers):
            details.append("the fix has jumped and is not trusted")
        if self._berthed:
            details += faults_of([self._berthed])
        if details and self.in_port():
            details.append("a departure cannot be seen")
        is_lost = None if self.awaited else bool(lost)
        self._fault.judge(
            any_of(is_lost, self._berthed.faulty if self._berthed else False), "; ".join(details)
        )

    def memory(self) -> KeptNavigation:
        return KeptNavigation(self._areas)

    def restore(self, keeper: Keeper) -> None:
        self._areas = (keeper.recall(self.memory_key, KeptNavigation) or KeptNavigation()).areas
