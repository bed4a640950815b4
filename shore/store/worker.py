"""A store's connection on a thread of its own, which opens it again after a failure."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Concatenate, ParamSpec, TypeVar

from .database import Database, Unavailable

P = ParamSpec("P")
T = TypeVar("T")


class Worker:
    def __init__(self, open_database: Callable[[], Database]) -> None:
        self._open_database = open_database
        self._database: Database | None = None
        self._thread = ThreadPoolExecutor(1, "store")

    async def call(self, work: Callable[Concatenate[Database, P], T], *args: P.args, **named: P.kwargs) -> T:
        def call() -> T:
            self._database = self._database or self._open_database()
            try:
                return work(self._database, *args, **named)
            except Unavailable:
                self._close()
                raise

        return await asyncio.wrap_future(self._thread.submit(call))

    def close(self) -> None:
        """The work in hand is finished first."""
        self._thread.submit(self._close)
        self._thread.shutdown(wait=False)

    def _close(self) -> None:
        database, self._database = self._database, None
        if database:
            database.close()
