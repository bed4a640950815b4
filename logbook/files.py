"""The files in a logbook's folder, and how one is put in place whole or not at all."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from secrets import token_hex

DATABASE = "logbook.db"
PUBLIC_KEY = "ship.pub"
PRIVATE_KEY = "ship.key"
SIDE_FILES = ("-wal", "-shm", "-journal")
BACKUP_TABLE = "backup"
"""Marks a file as a backup, so that it takes a new `log_id` even if it is put in place by hand."""


def beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)


def start_of(path: Path) -> bytes:
    """Enough to tell what kind of file it is, or nothing if it is none."""
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.read(200)


@contextmanager
def drafted(path: Path, mode: int = 0o666) -> Iterator[Path]:
    """Gives an empty file to fill, which becomes `path` only if that goes well."""
    draft = path.with_name(f".draft-{token_hex(4)}")
    try:
        draft.touch(mode, exist_ok=False)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
    try:
        yield draft
        _sync(draft)
        move(draft, path)
    finally:
        for ending in ("", *SIDE_FILES):
            beside(draft, ending).unlink(missing_ok=True)


def move(source: Path, target: Path) -> None:
    """A rename that outlasts a power cut."""
    source.replace(target)
    _sync(target.parent)


def _sync(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
