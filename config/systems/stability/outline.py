"""What the ship file needs of the model: its names, and a digest. The stability computer reads the rest."""

from collections.abc import Iterator
from contextlib import suppress
from hashlib import file_digest, sha256
from pathlib import Path
from typing import Any

from msgspec import Struct

from ...errors import BadInput
from ...reading.document import Document

MAX_DIGESTED_BYTES = 200_000_000


class Outline(Struct, frozen=True, kw_only=True):
    model_digest: str = ""
    compartments: tuple[str, ...] = ()
    doors: dict[str, tuple[str, ...]] = {}
    """Each with the compartments that it joins. One in the shell joins none."""
    unread: str = ""
    """Why the model cannot be read at all."""


def outline_of(model: Path) -> Outline:
    try:
        given = Document(model).root.given
    except BadInput as error:
        return Outline(unread=error.problems[0])
    digest = sha256(repr(given).encode(errors="replace"))
    for name in sorted(set(_texts(given))):
        digest.update(digest_of(model.parent / name.partition("#")[0]).encode())
    doors = {
        name: tuple(_texts(each.get("joins")))
        for name, each in _tables(given.get("openings")).items()
        if each.get("kind") in ("door", "weathertight", "escape")
    }
    compartments = tuple(_tables(given.get("compartments")))
    return Outline(model_digest=digest.hexdigest()[:16], compartments=compartments, doors=doors)


def digest_of(path: Path) -> str:
    """It is empty for what is no file."""
    with suppress(OSError, ValueError):
        if path.is_file() and path.stat().st_size <= MAX_DIGESTED_BYTES:
            with path.open("rb") as file:
                return file_digest(file, "sha256").hexdigest()[:16]
    return ""


def _tables(given: object) -> dict[str, dict[str, Any]]:
    entries = given.items() if isinstance(given, dict) else ()
    return {name: each for name, each in entries if isinstance(each, dict)}


def _texts(given: object) -> Iterator[str]:
    """Any of them may name a file that is part of the model."""
    if isinstance(given, str):
        yield given
    elif isinstance(given, dict | list):
        for each in given.values() if isinstance(given, dict) else given:
            yield from _texts(each)
