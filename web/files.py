"""Serves a folder's pages, scripts and styles from memory, so that no request waits for the disk."""

import re
import zlib
from pathlib import Path

from aiohttp import web
from aiohttp.typedefs import Handler

_TYPES = {
    ".css": "text/css",
    ".html": "text/html",
    ".js": "text/javascript",
    ".json": "application/json",
    ".svg": "image/svg+xml",
}


def file_routes(folder: Path, prefix: str) -> list[web.RouteDef]:
    """A route for each file that is there now. No path from a request ever reaches the disk."""
    routes = []
    for path in sorted(folder.rglob("*")):
        if path.suffix in _TYPES:
            name = path.relative_to(folder).as_posix()
            handler = _sender(_content_of(path), _TYPES[path.suffix])
            routes.append(web.get(prefix if name == "index.html" else prefix + name, handler))
    return routes


def _content_of(path: Path) -> bytes:
    """A style sheet gets those that it imports put into it, as the first paint waits for them all."""
    content = path.read_bytes()
    if path.suffix != ".css":
        return content
    return re.sub(
        rb'@import "([\w-]+\.css)";', lambda to: path.with_name(to[1].decode()).read_bytes(), content
    )


def _sender(content: bytes, content_type: str) -> Handler:
    headers = {"ETag": f'"{zlib.crc32(content):08x}"', "Cache-Control": "no-cache"}

    async def send(request: web.Request) -> web.Response:
        if request.headers.get("If-None-Match") == headers["ETag"]:
            return web.Response(status=304, headers=headers)
        return web.Response(body=content, content_type=content_type, charset="utf-8", headers=headers)

    return send
