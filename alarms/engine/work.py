"""Work that is too slow for the engine. A monitor asks for it, and the answer comes back as a reading.

The daemon does it in a process of its own, and a replay does it on the spot.
"""

from abc import abstractmethod

from msgspec import Struct

from ..phrases import Facts
from ..readings import Bad, Done, Value, answer_to
from .context import Context
from .monitor import KeepingMonitor


class Worker(Struct, frozen=True):
    """Names its functions as "module:NAME", so that only those who call them import them."""

    answer: str
    """Takes a request and gives its answer, each as one line of JSON. It keeps nothing that matters."""
    check: str
    """Takes the ship file's entry, and raises `BadInput` if it could not work with that."""


class WorkingMonitor(KeepingMonitor):
    def __init__(self, context: Context, name: str, label: str, horn: str | None = None) -> None:
        super().__init__(context, name, label, horn)
        context.listeners[answer_to(name)] = self._hear

    def ask(self, request: bytes) -> None:
        """It takes the place of any that the worker has yet to begin."""
        self.context.jobs[self.name] = request

    @abstractmethod
    def take(self, reply: Done | Bad) -> None:
        """`Bad` says that the worker has failed. One that hangs says nothing."""

    @abstractmethod
    def question(self, asked: Facts) -> bytes:
        """The request for something that is only to be tried out. It changes nothing, or raises `Refused`."""

    @abstractmethod
    def detail(self) -> Struct | None:
        """The whole of the present answer, which is too long for the status."""

    def _hear(self, value: Value) -> None:
        if isinstance(value, Done | Bad):
            self.take(value)
            self.touch()
