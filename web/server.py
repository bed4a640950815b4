"""A site: its own pages and the common ones, behind the guards, with logins."""

import logging
from pathlib import Path

from aiohttp import web
from aiohttp.http import HttpProcessingError

from ..config.ship import Site
from .files import file_routes
from .guards import Guards, add_headers
from .listener import Listener
from .logins import Logins
from .messages import MAX_BODY_BYTES, json_response
from .operators import Operators

IDLE_TIMEOUT_S = 20
SHUTDOWN_TIMEOUT_S = 0.2


def _is_our_fault(record: logging.LogRecord) -> bool:
    """A client that sends nonsense, or leaves, is worth no traceback in the journal."""
    error = record.exc_info[1] if record.exc_info else None
    return not isinstance(error, HttpProcessingError | web.RequestPayloadError | OSError)


log = logging.getLogger(__name__)
log.addFilter(_is_our_fault)


class Server:
    def __init__(self, site: Site, title: str, pages: Path, operators: Operators) -> None:
        """`title` starts a sentence in the log. `pages` holds index.html and what it loads."""
        self.guards = Guards(site)
        self.logins = Logins(site, operators)
        self.listener = Listener(site, title)
        self.routes = [
            *file_routes(pages, "/"),
            *file_routes(Path(__file__).with_name("common"), "/common/"),
            web.get("/api/login", self._describe_login),
            web.post("/api/login", self.logins.log_in),
            web.post("/api/logout", self.logins.log_out),
        ]
        """Its owner adds its own before `run`."""

    async def run(self) -> None:
        await self.logins.recall()
        app = web.Application(middlewares=[self.guards.check], client_max_size=MAX_BODY_BYTES)
        app.on_response_prepare.append(add_headers)
        app.add_routes(self.routes)
        runner = web.AppRunner(
            app,
            access_log=None,
            logger=log,
            auto_decompress=False,
            keepalive_timeout=IDLE_TIMEOUT_S,
            read_bufsize=MAX_BODY_BYTES,
            shutdown_timeout=SHUTDOWN_TIMEOUT_S,
        )
        await runner.setup()
        try:
            assert runner.server
            await self.listener.serve(runner.server)
        finally:
            await runner.cleanup()

    async def _describe_login(self, request: web.Request) -> web.Response:
        name = await self.logins.operator_of(request)
        return json_response({"name": name, "is_station": self.guards.is_station(request)})
