"""What every monitor has: a name, inputs, alerts and perhaps a memory."""

from abc import ABC, abstractmethod
from math import inf

from msgspec import Struct

from .alerts import Alert, Kind
from .context import Context
from .inputs import Input
from .memory import Keeper


class Monitor(ABC):
    """Applies one set of rules to one thing on board.

    It is evaluated when one of its inputs or alerts changes, when another monitor touches it, and when
    a moment comes for which it asked. Evaluating it again with nothing changed does no harm.
    """

    __slots__ = ("context", "horn", "inputs", "label", "links", "name", "rank")

    def __init__(self, context: Context, name: str, label: str, horn: str | None = None) -> None:
        self.context = context
        self.name = name
        self.label = label
        self.horn = horn
        self.inputs: tuple[Input, ...] = ()
        self.links: tuple[str, ...] = ()
        """The links whose loss raises its `.fault`."""
        self.rank = context.enter(self)

    @abstractmethod
    def evaluate(self) -> None: ...

    def start(self) -> None:
        self.touch()

    def stop(self) -> None:  # noqa: B027
        """keelwatch is stopping. A monitor that holds a permit gives it up."""

    def status(self) -> Struct | None:
        return None

    def consequences(self) -> list[Alert]:
        """The alerts of other monitors that came of its own, and are acknowledged with it."""
        return []

    def bad_signals(self) -> list[str]:
        bad = dict.fromkeys(each for each in self.inputs if each.faulty)
        return [f"{each.signal.name} is bad ({each.reason})" for each in bad]

    def touch(self) -> None:
        self.context.touched.add(self.rank)

    def on_alert_change(self) -> None:
        self.touch()

    def alert(self, kind: Kind) -> Alert:
        alert = Alert(self, kind)
        self.context.alerts[alert.id] = alert
        return alert

    def watch(self, signal: str, calm_from: float = inf, calm_to: float = -inf) -> Input:
        """Has it evaluated at every change of the signal, but for a move within the calm span."""
        watched = self.context.inputs.by_name[signal]
        watched.calm_from, watched.calm_to = max(watched.calm_from, calm_from), min(watched.calm_to, calm_to)
        watched.watchers += (self.rank,)
        self.inputs += (watched,)
        if watched.signal.link not in self.links:
            self.links += (watched.signal.link,)
        return watched

    def watch_if_fitted(self, signal: str | None) -> Input | None:
        return self.watch(signal) if signal else None


class KeepingMonitor(Monitor):
    """A monitor with more to keep across a restart than its alerts."""

    @property
    def memory_key(self) -> str:
        return f"{self.MEMORY_PREFIX}.{self.name}"

    MEMORY_PREFIX: str

    @abstractmethod
    def memory(self) -> Struct: ...

    @abstractmethod
    def restore(self, keeper: Keeper) -> None: ...
