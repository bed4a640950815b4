"""UDP sockets, for sentences that come and go by unicast, broadcast or multicast."""

import asyncio
import socket
from ipaddress import ip_address
from typing import Any

from ...config.wiring import Address
from ..stream import StreamError

_MAX_DATAGRAM_BYTES = 65535


class Datagrams:
    """Every failure is a StreamError, as on the other links."""

    def __init__(self, address: Address, family: socket.AddressFamily, target: tuple[Any, ...]) -> None:
        self._address = address
        self._target = target
        self._socket = socket.socket(family, socket.SOCK_DGRAM)
        self._socket.setblocking(False)

    async def receive(self, timeout_s: float | None = None) -> tuple[bytes, str]:
        """A datagram and its sender's IP address, or nothing if `timeout_s` passes first."""
        await asyncio.sleep(0)  # a socket that is never empty would otherwise hold the event loop
        try:
            async with asyncio.timeout(timeout_s):
                data, sender = await asyncio.get_running_loop().sock_recvfrom(
                    self._socket, _MAX_DATAGRAM_BYTES
                )
        except TimeoutError:
            return b"", ""
        except OSError as error:
            raise StreamError.of(self._address, error) from None
        return data, sender[0]

    async def read(self, timeout_s: float | None = None) -> bytes:
        return (await self.receive(timeout_s))[0]

    def write(self, data: bytes) -> None:
        try:
            self._socket.sendto(data, self._target)
        except OSError as error:
            raise StreamError.of(self._address, error) from None

    def close(self) -> None:
        self._socket.close()

    def _listen(self) -> None:
        group = ip_address(self._target[0])
        if group.is_multicast:
            # Other programs on this computer may listen to the same group.
            self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            join = (socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP)
            if group.version == 6:
                join = (socket.IPPROTO_IPV6, socket.IPV6_JOIN_GROUP)
            self._socket.setsockopt(*join, group.packed + bytes(4))  # on the interface that routing picks
        self._socket.bind(self._target)

    @classmethod
    async def open(cls, address: Address, *, listen: bool) -> "Datagrams":
        """Either listens at the address, or sends to it."""
        datagrams = None
        try:
            found = await asyncio.get_running_loop().getaddrinfo(*address, type=socket.SOCK_DGRAM)
            family, _, _, _, target = min(found, key=lambda entry: entry[0])  # IPv4, if the name has both
            datagrams = cls(address, family, target)
            if listen:
                datagrams._listen()
            else:
                datagrams._socket.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        except UnicodeError:
            raise StreamError.of(address, socket.gaierror()) from None
        except OSError as error:
            if datagrams:
                datagrams.close()
            raise StreamError.of(address, error) from None
        return datagrams
