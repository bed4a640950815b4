"""Valves in watertight boundaries: SOLAS II-1/12, 35-1 and XII/13; MSC.1/Circ.1572."""

from collections.abc import Mapping

from ...config.systems.valves import Valve
from ..engine.alerts import Kind
from ..engine.context import Context
from ..engine.logic import any_of
from ..engine.memory import Keeper
from ..engine.monitor import KeepingMonitor
from ..engine.system import System
from ..phrases import Facts
from .closures import TRAVEL_FIGURES, KeptTravel, Kinds, Travel, TravelStatus
from .pumps.watch import PumpWatch

KINDS = Kinds(
    Kind("open_at_sea", "alarm", "Shut the valve, unless a pump needs it just now."),
    Kind("open_in_flooding", "alarm", "Shut the valve, or start the pump that draws through it."),
    Kind("stuck", "warning", "Work the valve by hand, and check its actuator and switches."),
    Kind("fault", "alarm", "Send someone to see how the valve stands, and have its switches checked."),
)


class ValveWatch(KeepingMonitor):
    MEMORY_PREFIX = "valve"

    def __init__(self, context: Context, valve: Valve) -> None:
        super().__init__(context, valve.name, valve.label, valve.horn)
        self.must_be_shut = valve.at_sea == "closed"
        self.travel = Travel(self, valve, KINDS)
        self._pumps = [each for each in context.each(PumpWatch).values() if valve.name in each.pump.valves]
        for each in self._pumps:
            each.followers.append(self)

    def evaluate(self) -> None:
        travel = self.travel
        if travel.follow():
            self.context.record("valve", self.name, state=travel.state, shut=travel.shut)
        is_needed = any_of(*[each.is_pumping for each in self._pumps])
        travel.judge_open_at_sea(self.must_be_shut)
        travel.judge_flooding(self.must_be_shut and (None if is_needed is None else not is_needed))
        travel.judge_stuck()
        travel.judge_fault()

    def status(self) -> TravelStatus:
        travel = self.travel
        return TravelStatus(state=travel.state, shut=travel.shut, last_seen_open=travel.last_seen_open)

    def memory(self) -> KeptTravel:
        return self.travel.kept

    def restore(self, keeper: Keeper) -> None:
        self.travel.kept = keeper.recall(self.memory_key, KeptTravel) or KeptTravel()


def _not_shut(valves: Mapping[str, ValveWatch]) -> Facts:
    return {
        "valves_not_shut": [
            name for name, each in valves.items() if each.must_be_shut and not each.travel.shut
        ]
    }


SYSTEM = System[Valve, ValveWatch](
    title="Valves",
    noun="valve",
    watch=ValveWatch,
    alerts={
        "open_at_sea": (12001, "VALVE OPEN SEA"),
        "open_in_flooding": (12002, "VALVE OPEN FLOOD"),
        "stuck": (12003, "VALVE STUCK"),
        "fault": (12004, "VALVE SWITCH BAD"),
    },
    figures=lambda ship, valve: TRAVEL_FIGURES,
    records={"valve": lambda data: str(data["state"])},
    summary=_not_shut,
)
