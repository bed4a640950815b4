"""`/metrics`, for Prometheus."""

import asyncio
from collections.abc import Sized
from importlib import import_module

from aiohttp import web

from ...web.crowd import Crowd
from ..watch import Watch

MAX_WAITING = 8


class Metrics:
    def __init__(self, watch: Watch, pages: Sized) -> None:
        self._watch = watch
        self._pages = pages
        self._turn = asyncio.Lock()
        self._crowd = Crowd(MAX_WAITING, 503, "Too many ask for the metrics at once.")

    async def answer(self, request: web.Request) -> web.Response:
        with self._crowd.joined():
            async with self._turn:
                text = await self._text()
        return web.Response(body=text, headers={"Content-Type": "text/plain; version=0.0.4; charset=utf-8"})

    async def _text(self) -> bytes:
        # A ship with no Prometheus never loads its library, and the loop never waits for the import.
        await asyncio.to_thread(import_module, ".exposition", __package__)
        from .exposition import lines_of
        from .series import families_of

        watch = self._watch
        parts = []
        for family in families_of(watch.ship, watch.status(), watch.is_stepping, len(self._pages)):
            for part in lines_of(family):
                parts.append(part)
                await asyncio.sleep(0)  # the links get their turn
        return b"".join(parts)
