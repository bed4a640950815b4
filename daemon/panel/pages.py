"""Pages of the logbook, read by one thread of their own."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from aiohttp import web

from ...config.errors import BadInput, Refused
from ..logbook.reader import Reader
from ..web.messages import Denied, json_response
from ..web.queries import page_of, query_of

MAX_WAITING = 32


class RecordPages:
    def __init__(self, directory: Path) -> None:
        self._reader = Reader(directory)
        self._thread = ThreadPoolExecutor(1, "pages")
        self._waiting = 0

    async def answer(self, request: web.Request) -> web.Response:
        query = query_of(request)
        if self._waiting >= MAX_WAITING:
            raise Denied(503, "The logbook is busy. Try again in a moment.", retry_after_s=1)
        self._waiting += 1
        try:
            reading = self._thread.submit(lambda: page_of(request, query, self._reader.records(query)))
            return json_response(await asyncio.wrap_future(reading))
        except (BadInput, Refused) as error:
            raise Denied(503, str(error)) from None
        finally:
            self._waiting -= 1

    def close(self) -> None:
        self._thread.submit(self._reader.close)
