"""The signal that says that an outlet's plant runs."""

from ...engine.logic import Maybe, any_of
from .outlet import Outlet


class Running:
    def __init__(self, outlet: Outlet, signal: str, plant: str) -> None:
        """`plant` is what runs, such as "the pump"."""
        self._signal, self._plant = outlet.owner.watch(signal), plant
        self.switches = [self._signal, *outlet.valve.inputs]

    @property
    def on(self) -> Maybe:
        return self._signal.on

    @property
    def in_use(self) -> Maybe:
        """Unless it is known to be stopped, with its valve shut."""
        return any_of(*[None if each.awaited else each.on is not False for each in self.switches])

    def objections(self) -> list[str]:
        return [f"{self._plant} is not running"] if self.on is False else []
