"""Pages of the logbook, read by one thread of their own."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from aiohttp import web

from ...config.errors import BadInput, Refused
from ...logbook.reader import Reader
from ...web.crowd import Crowd
from ...web.messages import Denied, json_response
from ...web.queries import page_of, query_of

MAX_WAITING = 32


class RecordPages:
    def __init__(self, directory: Path) -> None:
        self._reader = Reader(directory)
        self._thread = ThreadPoolExecutor(1, "pages")
        self._crowd = Crowd(MAX_WAITING, 503, "The logbook is busy.")

    async def answer(self, request: web.Request) -> web.Response:
        query = query_of(request)
        with self._crowd.joined():
            reading = self._thread.submit(lambda: page_of(request, query, self._reader.records(query)))
            try:
                return json_response(await asyncio.wrap_future(reading))
            except (BadInput, Refused) as error:
                raise Denied(503, str(error)) from None

    def close(self) -> None:
        self._thread.submit(self._reader.close)
