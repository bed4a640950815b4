"""One daemon for each logbook.

The lock is on the logbook's folder itself, so it needs no space on a full disk, and a kill releases it.
While that folder cannot be used, the ship file stands in for it.
"""

import errno
import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..config.errors import BadInput, Refused
from ..config.ship import Ship

# Whoever only asks whether a daemon runs holds the lock for a moment too.
ATTEMPTS = 5
RETRY_S = 0.02


class Lock:
    def __init__(self, ship: Ship) -> None:
        self._directory = ship.logbook_directory
        self._held: list[int] = []

    def claim_folder(self) -> None:
        """Makes and locks it, unless that is done. Raises BlockingIOError if another daemon has it."""
        self._directory.mkdir(mode=0o750, parents=True, exist_ok=True)
        self.take(self._directory)

    def take(self, path: Path) -> None:
        if any(os.path.samestat(os.fstat(held), path.stat()) for held in self._held):
            return
        descriptor = os.open(path, os.O_RDONLY)
        for _ in range(ATTEMPTS):
            if _try_lock(descriptor, fcntl.LOCK_EX):
                self._held.append(descriptor)
                return
            time.sleep(RETRY_S)
        os.close(descriptor)
        raise BlockingIOError(errno.EAGAIN, "another keelwatch has the folder")

    def release(self) -> None:
        while self._held:
            os.close(self._held.pop())


@contextmanager
def hold_lock(ship: Ship, needs_folder: bool = True) -> Iterator[Lock]:
    lock, directory = Lock(ship), ship.logbook_directory
    try:
        try:
            lock.claim_folder()
        except OSError as error:
            if needs_folder or isinstance(error, BlockingIOError):
                raise
            lock.take(ship.path)
    except BlockingIOError:
        raise Refused(f"{ship.path}: keelwatch is already running on {directory}. Stop it first.") from None
    except OSError as error:
        raise BadInput(
            f"{ship.path}: logbook.directory: {directory} cannot be used: {error.strerror}. "
            "Name a folder in which this user may write."
        ) from None
    try:
        yield lock
    finally:
        lock.release()


def daemon_is_running(ship: Ship) -> bool:
    return is_locked(ship.path) or is_locked(ship.logbook_directory)


def is_locked(path: Path) -> bool:
    with suppress(FileNotFoundError, NotADirectoryError):
        descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
        try:
            return not _try_lock(descriptor, fcntl.LOCK_SH)
        finally:
            os.close(descriptor)
    return False


def _try_lock(descriptor: int, kind: int) -> bool:
    try:
        fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
