"""An engine's NOx tier, and its log: MARPOL VI/13.5."""

from collections.abc import Iterator

from msgspec import Struct

from ...config.ship import Ship
from ...config.systems.engines import TIER_DELAY_S, Diesel
from ..engine.alerts import Kind
from ..engine.context import Context
from ..engine.inputs import any_faulty, faults_of
from ..engine.logic import Maybe, all_of
from ..engine.memory import Keeper
from ..engine.monitor import KeepingMonitor
from ..engine.system import System
from ..figures import Figure
from ..geo.emission_areas import EMISSION_AREAS, Built
from ..phrases import Facts
from .emission_waters import WATERS_RECORDS, EmissionWaters

FAULT_S = 5.0

TIER = Kind("tier", "alarm", "Put the engine in its Tier III mode, or stop it. Log the reason.")
FAULT = Kind("fault", "warning", "Log its tier, starts and stops by hand, and have the signal checked.")


class EngineStatus(Struct, frozen=True, kw_only=True):
    running: bool | None
    tier: str | None
    tier3_in: list[str]
    """The titles of the areas that bind it to Tier III here and now."""


class Logged(Struct):
    areas: list[str] = []
    running: bool | None = None
    tier: str | None = None


class TierWatch(KeepingMonitor):
    MEMORY_PREFIX = "tier"

    def __init__(self, context: Context, engine: Diesel) -> None:
        super().__init__(context, engine.name, engine.label, engine.horn)
        self._certified = engine.certified
        self._waters = EmissionWaters.followed_by(self)
        self._binding = binding_areas(context.ship, engine)
        self._running = self.watch(engine.running)
        self._tier3 = self.watch_if_fitted(engine.tier3 if engine.certified == "II/III" else None)
        self._inputs = [self._running, *([self._tier3] if self._tier3 else [])]
        self._wrong_tier, self._fault = self.alert(TIER), self.alert(FAULT)
        self._logged = Logged()

    @property
    def _tier(self) -> str | None:
        if self._tier3 is None:
            return self._certified
        return None if self._tier3.on is None else "III" if self._tier3.on else "II"

    @property
    def _areas(self) -> list[str]:
        return [area.name for area in self._waters.nox_areas if area.name in self._binding]

    def evaluate(self) -> None:
        areas = self._areas
        self._fault.judge(any_faulty(self._inputs), f"fault: {'; '.join(faults_of(self._inputs))}", FAULT_S)
        is_bound: Maybe = None if self._waters.is_awaited else bool(areas)
        lacks_tier3 = self._tier3 is not None and (None if self._tier3.awaited else not self._tier3.on)
        how = "in Tier II" if self._tier else "with its tier not known"
        detail = f"running {how} in {' and '.join(_titles(areas))}, where Tier III is needed"
        self._wrong_tier.judge(all_of(is_bound, self._running.on, lacks_tier3), detail, TIER_DELAY_S)
        is_awaited = self._waters.is_awaited or any(each.awaited for each in self._inputs)
        if self._certified != "III" and not is_awaited:
            self._log(areas)

    def _log(self, areas: list[str]) -> None:
        """MARPOL VI/13.5.3. A signal that fails is no change of the engine's."""
        last, running, tier = self._logged, self._running.on, self._tier
        self._logged = Logged(areas, last.running if running is None else running, tier or last.tier)
        events = [("exit", name) for name in last.areas if name not in areas]
        events += [("entry", name) for name in areas if name not in last.areas]
        if areas and not events and self._logged != last:
            events = [("change", areas[0])]
        for event, name in events:
            title = EMISSION_AREAS[name].title
            self.context.record(
                "tier", self.name, event=event, area=name, title=title, running=running, tier=tier
            )
        if not areas:
            self._logged = Logged()

    def status(self) -> EngineStatus:
        return EngineStatus(running=self._running.on, tier=self._tier, tier3_in=_titles(self._areas))

    def memory(self) -> Logged:
        return self._logged

    def restore(self, keeper: Keeper) -> None:
        kept = keeper.recall(self.memory_key, Logged)
        if kept and set(kept.areas) <= EMISSION_AREAS.keys():
            self._logged = kept


def binding_areas(ship: Ship, engine: Diesel) -> set[str]:
    """An engine that was put in later goes by that day as well: MARPOL VI/13.2.2."""
    assert ship.keel_laid
    dates = [Built(keel_laid=ship.keel_laid, contracted=ship.contracted, delivered=ship.delivered)]
    dates += [Built(keel_laid=engine.installed)] if engine.installed else []
    return {name for name, area in EMISSION_AREAS.items() if any(map(area.binds, dates))}


def _titles(names: list[str]) -> list[str]:
    return [EMISSION_AREAS[name].title for name in names]


def _tier_record(data: Facts) -> str:
    where = {"entry": "entered", "exit": "left", "change": "changed in"}[data["event"]]
    running = {True: "running", False: "stopped", None: "not known whether running"}[data["running"]]
    return f"{where} {data['title']}: {running}, Tier {data['tier'] or 'not known'}"


def _figures(ship: Ship, engine: Diesel) -> Iterator[Figure]:
    yield Figure("tier", "NOx tier", words={"II": "Tier II", "III": "Tier III"}, ashore=True)
    yield Figure("running", "Running")
    yield Figure("tier3_in", "Tier III binds in", quiet=True)


SYSTEM = System[Diesel, TierWatch](
    title="Engines",
    noun="engine",
    watch=TierWatch,
    alerts={"tier": (11701, "NOX TIER WRONG"), "fault": (11702, "NOX TIER FAULT")},
    figures=_figures,
    records={"tier": _tier_record, **WATERS_RECORDS},
)
