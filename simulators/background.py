"""An event loop in a thread of its own, so that tests and commands can be plain, blocking code."""

import asyncio
import threading
from collections.abc import Callable, Coroutine
from concurrent.futures import Future
from contextlib import suppress
from typing import TypeVar

T = TypeVar("T")
Server = Callable[[Callable[[], None]], Coroutine[None, None, None]]
"""Runs until it is cancelled, and calls its argument once it is ready."""


class Background:
    def __init__(self, serve: Server) -> None:
        """Returns once the server is ready, or raises what stopped it."""
        self._ready: Future[asyncio.Task[None]] = Future()
        self._error: Exception | None = None
        self._thread = threading.Thread(target=lambda: asyncio.run(self._run(serve)), daemon=True)
        self._thread.start()
        self._task = self._ready.result()

    def call(self, work: Callable[[], T]) -> T:
        """Does the work on the loop's thread."""

        async def on_loop() -> T:
            return work()

        self.check()
        return asyncio.run_coroutine_threadsafe(on_loop(), self._task.get_loop()).result()

    def check(self) -> None:
        """Raises what has stopped the server, if anything has."""
        if self._error:
            raise self._error

    def stop(self) -> None:
        self._task.get_loop().call_soon_threadsafe(self._task.cancel)
        self._thread.join()

    async def _run(self, serve: Server) -> None:
        task = asyncio.current_task()
        assert task
        with suppress(asyncio.CancelledError):
            try:
                await serve(lambda: self._ready.set_result(task))
            except Exception as error:
                if not self._ready.done():
                    self._ready.set_exception(error)
                    return
                self._error = error
                await asyncio.Event().wait()  # the loop lives on, so that no caller is left waiting on it
