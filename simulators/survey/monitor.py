"""What a system's tests are given, and what the survey asks of them."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, TypeVar

from ...config.monitors import Watched
from ...config.ship import Ship
from ...config.wiring import Link
from .steps import EVERYTHING, Expected, Procedure, Step, becomes, raised
from .stimuli import fitted
from .waters import ATLANTIC, PACIFIC, Waters, is_in_zone

T = TypeVar("T")


class MonitorTests:
    """As it stands, it tests only that a lost link raises the monitor's `.fault`."""

    fault_priority = "alarm"
    fault_delay_s = 0.0
    recovery_s = 0.0
    """The longest of its own delays that an alert's end, or a permit, waits for."""
    offing_nm = 0.0
    """How far from land the ship must be for it to work."""

    def __init__(self, plan: "Plan", monitor: Watched, *vital: str | None) -> None:
        self.plan, self.ship, self.name = plan, plan.ship, monitor.name
        self.vital = fitted(*vital)
        """The signals whose failure raises its `.fault`."""

    def procedures(self) -> Iterable[Procedure]:
        return ()

    def working(self) -> list[Step]:
        """Puts it to work, before a link is cut."""
        return []

    def idle(self) -> list[Step]:
        return []

    def losing(self, link: Link) -> list[Expected]:
        """What must follow when that link is cut."""
        if self.vital.isdisjoint(signal.name for signal in self.ship.signals_on(link.name)):
            return []
        return [
            raised(f"{self.name}.fault", self.fault_priority, link.stale_s + self.fault_delay_s, link.stale_s)
        ]

    def may_work_in(self, waters: Waters) -> bool:
        return waters.land_nm[0] > self.offing_nm


class Plan:
    def __init__(self, ship: Ship, slack_s: float, quiet: Mapping[str, Any], is_virtual: bool) -> None:
        self.ship, self.slack_s, self.quiet = ship, slack_s, quiet
        self.is_virtual = is_virtual
        """Only then can the computer itself be made to fail, and minutes be waited for nothing."""
        self.tests: list[MonitorTests] = []

    def of_kind(self, kind: type[T]) -> list[T]:
        return [each for each in self.tests if isinstance(each, kind)]

    @cached_property
    def sea(self) -> Waters | None:
        """The best place for a discharge. A ship with no receiver never knows that she is there."""
        navigation = self.ship.navigation
        oceans = (ATLANTIC, PACIFIC) if navigation.sources else ()
        free = [waters for waters in oceans if not is_in_zone(waters.position, navigation.zones)]
        return max(
            free, key=lambda waters: sum(each.may_work_in(waters) for each in self.tests), default=None
        )

    @cached_property
    def horns(self) -> list[str]:
        common = self.ship.annunciator
        return sorted(
            fitted(common.horn, common.emergency_horn, *(each.horn for each in self.ship.monitors.values()))
        )

    @property
    def hushed(self) -> Step:
        return Step(acks=[EVERYTHING], until=[becomes(horn, "off") for horn in self.horns])
