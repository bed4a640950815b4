"""The survey of the stability computer."""

from ....config.systems.stability.table import Stability
from ...survey.monitor import MonitorTests, Plan


class StabilityTests(MonitorTests):
    fault_priority = "warning"

    def __init__(self, plan: Plan, entry: Stability) -> None:
        super().__init__(plan, entry)
