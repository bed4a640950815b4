"""Reads the lines of an export, which mail or an editor may have saved again in another way.

A line counts as mended only if it then matches its hash, so no guess at an encoding can hide an edit.
"""

import json
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..config.errors import BadInput
from ..config.text import encoding_of
from .chain import hash_of
from .files import start_of

MAX_LINE_CHARACTERS = 32_000_000
GARBLED = (
    "cannot be checked: the file seems to have been saved again in another encoding, which lost some of its "
    "letters. Ask for the file as keelwatch wrote it, and trust none of this one"
)

_CODE_PAGES = (
    *("cp1252", "latin-1", "cp932", "gbk", "cp949", "cp950", "cp1250", "cp1251", "cp1253", "cp1254"),
    *("cp1257", "cp437", "cp850", "mac-roman"),
)
_NOT_UTF_8 = re.compile("[\udc80-\udcff]")


class Garbled(dict[str, Any]):
    """A line that does not match its hash, and shows the marks of lost letters."""


class Lines:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._ways: dict[str, None] = {}

    def __iter__(self) -> Iterator[dict[str, Any]]:
        """A line that is no JSON object counts as an empty one."""
        encoding = encoding_of(start_of(self._path))
        if encoding != "utf-8":
            self._ways[f"in another encoding ({encoding.upper()})"] = None
        errors = "surrogateescape" if encoding == "utf-8" else "replace"
        with self._path.open(encoding=encoding, errors=errors, newline="") as file:
            while line := file.readline(MAX_LINE_CHARACTERS):
                if len(line) == MAX_LINE_CHARACTERS:
                    raise BadInput(
                        f"{self._path}: has a line of over {MAX_LINE_CHARACTERS:,} characters. "
                        "Is it the right file?"
                    )
                if line.endswith(("\r", "\r\n")):
                    self._ways["with other line ends"] = None
                if line := line.lstrip("\ufeff").strip():
                    yield self._object_of(line)

    def notes(self) -> list[str]:
        """Once the lines have been read."""
        ways = " and ".join(self._ways)
        return [f"The file was saved again {ways}. That changed no record."] if ways else []

    def _object_of(self, line: str) -> dict[str, Any]:
        found = _parsed(line)
        if (line.isascii() and "?" not in line) or _matches_hash(found):
            return found
        if _matches_hash(composed := _parsed(unicodedata.normalize("NFC", line))):
            self._ways["in another encoding (with accents apart from their letters)"] = None
            return composed
        is_legacy = bool(_NOT_UTF_8.search(line))
        for code_page in _CODE_PAGES:
            with suppress(UnicodeError):
                # Either it was written in the code page, or it was read as that and written as Unicode.
                text = (
                    line.encode(errors="surrogateescape").decode(code_page)
                    if is_legacy
                    else line.encode(code_page).decode()
                )
                if _matches_hash(mended := _parsed(text.lstrip("\ufeff"))):
                    self._ways["in another encoding (by way of a legacy code page)"] = None
                    return mended
        # A code page puts a question mark for each letter that it lacks.
        has_lost_letters = is_legacy or "\ufffd" in line or line.isascii()
        return Garbled(_parsed(_NOT_UTF_8.sub("\ufffd", line))) if has_lost_letters else found


def _matches_hash(line: dict[str, Any]) -> bool:
    fields = line.get("outside", line)
    try:
        return isinstance(fields, dict) and fields.get("hash") == hash_of(fields)
    except (ValueError, RecursionError):
        return False


def _without_twins(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Of two values for one key, a person would read the first and the hash would cover the last."""
    fields = dict(pairs)
    if len(fields) < len(pairs):
        raise ValueError("a key is repeated")
    return fields


_decode = json.JSONDecoder(object_pairs_hook=_without_twins, parse_constant=str).decode


def _parsed(line: str) -> dict[str, Any]:
    try:
        value = _decode(line)
    except (ValueError, RecursionError):
        return {}
    return value if isinstance(value, dict) else {}
