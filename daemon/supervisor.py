"""The one owner of the daemon's tasks. A task that dies is started again; none is ever lost."""

import asyncio
import logging
from collections.abc import Awaitable, Callable

FIRST_PAUSE_S = 0.5
LONGEST_PAUSE_S = 4.0

log = logging.getLogger(__name__)


class Supervisor:
    def __init__(self) -> None:
        self._tasks: list[asyncio.Task[None]] = []

    def keep_running(self, name: str, run: Callable[[], Awaitable[object]]) -> None:
        self._tasks.append(asyncio.create_task(_for_ever(name, run), name=name))

    async def stop(self, patience_s: float) -> None:
        for task in self._tasks:
            task.cancel()
        if self._tasks:
            await asyncio.wait(self._tasks, timeout=patience_s)


async def _for_ever(name: str, run: Callable[[], Awaitable[object]]) -> None:
    pause_s, last_cause = FIRST_PAUSE_S, ""
    task = asyncio.current_task()
    assert task
    while True:
        try:
            await run()
            raise RuntimeError("it ended")
        except (Exception, asyncio.CancelledError) as error:
            # A library may leak a cancellation of its own, which is no order to stop.
            if task.cancelling():
                raise asyncio.CancelledError from None
            if repr(error) != last_cause:
                is_bug = not isinstance(error, OSError)
                log.error("%s has failed, and is started again: %s", name, error, exc_info=is_bug)
                pause_s, last_cause = FIRST_PAUSE_S, repr(error)
        await asyncio.sleep(pause_s)
        pause_s = min(2 * pause_s, LONGEST_PAUSE_S)
