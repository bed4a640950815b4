"""A tanker's oil discharge monitoring equipment."""

from ....config.systems.odme import Odme
from ..outlets import oil
from ..outlets.physics import SEIZURES, all_healthy
from ..outlets.truth import FLOW_METER
from ..system import System
from .survey import OdmeTests
from .voyage import Slops, decanting, decanting_by_the_book

USUAL_LAG_S = 10.0

SYSTEM = System[Odme](
    quiet=all_healthy,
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
