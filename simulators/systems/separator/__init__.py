"""The bilge separator."""

from ....config.systems.separator import Separator
from ..outlets import oil
from ..outlets.physics import SEIZURES, all_healthy
from ..system import System
from .survey import SeparatorTests
from .voyage import Bilges, SeparatorModel, pumping_bilges, separating, usual_m3_per_h

SYSTEM = System[Separator](
    quiet=all_healthy,
    model=SeparatorModel,
    settings=oil.SETTINGS,
    tests=SeparatorTests,
    routine=[pumping_bilges],
    mishaps=[separating, oil.flushing],
    gauges=lambda separator: {separator.oil: separator.trip_ppm, separator.flow: usual_m3_per_h(separator)},
    seizures=SEIZURES,
    truth=Bilges,
    blind_spots=oil.BLIND_SPOTS,
)
