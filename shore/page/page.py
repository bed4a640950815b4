"""The fleet page's routes. It reads the store through a connection of its own, so it delays no receipt."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Annotated

import msgspec
from aiohttp import web
from msgspec import Meta, Struct

from ...alarms.geo.areas import AREAS_FILE, EMISSION_FILE
from ...config.ship import Site
from ...web.exports import Exports
from ...web.messages import Denied, json_response, read_json
from ...web.operators import Operators
from ...web.queries import page_of, query_of
from ...web.server import Server
from ..fleet import Fleet
from ..receiver import Receiver
from ..source import ShoreSource
from ..store.database import Database
from ..store.dropped import all_dropped
from ..store.findings import FindingKey, review_findings
from ..store.gaps import gaps_of, marked
from ..store.schema import open_store
from ..store.ships import ShipState, ship_state
from ..store.values import time_in
from ..store.worker import Worker
from ..webhook import Webhook
from .detail import logbooks_and_findings, readings_of, track_of
from .land import land_png
from .overview import Overview

ALERTS_IN_A_LIST = 3
MAX_ALERTS = 200
MAX_TRACKS = 25

_SHIP = r"/api/ships/{imo:[0-9]{7}}"
_LOGBOOK = _SHIP + r"/logbooks/{log_id:[0-9A-Za-z_-]{1,64}}"


class _Review(Struct):
    until: str
    """When the findings were shown, so that a later one is not passed unseen."""
    only: FindingKey | None = None


class _View(Struct):
    west: Annotated[float, Meta(ge=-3600, le=3600)]
    top: Annotated[float, Meta(ge=-3600, le=3600)]
    pixel_deg: Annotated[float, Meta(ge=1e-4, le=1)]
    width: Annotated[int, Meta(ge=1, le=4096)]
    height: Annotated[int, Meta(ge=1, le=4096)]


class Page:
    def __init__(self, fleet: Fleet, site: Site, receiver: Receiver, webhook: Webhook | None) -> None:
        self._fleet, self._site, self._receiver, self._webhook = fleet, site, receiver, webhook
        self._store = Worker(lambda: open_store(fleet.store))
        self._painter = ThreadPoolExecutor(1, "map")
        self._areas = AREAS_FILE.read_bytes()
        self._emission_outlines = EMISSION_FILE.read_bytes()
        self._operators = Operators(fleet.path.parent)
        self._exports = Exports()
        self._server = Server(site, "The fleet page", Path(__file__).with_name("files"), self._operators)
        self._server.routes += [
            web.get("/api/fleet", self._fleet_by_need),
            web.get("/api/tracks", self._tracks),
            web.get("/api/areas", self._special_areas),
            web.get("/api/emission-areas", self._emission_areas),
            web.get("/api/land", self._land),
            web.get(_SHIP, self._ship),
            web.post(f"{_SHIP}/review", self._review),
            web.post(f"{_SHIP}/readings", self._ask_for_readings),
            web.get(f"{_LOGBOOK}/records", self._records),
            web.post(f"{_LOGBOOK}/exports", self._export),
            *self._exports.routes,
        ]

    async def run(self) -> None:
        try:
            await self._server.run()
        finally:
            await self._exports.close()
            self._store.close()

    async def _admit(self, request: web.Request) -> None:
        """Once there is an operator, even this computer needs a login: a proxy's visitors come from it."""
        is_guarded = not self._site.stations and await asyncio.to_thread(self._operators.path.exists)
        if is_guarded or not self._server.guards.is_station(request):
            await self._server.logins.require(request)

    async def _answer(self, request: web.Request, describe: Callable[[Database], object]) -> web.Response:
        await self._admit(request)
        response = json_response(await self._store.call(lambda each: msgspec.json.encode(describe(each))))
        response.enable_compression()
        return response

    def _overview(self, database: Database) -> Overview:
        return Overview(database, time.time(), self._fleet.silent_after_h * 3600)

    def _troubles(self) -> list[str]:
        troubles = {
            "The receiver cannot reach the broker, so no ship is heard.": not self._receiver.is_connected,
            f"Nothing can be stored: {self._receiver.store_fault}": self._receiver.store_fault,
        }
        if self._webhook and self._webhook.fault:
            troubles[f"Notifications are waiting for the webhook: {self._webhook.fault}."] = True
        return [words for words, holds in troubles.items() if holds]

    async def _fleet_by_need(self, request: web.Request) -> web.Response:
        def describe(database: Database) -> object:
            ships, dropped = self._overview(database).by_need(ALERTS_IN_A_LIST), all_dropped(database)
            return {"time": time_in(), "troubles": self._troubles(), "ships": ships, "dropped": dropped}

        return await self._answer(request, describe)

    async def _ship(self, request: web.Request) -> web.Response:
        def describe(database: Database) -> object:
            now, ship = time_in(), _ship_in(database, request.match_info["imo"])
            summary = self._overview(database).summary_of(ship, MAX_ALERTS)
            details = logbooks_and_findings(database, ship) | readings_of(ship, summary.quiet_s)
            return {"time": now, "troubles": self._troubles(), "ship": summary, **details}

        return await self._answer(request, describe)

    async def _tracks(self, request: web.Request) -> web.Response:
        numbers = request.query.get("ships", "").split()[:MAX_TRACKS]
        return await self._answer(request, lambda db: [track_of(db, _ship_in(db, each)) for each in numbers])

    async def _records(self, request: web.Request) -> web.Response:
        def describe(database: Database) -> object:
            ship = _ship_in(database, request.match_info["imo"])
            source, query = ShoreSource(database, ship, request.match_info["log_id"]), query_of(request)
            records = marked(source.records(query), gaps_of(database, [ship.imo]), ship.imo)
            return msgspec.Raw(page_of(request, query, records))

        return await self._answer(request, describe)

    async def _export(self, request: web.Request) -> web.Response:
        await self._admit(request)
        ship = await self._store.call(_ship_in, request.match_info["imo"])
        child = ["keelwatch.shore.export", str(self._fleet.path), str(ship.imo), request.match_info["log_id"]]
        return await self._exports.start(request, ship.imo, child)

    async def _review(self, request: web.Request) -> web.Response:
        name = await self._server.logins.require(request)
        review = await read_json(request, _Review)
        # By the receiver's connection, as two that write can damage the log of an SQLite before 3.51.3.
        imo = int(request.match_info["imo"])
        await self._receiver.store.call(review_findings, imo, name, review.until, review.only)
        return json_response({})

    async def _ask_for_readings(self, request: web.Request) -> web.Response:
        await self._admit(request)
        ship = await self._store.call(_ship_in, request.match_info["imo"])
        self._receiver.ask_for_readings(ship.imo)
        return json_response({}, status=202)

    async def _special_areas(self, _request: web.Request) -> web.Response:
        return json_response(self._areas)

    async def _emission_areas(self, _request: web.Request) -> web.Response:
        return json_response(self._emission_outlines)

    async def _land(self, request: web.Request) -> web.Response:
        await self._admit(request)
        try:
            view = msgspec.convert(dict(request.query), _View, strict=False)
        except msgspec.ValidationError as error:
            raise Denied(400, f"That is no view of the map: {error}") from None
        picture = await asyncio.wrap_future(self._painter.submit(land_png, *msgspec.structs.astuple(view)))
        return web.Response(
            body=picture, content_type="image/png", headers={"Cache-Control": "max-age=86400"}
        )


def _ship_in(database: Database, number: str) -> ShipState:
    ship = ship_state(database, int(number)) if number.isdecimal() and len(number) == 7 else None
    if ship is None:
        raise Denied(404, "There is no such ship in the fleet.")
    return ship
