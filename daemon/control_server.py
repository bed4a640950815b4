"""The daemon's end of the control socket. The kernel says who is asking."""

import asyncio
import logging
import os
import pwd
import socket
import struct
from contextlib import suppress
from pathlib import Path

import msgspec

from .control import MAX_REQUEST_BYTES, PATIENCE_S, Request, socket_path, spare_address
from .watch import Watch

MAX_CLIENTS = 64
USER_AND_GROUP = 0o660
RETRY_S = 1.0

log = logging.getLogger(__name__)


class ControlServer:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._clients = 0

    async def run(self) -> None:
        """Alarms must be acknowledged even while the logbook's folder cannot be used."""
        try:
            await self._serve_in_folder()
        except OSError as error:
            log.error("the control socket has no place in the logbook's folder: %s", error.strerror)
        address = spare_address(self._watch.ship)
        spare = await asyncio.start_unix_server(self._serve_own_group, address, limit=MAX_REQUEST_BYTES)
        try:
            while True:
                await asyncio.sleep(RETRY_S)
                with suppress(OSError):
                    await self._serve_in_folder()
        finally:
            spare.close()

    async def _serve_own_group(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        """The spare address has no file whose mode would keep others out."""
        if await asyncio.to_thread(_is_of_own_group, writer.get_extra_info("socket")):
            await self._serve(reader, writer)
        else:
            writer.close()

    async def _serve_in_folder(self) -> None:
        with socket_path(self._watch.ship) as path, socket.socket(socket.AF_UNIX) as listener:
            try:
                await asyncio.to_thread(_bind, listener, Path(path))
                server = await asyncio.start_unix_server(self._serve, sock=listener, limit=MAX_REQUEST_BYTES)
                try:
                    await asyncio.Event().wait()
                finally:
                    server.close()
            finally:
                with suppress(OSError):
                    Path(path).unlink()  # noqa: ASYNC240  (only at the stop)

    async def _serve(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._clients += 1
        try:
            if self._clients <= MAX_CLIENTS:
                async with asyncio.timeout(PATIENCE_S):
                    await self._answer(reader, writer)
        except (OSError, ValueError, RecursionError, msgspec.DecodeError):
            writer.transport.abort()
        finally:
            self._clients -= 1
            writer.close()

    async def _answer(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        request = msgspec.json.decode(await reader.readline(), type=Request)
        answer: object
        if request.command is None:
            answer = self._watch.status()
        else:
            user = await asyncio.to_thread(_user_at, writer.get_extra_info("socket"))
            answer = await self._watch.command(request.command, user)
        writer.write(msgspec.json.encode(answer) + b"\n")
        await writer.drain()


def _bind(listener: socket.socket, path: Path) -> None:
    """Nobody can connect before the socket listens, which is after its mode is set."""
    path.unlink(missing_ok=True)
    listener.bind(str(path))
    path.chmod(USER_AND_GROUP)


def _ids_at(connection: socket.socket) -> tuple[int, int]:
    credentials = struct.Struct("iII")
    _, uid, gid = credentials.unpack(
        connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, credentials.size)
    )
    return uid, gid


def _is_of_own_group(connection: socket.socket) -> bool:
    uid, gid = _ids_at(connection)
    return uid in (0, os.geteuid()) or os.getegid() in os.getgrouplist(_user_at(connection), gid)


def _user_at(connection: socket.socket) -> str:
    uid, _ = _ids_at(connection)
    try:
        return pwd.getpwuid(uid).pw_name
    except KeyError:
        return f"uid {uid}"
