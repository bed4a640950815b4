"""The emission control areas that the ship is in today, for all the systems of MARPOL Annex VI."""

from datetime import UTC, date, datetime

from msgspec import Struct

from ..engine.context import Context
from ..engine.memory import Keeper
from ..engine.monitor import KeepingMonitor, Monitor
from ..geo.emission_areas import EMISSION_AREAS, EmissionArea, sulphur_areas, sulphur_limit_percent
from ..phrases import Facts
from .navigation import Navigation

CALENDAR_CHECK_S = 60.0
# A receiver's week rollover puts its date 19.6 years back. A computer with a flat battery starts in 1970, or
# on the day that its system was built.
_EARLIEST_GNSS_S = datetime(2020, 1, 1, tzinfo=UTC).timestamp()
_EARLIEST_CLOCK_S = datetime(2026, 1, 1, tzinfo=UTC).timestamp()
_LATEST_S = datetime(9000, 1, 1, tzinfo=UTC).timestamp()


class KeptWaters(Struct):
    charted: list[str] = []
    in_effect: list[str] = []


class EmissionWaters(KeepingMonitor):
    """With no position, she stays where she was last seen. With several, she is in the areas of them all."""

    MEMORY_PREFIX = "emission"

    @classmethod
    def followed_by(cls, monitor: Monitor) -> "EmissionWaters":
        """A ship has one, from when the first monitor asks for it."""
        waters = next(iter(monitor.context.each(cls).values()), None) or cls(monitor.context)
        waters._followers.append(monitor)
        return waters

    def __init__(self, context: Context) -> None:
        super().__init__(context, "nav", "Navigation")
        self.navigation = context.one(Navigation)
        self.navigation.need(emission_areas=True)
        self.navigation.followers.append(self)
        self._followers: list[Monitor] = []
        self._kept = KeptWaters()
        self._day = date.max
        self.is_awaited = True
        """Just after a start, with the first position still to come."""

    @property
    def names(self) -> list[str]:
        """Of those that limit anything today."""
        return self._kept.in_effect

    @property
    def sulphur_areas(self) -> list[EmissionArea]:
        return sulphur_areas(self.names, self._day)

    @property
    def sulphur_limit_percent(self) -> float:
        return sulphur_limit_percent(self.names, self._day)

    @property
    def nox_areas(self) -> list[EmissionArea]:
        return [EMISSION_AREAS[name] for name in self.names if EMISSION_AREAS[name].limits_nox(self._day)]

    def sulphur_area_in(self, time_s: float) -> EmissionArea | None:
        """Where this course and speed lead, on the day that it will then be."""
        names = self.navigation.emission_areas_in(time_s)
        found = sulphur_areas(self._kept.charted if names is None else names, self._day_in(time_s))
        return found[0] if found else None

    def evaluate(self) -> None:
        self.context.wake_at((self.context.now_s // CALENDAR_CHECK_S + 1) * CALENDAR_CHECK_S)
        before, places = (self._kept, self._day, self.is_awaited), self.navigation.places
        self.is_awaited &= self.navigation.awaited and not places
        if places:
            self._day = self._day_in(0.0)
            charted = list(dict.fromkeys(name for place in places for name in place.emission_areas))
            in_effect = [name for name in charted if EMISSION_AREAS[name].is_in_effect(self._day)]
            self._record(in_effect)
            self._kept = KeptWaters(charted, in_effect)
        elif self._day == date.max:
            self._day = self._day_in(0.0)
        if (self._kept, self._day, self.is_awaited) != before:
            for follower in self._followers:
                follower.touch()

    def _day_in(self, time_s: float) -> date:
        """By GNSS, or else by the clock. If neither can be right, every area counts."""
        told = (receiver.utc_s() or 0.0 for receiver in self.navigation.receivers)
        utc_s = max((each for each in told if _EARLIEST_GNSS_S <= each < _LATEST_S), default=None)
        if utc_s is None and _EARLIEST_CLOCK_S <= self.context.utc_s < _LATEST_S:
            utc_s = self.context.utc_s
        return date.max if utc_s is None else datetime.fromtimestamp(utc_s + time_s, UTC).date()

    def _record(self, names: list[str]) -> None:
        for event, these, those in (("left", self.names, names), ("entered", names, self.names)):
            for area in (EMISSION_AREAS[name] for name in these if name not in those):
                limits = {"sulphur": area.limits_sulphur(self._day), "nox": area.limits_nox(self._day)}
                self.context.record("emission_area", area.name, event=event, title=area.title, **limits)

    def memory(self) -> KeptWaters:
        return self._kept

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, KeptWaters)
        if kept and set(kept.charted + kept.in_effect) <= EMISSION_AREAS.keys():
            self._kept = kept


def _passage(data: Facts) -> str:
    return f"{data['event']} {data['title']}"


WATERS_RECORDS = {"emission_area": _passage}
