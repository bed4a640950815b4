"""Bilge and dewatering pumps: SOLAS II-1/35-1 and 48, and XII/13."""

from collections.abc import Iterator

from ....config.ship import Ship
from ....config.systems.pumps import Pump
from ...engine.system import System
from ...figures import Figure, duration, switch
from ...phrases import Facts
from .watch import PumpWatch


def _figures(ship: Ship, pump: Pump) -> Iterator[Figure]:
    yield Figure("running", "Pump", words=switch("running", "stopped"), ashore=True)
    yield Figure("running_for_s", "Has run for", "s", quiet=True)
    if pump.kind == "bilge":
        yield Figure("starts_last_h", "Starts in the last hour", quiet=True)
    yield Figure("losing_in", "Water gains in", quiet=True)


def _in_words(data: Facts) -> str:
    return "started" if data["event"] == "start" else f"stopped after {duration(data['duration_s'])}"


SYSTEM = System[Pump, PumpWatch](
    title="Pumps",
    noun="pump",
    watch=PumpWatch,
    alerts={
        "losing": (11901, "PUMP IS LOSING"),
        "long_run": (11902, "PUMP RUNS LONG"),
        "frequent": (11903, "PUMP RUNS OFTEN"),
        "fault": (11904, "PUMP FAULT"),
    },
    figures=_figures,
    records={"pump": _in_words},
)
