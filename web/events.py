"""Server-sent events: one description of the present, encoded once and sent to every open page."""

import asyncio
import socket
import time
from collections.abc import Callable
from contextlib import suppress

from aiohttp import web

from .messages import Denied
from .server import Server

MAX_CLIENTS = 32
MAX_CLIENTS_WITH_STATIONS = 48
"""Onlookers can never keep the bridge's own page out."""
INTERVAL_S = 0.5
SHORTEST_INTERVAL_S = 0.1
LONGEST_PAUSE_S = 1.0
MOST_BUSY_SHARE = 0.05
STALLED_S = 5.0
SEND_BUFFER_BYTES = 16_384


class Events:
    """No client has a queue: one that falls behind skips to the newest event."""

    def __init__(self, server: Server, describe: Callable[[], bytes | None]) -> None:
        """`describe` gives JSON on one line, or None to stay silent. It is not called while nobody looks."""
        self._server = server
        self._describe = describe
        self._event = b""
        self._clients: set[asyncio.Event] = set()
        self._is_due = asyncio.Event()

    def __len__(self) -> int:
        return len(self._clients)

    def hasten(self) -> None:
        """Something has changed that should not wait for the next interval."""
        if self._clients:
            self._is_due.set()

    async def run(self) -> None:
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout(INTERVAL_S - SHORTEST_INTERVAL_S if self._clients else None):
                    await self._is_due.wait()
            self._is_due.clear()
            began_s = time.thread_time()
            description = self._describe() if self._clients else None
            took_s = time.thread_time() - began_s
            if description is not None:
                self._event = b"data: %b\n\n" % description
                for has_news in list(self._clients):
                    has_news.set()
                    await asyncio.sleep(0)  # a reply from a device never waits behind all the clients
            # In a storm of alerts, the description grows and is made less often.
            await asyncio.sleep(min(max(took_s / MOST_BUSY_SHARE, SHORTEST_INTERVAL_S), LONGEST_PAUSE_S))

    async def stream(self, request: web.Request) -> web.StreamResponse:
        is_station = self._server.guards.is_station(request)
        if len(self) >= (MAX_CLIENTS_WITH_STATIONS if is_station else MAX_CLIENTS):
            raise Denied(503, "Too many pages are open. Close one.", retry_after_s=5)
        response = web.StreamResponse(
            headers={"Content-Type": "text/event-stream", "X-Accel-Buffering": "no"}
        )
        if transport := request.transport:
            # With small buffers, a stall shows in seconds and costs little memory.
            transport.set_write_buffer_limits(high=SEND_BUFFER_BYTES)
            transport.get_extra_info("socket").setsockopt(
                socket.SOL_SOCKET, socket.SO_SNDBUF, SEND_BUFFER_BYTES
            )
            with self._server.listener.sparing(request), suppress(OSError):
                await self._feed(request, response, transport)
            transport.abort()
        return response

    async def _feed(self, request: web.Request, response: web.StreamResponse, to: asyncio.Transport) -> None:
        has_news = asyncio.Event()
        self._clients.add(has_news)
        self.hasten()
        try:
            await response.prepare(request)
            while not to.is_closing():
                with suppress(TimeoutError):
                    async with asyncio.timeout(STALLED_S):
                        await has_news.wait()
                if has_news.is_set():
                    has_news.clear()
                    async with asyncio.timeout(STALLED_S):
                        await response.write(self._event)
                        await request.writer.drain()
        finally:
            self._clients.discard(has_news)
