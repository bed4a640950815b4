"""Keeps one worker's process running, hands it requests, and delivers its answers or its failure."""

import asyncio
import logging
import os
import sys
from collections import deque
from contextlib import suppress

from ...alarms.readings import Bad, Deliver, Done, answer_to
from ...config.errors import Refused

PATIENCE_S = 30.0
FIRST_PATIENCE_S = 120.0
"""For its first answer, before which it reads its files."""
FIRST_PAUSE_S, LONGEST_PAUSE_S = 1.0, 30.0
MAX_ANSWER_BYTES = 4_000_000
MAX_QUESTIONS = 4

_ONE_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"), "1")

log = logging.getLogger(__name__)


class WorkerProcess:
    def __init__(self, name: str, home: str, deliver: Deliver) -> None:
        self._name, self._home, self._deliver = name, home, deliver
        self._job: bytes | None = None
        self._questions: deque[tuple[bytes, asyncio.Future[bytes]]] = deque()
        self._has_work = asyncio.Event()
        self._pause_s = FIRST_PAUSE_S
        self._restarts = 0
        self._process: asyncio.subprocess.Process | None = None

    def counters(self) -> dict[str, int | None]:
        return {"pid": self._process.pid if self._process else None, "restarts": self._restarts}

    def give(self, request: bytes) -> None:
        """The engine's. Only the latest waits."""
        self._job = request
        self._has_work.set()

    async def consult(self, request: bytes) -> bytes:
        """Somebody else's, which waits for the engine's. Raises `Refused`."""
        if self._process is None or len(self._questions) >= MAX_QUESTIONS:
            raise Refused("The calculation is not free just now. Try again in a moment.")
        answered: asyncio.Future[bytes] = asyncio.get_running_loop().create_future()
        self._questions.append((request, answered))
        self._has_work.set()
        return await answered

    async def run(self) -> None:
        while True:
            try:
                await self._live()
            except TimeoutError:
                reason = "it hung"
            except (OSError, EOFError, asyncio.LimitOverrunError) as error:
                reason = (
                    "it stopped" if isinstance(error, EOFError | ConnectionError) else f"it failed ({error})"
                )
            log.error("the %s worker is started again in %g s: %s", self._name, self._pause_s, reason)
            self._deliver({answer_to(self._name): Bad(reason)})
            await asyncio.sleep(self._pause_s)
            self._pause_s, self._restarts = min(2 * self._pause_s, LONGEST_PAUSE_S), self._restarts + 1

    async def _live(self) -> None:
        """Ends only by raising."""
        self._process = process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", f"{__package__}.child", self._home, str(os.getpid())),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            env=os.environ | _ONE_THREAD,
            limit=MAX_ANSWER_BYTES,
        )
        ended = asyncio.create_task(process.wait())
        ended.add_done_callback(lambda _: self._has_work.set())
        try:
            patience_s = FIRST_PATIENCE_S
            while not ended.done():
                if self._job is None and not self._questions:
                    self._has_work.clear()
                    await self._has_work.wait()
                    continue
                async with asyncio.timeout(patience_s):
                    await self._answer_next(process)
                if patience_s == PATIENCE_S:
                    self._pause_s = FIRST_PAUSE_S
                patience_s = PATIENCE_S
            raise EOFError
        finally:
            self._process = None
            with suppress(ProcessLookupError):
                process.kill()
            while self._questions:
                if not (answered := self._questions.popleft()[1]).done():
                    answered.set_exception(Refused("The calculation failed. Try again in a moment."))
            await process.communicate()

    async def _answer_next(self, process: asyncio.subprocess.Process) -> None:
        if (request := self._job) is not None:
            answer = await _exchange(process, request)
            self._job = None if self._job is request else self._job
            self._deliver({answer_to(self._name): Done(request, answer)})
            return
        answer = await _exchange(process, self._questions[0][0])
        if not (answered := self._questions.popleft()[1]).done():
            answered.set_result(answer)


async def _exchange(process: asyncio.subprocess.Process, request: bytes) -> bytes:
    assert process.stdin and process.stdout
    process.stdin.write(request + b"\n")
    await process.stdin.drain()
    return (await process.stdout.readuntil())[:-1]
