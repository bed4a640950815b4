"""Asks the running daemon through its Unix socket: one line of JSON each way."""

import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from hashlib import sha256
from typing import TYPE_CHECKING, Any

import msgspec

from ..config.errors import BadInput, Refused
from ..config.ship import Ship
from .lock import daemon_is_running

if TYPE_CHECKING:
    from ..alarms.engine.commands import Verdict

SOCKET_NAME = "control.sock"
MAX_REQUEST_BYTES = 256_000
PATIENCE_S = 20.0


class Request(msgspec.Struct):
    command: str | None = None
    """With none, the status is asked for."""


@contextmanager
def socket_path(ship: Ship) -> Iterator[str]:
    """Goes by way of the open folder, as a socket's own path may have 107 bytes at most."""
    directory = os.open(ship.logbook_directory, os.O_PATH | os.O_DIRECTORY)
    try:
        yield f"/proc/self/fd/{directory}/{SOCKET_NAME}"
    finally:
        os.close(directory)


def spare_address(ship: Ship) -> str:
    """In no folder, for while the logbook's cannot hold the socket."""
    return f"\0keelwatch-{sha256(os.fsencode(ship.path.resolve())).hexdigest()[:32]}"


def ask_status(ship: Ship) -> dict[str, Any]:
    return msgspec.json.decode(_ask(ship, Request()), type=dict[str, Any])


def give_command(ship: Ship, text: str) -> "Verdict":
    from ..alarms.engine.commands import Verdict

    # Far past what the daemon accepts, so a longer command is still refused there, and recorded.
    text = text[: MAX_REQUEST_BYTES // 8].encode(errors="replace").decode()
    return msgspec.json.decode(_ask(ship, Request(text)), type=Verdict)


def _connect(connection: socket.socket, ship: Ship) -> None:
    try:
        with socket_path(ship) as path:
            connection.connect(path)
    except OSError:
        with suppress(OSError):
            if daemon_is_running(ship):
                return connection.connect(spare_address(ship))
        raise


def _ask(ship: Ship, request: Request) -> bytes:
    try:
        with socket.socket(socket.AF_UNIX) as connection:
            connection.settimeout(PATIENCE_S)
            _connect(connection, ship)
            connection.sendall(msgspec.json.encode(request) + b"\n")
            with connection.makefile("rb") as stream:
                answer = stream.readline()
    except PermissionError:
        raise BadInput(
            f"{ship.logbook_directory / SOCKET_NAME}: only the daemon's user and group may open it. "
            "Join that group, and log in again."
        ) from None
    except (TimeoutError, BlockingIOError):
        raise Refused(f"{ship.path}: keelwatch does not answer. See its log, and restart it.") from None
    except OSError:
        answer = b""
    if not answer.endswith(b"\n"):
        raise Refused(
            f"{ship.path}: keelwatch is not running. Start it with `keelwatch run`, or its service."
        )
    return answer
