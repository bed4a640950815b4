"""The daemon's end of the control socket. The kernel says who is asking."""

import asyncio
import pwd
import socket
import struct
from contextlib import suppress
from pathlib import Path

import msgspec

from .control import MAX_REQUEST_BYTES, PATIENCE_S, Request, socket_path
from .watch import Watch

MAX_CLIENTS = 64
USER_AND_GROUP = 0o660


class ControlServer:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._clients = 0

    async def run(self) -> None:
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


def _user_at(connection: socket.socket) -> str:
    credentials = struct.Struct("iII")
    _, uid, _ = credentials.unpack(
        connection.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, credentials.size)
    )
    try:
        return pwd.getpwuid(uid).pw_name
    except KeyError:
        return f"uid {uid}"
