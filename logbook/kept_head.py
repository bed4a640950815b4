"""A copy of the head in a file of its own. It shows when the database has been set back as a whole.

That is what deleting the write-ahead log after a kill does, or putting back an earlier logbook.db.
"""

import os
from contextlib import suppress
from pathlib import Path

import msgspec

from .chain import Head
from .keys import Keys

# Within one sector, and always the same, so that it is rewritten in place even on a full disk.
_BYTES = 256


def path_of_head(database: Path) -> Path:
    return database.with_suffix(".head")


def keep_head(database: Path, head: Head, flush: bool) -> None:
    """Call it after the commit, so that the copy is never ahead. A failure here stops no recording."""
    with suppress(OSError):
        descriptor = os.open(path_of_head(database), os.O_WRONLY | os.O_CREAT, 0o666)
        try:
            os.write(descriptor, msgspec.json.encode(head).ljust(_BYTES - 1) + b"\n")
            if flush:
                os.fsync(descriptor)
        finally:
            os.close(descriptor)


def kept_head(database: Path, keys: Keys) -> Head | None:
    """Read it before the database, which a running daemon can then only have added to."""
    try:
        with path_of_head(database).open("rb") as file:
            head = msgspec.json.decode(file.read(_BYTES), type=Head)
    except (OSError, ValueError, msgspec.DecodeError):
        return None
    return head if head.is_signed_by(keys) else None
