"""Accepts connections, and bounds them so that browsers can never use up the daemon's descriptors."""

import asyncio
import logging
import socket
import ssl
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from ipaddress import ip_address

from aiohttp import web

from ..config.errors import BadInput
from ..config.ship import Site
from ..config.text import read_bytes
from ..config.wiring import Address

MAX_CONNECTIONS = 200
RETRY_S = 2.0
ACCEPT_GAP_S = 0.001
HANDSHAKE_TIMEOUT_S = 10.0
UNREAD_TIMEOUT_S = 10
"""The kernel drops a client that takes nothing of what it is sent for this long."""

log = logging.getLogger(__name__)


def tls_context(site: Site) -> ssl.SSLContext | None:
    if site.cert_file is None:
        return None
    for path in filter(None, (site.cert_file, site.key_file)):
        read_bytes(path)  # names the file that cannot be read, which `ssl` does not
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    try:
        context.load_cert_chain(site.cert_file, site.key_file, password="")  # never prompts
    except OSError:
        raise BadInput(
            f"{site.cert_file}: cannot be used with the key in {site.key_file or site.cert_file}. "
            "Give a PEM certificate as cert_file, and its own PEM key, with no passphrase, as key_file."
        ) from None
    return context


class Listener:
    def __init__(self, site: Site, title: str) -> None:
        self._address = site.listen
        self._title = title
        self._tls = tls_context(site)
        self._clients: dict[socket.socket, str] = {}
        """Each connection's address, oldest first."""
        self._spared: set[int] = set()

    async def serve(self, protocol: Callable[[], asyncio.Protocol]) -> None:
        loop = asyncio.get_running_loop()
        with await self._listen() as listening:
            async with asyncio.TaskGroup() as handshakes:
                while True:
                    try:
                        connection, (client, *_) = await loop.sock_accept(listening)
                    except OSError:  # the client has gone already, or no descriptor is free
                        await asyncio.sleep(0.1)
                        continue
                    self._make_room()
                    self._clients[connection] = client
                    handshakes.create_task(self._greet(connection, protocol))
                    await asyncio.sleep(ACCEPT_GAP_S)  # the links get their turn in a rush of clients

    @contextmanager
    def sparing(self, request: web.Request) -> Iterator[None]:
        """Keeps this request's connection from being dropped to make room."""
        descriptor = request.get_extra_info("socket").fileno()
        self._spared.add(descriptor)
        try:
            yield
        finally:
            self._spared.discard(descriptor)

    async def _listen(self) -> socket.socket:
        has_failed = False
        while True:
            try:
                listening = await _bound(self._address)
            except OSError as error:
                if not has_failed:
                    log.warning(
                        "%s cannot listen on %s, and keeps trying: %s", self._title, self._address, error
                    )
                has_failed = True
                await asyncio.sleep(RETRY_S)
            else:
                log.info("%s is at %s://%s/", self._title, "https" if self._tls else "http", self._address)
                return listening

    def _make_room(self) -> None:
        """Drops the oldest connection of whoever has most. Refusing the newest could shut out an `ack`."""
        self._clients = {each: client for each, client in self._clients.items() if each.fileno() >= 0}
        if len(self._clients) >= MAX_CONNECTIONS:
            droppable = {c: client for c, client in self._clients.items() if c.fileno() not in self._spared}
            counts = Counter(droppable.values())
            oldest = max(droppable, key=lambda connection: counts[droppable[connection]])
            del self._clients[oldest]
            with suppress(OSError):
                oldest.shutdown(socket.SHUT_RDWR)

    async def _greet(self, connection: socket.socket, protocol: Callable[[], asyncio.Protocol]) -> None:
        timeout_s = HANDSHAKE_TIMEOUT_S if self._tls else None
        try:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_USER_TIMEOUT, UNREAD_TIMEOUT_S * 1000)
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            await asyncio.get_running_loop().connect_accepted_socket(
                protocol, connection, ssl=self._tls, ssl_handshake_timeout=timeout_s
            )
        except OSError:
            connection.close()


async def _bound(address: Address) -> socket.socket:
    """At once if it can be, so that the page is there as soon as the daemon is. A name needs DNS."""
    try:
        ip_address(address.host)
    except ValueError:
        return await asyncio.to_thread(_bind, address)
    return _bind(address)


def _bind(address: Address) -> socket.socket:
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    listening = socket.create_server(address, family=family, dualstack_ipv6=address.host == "::")
    listening.setblocking(False)
    return listening
