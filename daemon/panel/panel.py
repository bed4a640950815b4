"""The panel's routes, around one watch."""

import asyncio
from functools import partial
from pathlib import Path

from aiohttp import web
from msgspec import Struct

from ...web.events import Events
from ...web.exports import Exports
from ...web.messages import Denied, json_response, read_json
from ...web.operators import ANONYMOUS_PREFIX, Operators
from ...web.server import Server
from ..watch import Watch
from .incident import LastIncident
from .metrics import Metrics
from .pages import RecordPages
from .plan import plan_of, wiring_of
from .snapshot import Snapshot
from .systems import own_routes
from .trends import Trends


class _Command(Struct):
    text: str


class Panel:
    def __init__(self, watch: Watch) -> None:
        ship = watch.ship
        assert ship.panel
        self._watch = watch
        self._trends = Trends(watch)
        LastIncident(watch)
        self._snapshot = Snapshot(watch)
        self._pages = RecordPages(ship.logbook_directory)
        self._exports = Exports()
        page = Path(__file__).with_name("page")
        self._server = Server(ship.panel, "The panel", page, Operators(ship.logbook_directory))
        self._events = Events(self._server, self._snapshot.encoded)
        self._server.routes += [
            web.get("/api/ship", self._describe_ship),
            web.get("/api/wiring", self._describe_wiring),
            web.get("/api/status", self._describe_status),
            web.get("/api/events", self._events.stream, allow_head=False),
            web.get("/api/records", self._pages.answer),
            web.get("/api/trends", self._trends.answer),
            web.post("/api/commands", self._command),
            web.post("/api/exports", self._export),
            *self._exports.routes,
            *own_routes(watch, partial(self._sender_of, station_will_do=True)),
            web.get("/metrics", Metrics(watch, self._events).answer),
        ]
        watch.subscribe(lambda _records: self._events.hasten())

    async def run(self) -> None:
        try:
            async with asyncio.TaskGroup() as tasks:
                for work in (self._server.run, self._events.run, self._trends.run):
                    tasks.create_task(work())
        finally:
            await self._exports.close()
            self._pages.close()

    async def _describe_ship(self, request: web.Request) -> web.Response:
        return json_response(plan_of(self._watch.ship))

    async def _describe_wiring(self, request: web.Request) -> web.Response:
        return json_response(await wiring_of(self._watch.ship))

    async def _describe_status(self, request: web.Request) -> web.Response:
        status = self._snapshot.encoded()
        if status is None:
            raise Denied(503, "The watch has stopped, so nothing is known.")
        return json_response(status)

    async def _command(self, request: web.Request) -> web.Response:
        text = (await read_json(request, _Command)).text
        by = await self._sender_of(request, station_will_do=not self._watch.needs_login(text))
        verdict = await self._watch.command(text, by)
        answer = {"accepted": verdict.accepted, "reason": verdict.reason or None}
        return json_response(answer, 200 if verdict.accepted else 409)

    async def _export(self, request: web.Request) -> web.Response:
        await self._sender_of(request, station_will_do=True)
        ship = self._watch.ship
        child = ["keelwatch.reports.child", str(ship.path)]
        return await self._exports.start(request, ship.imo, child)

    async def _sender_of(self, request: web.Request, station_will_do: bool) -> str:
        """The name for the record."""
        logins = self._server.logins
        if station_will_do and self._server.guards.is_station(request):
            return await logins.operator_of(request) or f"{ANONYMOUS_PREFIX}{request.remote}"
        return await logins.require(request)
