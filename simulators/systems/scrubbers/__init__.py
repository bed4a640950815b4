"""The exhaust gas scrubber."""

from ....config.systems.scrubbers import Scrubber
from ..outlets.physics import SEIZURES
from ..outlets.truth import RECEIVER
from ..system import System
from .physics import SETTINGS, ScrubberModel, clean, telling_values
from .survey import ScrubberTests
from .voyage import ANALYSER, WashWater, fouling, scrubbing

SYSTEM = System[Scrubber](
    quiet=clean,
    model=ScrubberModel,
    settings=SETTINGS,
    tests=ScrubberTests,
    routine=[scrubbing],
    mishaps=[fouling],
    gauges=telling_values,
    seizures=SEIZURES,
    truth=WashWater,
    blind_spots=[ANALYSER, RECEIVER],
)
