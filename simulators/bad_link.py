"""A satellite link at its worst: a TCP proxy to a port of this computer."""

import socket
import threading
import time
from contextlib import suppress
from typing import Self

from .local import LOOPBACK


class BadLink:
    def __init__(self, to_port: int, bytes_per_s: float | None = None) -> None:
        self.bytes_per_s = bytes_per_s
        """Each way."""
        self.is_down = False
        """While this is set, each new connection is closed at once."""
        self.is_stalled = False
        """While this is set, all is swallowed and nothing closed. A connection that lost bytes stays dead."""
        self.bytes_passed = 0
        self.connections = 0
        self._to_port = to_port
        self._sockets: list[socket.socket] = []
        self._server = socket.create_server((LOOPBACK, 0))
        self.port: int = self._server.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        _hang_up(self._server)
        self.cut()

    def cut(self) -> None:
        """Closes the connections that there are."""
        sockets, self._sockets = self._sockets, []
        for each in sockets:
            _hang_up(each)

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                near, _ = self._server.accept()
                self.connections += 1
                far = socket.socket()
                if self.is_down or far.connect_ex((LOOPBACK, self._to_port)):
                    near.close()
                    far.close()
                    continue
                self._sockets += [near, far]
                dead = threading.Event()
                for ends in ((near, far), (far, near)):
                    threading.Thread(target=self._pass, args=(*ends, dead), daemon=True).start()

    def _pass(self, source: socket.socket, sink: socket.socket, dead: threading.Event) -> None:
        with suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while chunk := source.recv(1024 if self.bytes_per_s else 65536):
                if self.is_stalled:
                    dead.set()
                if not dead.is_set():
                    time.sleep(len(chunk) / self.bytes_per_s if self.bytes_per_s else 0)
                    self.bytes_passed += len(chunk)
                    sink.sendall(chunk)
        if not dead.is_set():
            with suppress(OSError):
                sink.shutdown(socket.SHUT_RDWR)


def _hang_up(each: socket.socket) -> None:
    with suppress(OSError):
        each.shutdown(socket.SHUT_RDWR)
    each.close()
