"""A tanker's oil discharge monitoring equipment."""

from ....config.ship import Ship
from ....config.systems.odme import Odme
from ..outlets import oil
from ..outlets.physics import SEIZURES, all_healthy
from ..outlets.truth import FLOW_METER
from ..system import Quiet, System
from .interface import settled_m
from .survey import OdmeTests
from .voyage import Slops, decanting, decanting_by_the_book

USUAL_LAG_S = 10.0


def _quiet(ship: Ship, odme: Odme, so_far: Quiet) -> Quiet:
    detector = {odme.interface: settled_m(ship, odme)} if odme.interface else {}
    return {**all_healthy(ship, odme, so_far), **detector}


SYSTEM = System[Odme](
    quiet=_quiet,
    model=lambda odme, around: oil.OilyModel(odme, around, None, odme.stop_s, USUAL_LAG_S),
    settings=oil.SETTINGS,
    tests=OdmeTests,
    routine=[decanting_by_the_book],
    mishaps=[decanting, oil.flushing],
    gauges=lambda odme: {odme.oil: 100.0, odme.flow: 400.0},
    seizures=SEIZURES,
    truth=Slops,
    blind_spots=[*oil.BLIND_SPOTS, FLOW_METER],
)
