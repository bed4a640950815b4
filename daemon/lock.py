"""One daemon for each logbook.

The lock is on the logbook's folder itself, so it needs no space on a full disk, and a kill releases it.
"""

import fcntl
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..config.errors import BadInput, Refused
from ..config.ship import Ship

# Whoever only asks whether a daemon runs holds the lock for a moment too.
ATTEMPTS = 5
RETRY_S = 0.02


@contextmanager
def hold_lock(ship: Ship) -> Iterator[None]:
    directory = ship.logbook_directory
    try:
        directory.mkdir(mode=0o750, parents=True, exist_ok=True)
        descriptor = os.open(directory, os.O_RDONLY | os.O_DIRECTORY)
    except OSError as error:
        raise BadInput(
            f"{ship.path}: logbook.directory: {directory} cannot be used: {error.strerror}. "
            "Name a folder in which this user may write."
        ) from None
    try:
        for _ in range(ATTEMPTS):
            if _try_lock(descriptor, fcntl.LOCK_EX):
                break
            time.sleep(RETRY_S)
        else:
            raise Refused(f"{ship.path}: keelwatch is already running on {directory}. Stop it first.")
        yield
    finally:
        os.close(descriptor)


def daemon_is_running(ship: Ship) -> bool:
    try:
        descriptor = os.open(ship.logbook_directory, os.O_RDONLY | os.O_DIRECTORY)
    except (FileNotFoundError, NotADirectoryError):
        return False
    try:
        return not _try_lock(descriptor, fcntl.LOCK_SH)
    finally:
        os.close(descriptor)


def _try_lock(descriptor: int, kind: int) -> bool:
    try:
        fcntl.flock(descriptor, kind | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
