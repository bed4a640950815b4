"""Starts the daemon from its ship file."""

import os
import pickle
import signal
import sys
import traceback
from pathlib import Path
from typing import NoReturn

from ..config.errors import BadInput, Refused
from ..config.ship import Ship


def launch(ship_file: Path) -> None:
    """Returns after a clean stop."""
    # Until the service takes the signal over, no link has been touched and there is nothing to undo.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    ship = _load_apart(ship_file)
    from .service import run_daemon

    run_daemon(ship)


def _load_apart(ship_file: Path) -> Ship:
    """In a child process, so that the 20 MiB that checking a ship's zones takes are given back."""
    reading_end, writing_end = os.pipe()
    child = os.fork()
    if child == 0:
        os.close(reading_end)
        _load_into(writing_end, ship_file)
    os.close(writing_end)
    with os.fdopen(reading_end, "rb") as pipe:
        answer = pipe.read()
    if os.waitpid(child, 0)[1] != 0:
        raise Refused(f"{ship_file}: could not be loaded. `keelwatch check` may say why.")
    loaded = pickle.loads(answer)
    if not isinstance(loaded, Ship):
        raise BadInput(*loaded)
    return loaded


def _load_into(descriptor: int, ship_file: Path) -> NoReturn:
    status = 1
    try:
        from ..config.load import load_ship

        with os.fdopen(descriptor, "wb") as pipe:
            try:
                pickle.dump(load_ship(ship_file), pipe)
            except BadInput as error:
                pickle.dump(error.problems, pipe)
        status = 0
    except Exception:
        traceback.print_exc()
    finally:
        os._exit(status)
