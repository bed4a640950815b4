"""What the Stability page asks for. None of it is logged, and none of it changes the watch."""

import asyncio
import re
import sys
import time
from asyncio.subprocess import PIPE
from contextlib import suppress
from typing import Annotated

from aiohttp import web
from msgspec import Meta, Struct, to_builtins

from ....config.errors import Refused
from ....config.systems.stability.request import WhatIf
from ....config.systems.stability.table import Stability
from ....web.crowd import Crowd
from ....web.messages import Denied, json_response, read_json
from ...watch import Watch
from . import Admit

MOST_FLOODED = 4
RESTS_PER_TRIAL = 2
"""After a what-if, the next waits this many times as long as it took. So forecasts have most of the time."""
LONGEST_WAIT_S = 5.0
CHILD_PATIENCE_S = 60.0
RETRY_S = 30.0
MAX_WAITING = 32


class _File(Struct):
    name: Annotated[str, Meta(min_length=1, max_length=255)]
    content: bytes


class Routes:
    def __init__(self, watch: Watch, admit: Admit) -> None:
        [self._entry] = watch.ship.of(Stability).values()
        self._watch, self._admit = watch, admit
        self._sketching: asyncio.Task[bytes] | None = None
        self._sketched_s = self._rested_s = 0.0
        self._viewers = Crowd(MAX_WAITING, 503, "The model is being read.")
        self._trials = Crowd(1, 429, "Another what-if is being worked out.")
        self._files = Crowd(1, 429, "Another file is being read.")
        self.routes = [
            web.get("/api/stability", self._answer),
            web.get("/api/stability/sketch", self._sketch),
            web.post("/api/stability/what-if", self._what_if),
            web.post("/api/stability/file", self._read_file),
        ]

    async def _answer(self, request: web.Request) -> web.Response:
        answer = self._watch.detail_of(self._entry.name) if self._watch.is_stepping else None
        return json_response({"answer": answer})

    async def _sketch(self, request: web.Request) -> web.Response:
        """It is made once. A failure stands for a while, so that an open page cannot keep a child running."""
        task = self._sketching
        has_failed = task and task.done() and (task.cancelled() or task.exception())
        if not task or (has_failed and time.monotonic() > self._sketched_s + RETRY_S):
            task = self._sketching = asyncio.create_task(self._ask_child())
            self._sketched_s = time.monotonic()
        with self._viewers.joined():
            return json_response(await asyncio.shield(task))

    async def _what_if(self, request: web.Request) -> web.Response:
        await self._admit(request)
        what_if = await read_json(request, WhatIf)
        if len(what_if.flood) > MOST_FLOODED:
            raise Denied(400, f"A what-if floods {MOST_FLOODED} compartments at most.")
        with self._trials.joined():
            rest_s = self._rested_s - time.monotonic()
            if rest_s > LONGEST_WAIT_S:
                raise Denied(429, f"The real forecast comes first. Try in {rest_s:.0f} s.", round(rest_s))
            await asyncio.sleep(rest_s)
            begun_s = time.monotonic()
            try:
                return json_response(await self._watch.consult(self._entry.name, to_builtins(what_if)))
            except Refused as error:
                raise Denied(503, str(error)) from None
            finally:
                self._rested_s = time.monotonic() + RESTS_PER_TRIAL * (time.monotonic() - begun_s)

    async def _read_file(self, request: web.Request) -> web.Response:
        await self._admit(request)
        file = await read_json(request, _File)
        name = re.sub(r"[^\w .,()+-]|^\.", "_", file.name[-60:])
        with self._files.joined():
            return json_response(await self._ask_child(name, file.content))

    async def _ask_child(self, name: str = "", content: bytes = b"") -> bytes:
        words = ["keelwatch.stability.onboard.panel_child", str(self._entry.model), self._entry.model_digest]
        try:
            child = await asyncio.create_subprocess_exec(
                sys.executable, "-P", "-m", *words, name, stdin=PIPE, stdout=PIPE
            )
            try:
                said, _ = await asyncio.wait_for(child.communicate(content), CHILD_PATIENCE_S)
            finally:
                with suppress(ProcessLookupError):
                    child.kill()
        except OSError as error:
            raise Denied(
                503, f"The model could not be read: {error.strerror or 'it took too long'}."
            ) from None
        if child.returncode == 2:
            raise Denied(422, said.decode(errors="replace"))
        if child.returncode:
            raise Denied(503, "The model could not be read. The daemon's log says why.")
        return said
