"""Keeps other sites' pages, open in a browser on the ship's network, away from this one."""

import re
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network

from aiohttp import web
from aiohttp.typedefs import Handler

from ..config.errors import BadInput, Refused
from ..config.ship import Site
from .messages import MAX_BODY_BYTES, Denied, too_large

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Server": "keelwatch",
}

_HOST = re.compile(r"(?:\[(?P<bracketed>[0-9a-f:.]+)\]|(?P<plain>[a-z0-9._-]+))(?::[0-9]{1,5})?")
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Real-IP")


class Guards:
    def __init__(self, site: Site) -> None:
        self._names = {_name_in(host) or host for host in (site.listen.host, *site.hosts)}
        self._stations = [ip_network(station, strict=False) for station in site.stations]

    @web.middleware
    async def check(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            self._check_host(request)
            _check_origin(request)
            _check_body(request)
            return await handler(request)
        except Denied as denied:
            return denied.response()
        except BadInput as error:
            return Denied(400, str(error)).response()
        except Refused as error:
            return Denied(409, str(error)).response()

    def is_station(self, request: web.Request) -> bool:
        """Whether it comes from this computer or a listed station, and not from anyone behind a proxy."""
        client = _address(request.remote)
        if client is None or any(header in request.headers for header in _PROXY_HEADERS):
            return False
        return client.is_loopback or any(client in station for station in self._stations)

    def _check_host(self, request: web.Request) -> None:
        """A name that is not ours may be one that another site has pointed at our address."""
        name = _name_in(request.headers.get("Host", ""))
        own = _address(request.get_extra_info("sockname", [None])[0])
        if name and own:
            named = _address(name)
            is_local = name == "localhost" or (named is not None and named.is_loopback)
            if name in self._names or named == own or (is_local and own.is_loopback):
                return
        raise Denied(
            403, "This is not a name of this computer. Use its address, or list the name in `hosts`."
        )


async def add_headers(request: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(HEADERS)
    response.headers.setdefault("Cache-Control", "no-store")


def _check_origin(request: web.Request) -> None:
    """A browser says whose page is asking. A client that says nothing is no other site's page."""
    host = request.headers["Host"].lower()
    own = {f"https://{host}", f"{request.scheme}://{host}"}  # a proxy in front may add the TLS
    is_foreign = any(origin.lower() not in own for origin in request.headers.getall("Origin", ()))
    # A link from elsewhere may open the page, but nothing behind it.
    if request.path != "/" and request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
        is_foreign = True
    if is_foreign:
        raise Denied(403, "Requests from another site's page are refused.")


def _check_body(request: web.Request) -> None:
    if (request.content_length or 0) > MAX_BODY_BYTES:
        raise too_large()
    # Another site's form can post any other type without the browser asking us first.
    if request.method == "POST" and request.content_type != "application/json":
        raise Denied(403, "Only a body of the type application/json is taken.")


def _name_in(host: str) -> str | None:
    """Without its port, which a tunnel may have changed."""
    match = _HOST.fullmatch(host.lower())
    return (match["bracketed"] or match["plain"].removesuffix(".")) if match else None


def _address(text: str | None) -> IPv4Address | IPv6Address | None:
    try:
        address = ip_address(text or "")
    except ValueError:
        return None
    return getattr(address, "ipv4_mapped", None) or address
