import asyncio
from contextlib import AsyncExitStack, suppress
from types import SimpleNamespace

import aiohttp
import pytest
from aiohttp import web

from keelwatch.config.ship import Site
from keelwatch.config.wiring import Address
from keelwatch.tests.support import PATIENCE_S, free_port
from keelwatch.web.messages import json_response, read_json
from keelwatch.web.operators import Operators
from keelwatch.web.server import Server


@pytest.fixture
async def serve(tmp_path):
    """serve(extend, **site_keys) runs a real server with a page, POST /echo and GET /private."""
    (tmp_path / "page").mkdir()
    (tmp_path / "page" / "index.html").write_text("<p>The page</p>")

    async def serve(extend=lambda server: [], port=None, **keys):
        address = Address("127.0.0.1", port or free_port())
        operators = Operators(tmp_path)
        server = Server(Site(listen=address, **keys), "The page", tmp_path / "page", operators)

        async def echo(request):
            return json_response(await read_json(request, dict))

        async def private(request):
            return json_response(await server.logins.require(request))

        server.routes += [web.post("/echo", echo), web.get("/private", private), *extend(server)]
        stack.push_async_callback(_cancel, asyncio.create_task(server.run()))
        url = f"{'https' if 'cert_file' in keys else 'http'}://{address}"
        client = aiohttp.ClientSession(
            url, cookie_jar=aiohttp.CookieJar(unsafe=True), connector=aiohttp.TCPConnector(limit=0)
        )
        site = SimpleNamespace(server=server, address=address, url=url, operators=operators)
        site.client = await stack.enter_async_context(client)
        site.until_listening = lambda: _until_listening(address)
        if port is None:
            await site.until_listening()
        return site

    async with AsyncExitStack() as stack:
        yield serve


async def _cancel(task):
    task.cancel()
    with suppress(asyncio.CancelledError):
        await task


async def _until_listening(address):
    async with asyncio.timeout(PATIENCE_S):
        while True:
            with suppress(OSError):
                _, writer = await asyncio.open_connection(*address)
                return writer.close()
            await asyncio.sleep(0.01)
