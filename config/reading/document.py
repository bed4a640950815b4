"""Reads a TOML file table by table, so that one run reports every problem."""

import re
import tomllib
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from ..errors import BadInput
from ..text import read_text
from .lines import KeyPath, lines_of_keys
from .values import Misnamed, Reader, T, Undeclared, Wrong, closest, shown

MAX_NESTING = 20
# A search among 10,000 names is slow, and nobody reads more suggestions than this.
MAX_SUGGESTIONS = 50

_STRING_OR_COMMENT = re.compile(r""""(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*""")
_DEEP_KEY = re.compile(rf"(?:\.[\w \t-]++){{{MAX_NESTING}}}", re.ASCII)
_BARE_KEY = re.compile(r"[A-Za-z0-9_-]{1,80}")

Keys = Mapping[str, Reader[Any]]
"""The keys that a table may have, each with the reader of its value."""


class Document:
    """One TOML file, and what has been found wrong in it."""

    def __init__(self, path: Path, checks_files: bool = False) -> None:
        self.path = path
        self.checks_files = checks_files
        """Whether a certificate or password file that cannot be read is a problem."""
        self.problems: list[str] = []
        self._undeclared: dict[str, tuple[int, list[str]]] = {}
        """By message: which problem has it, and the places that make the same slip."""
        self._text = read_text(path)
        self.root = Section(self, "", _parse(path, self._text))

    @cached_property
    def _lines(self) -> dict[KeyPath, int]:
        return lines_of_keys(self._text)

    def line_of(self, keys: KeyPath) -> int | None:
        """Of a key or, if that is missing, of the nearest table that should have it."""
        found = (self._lines.get(keys[:length]) for length in range(len(keys), 0, -1))
        return next(filter(None, found), None)

    def is_repeated(self, error: Undeclared, place: str) -> bool:
        """If it is not, the next problem must be that error."""
        _, places = self._undeclared.setdefault(str(error), (len(self.problems), []))
        places.append(place)
        return len(places) > 1

    def finish(self) -> None:
        for index, (_, *others) in self._undeclared.values():
            if others:
                more = f" and {len(others) - 1} more" if len(others) > 1 else ""
                self.problems[index] += f" The same name stands in {others[0]}{more}."
        self._undeclared.clear()
        if self.problems:
            raise BadInput(*dict.fromkeys(self.problems))

    def suggest(self, word: str, among: Collection[str]) -> str | None:
        return closest(word, among) if len(self.problems) < MAX_SUGGESTIONS else None


class Section:
    """One table of a document."""

    def __init__(self, document: Document, place: str, given: Mapping[str, Any], keys: KeyPath = ()) -> None:
        self.document = document
        self.keys = keys
        """Those that lead to it from the top of the document."""
        self.place = place
        self.given = given
        self.is_sound = True

    def __contains__(self, key: str) -> bool:
        return key in self.given

    def place_of(self, key: str) -> str:
        key = key if not key or _BARE_KEY.fullmatch(key) else shown(key)
        return ".".join(part for part in (self.place, key) if part)

    def fail(self, key: str, message: str) -> None:
        """Notes a problem with one key or, if that is empty, with the whole table."""
        self.is_sound = False
        line = self.document.line_of((*self.keys, key))
        where = f"{self.document.path}: line {line}" if line else self.document.path
        self.document.problems.append(f"{where}: {self.place_of(key)}: {message}")

    def read(self, keys: Keys, tables: Collection[str] = ()) -> dict[str, Any]:
        """The values that are right. Any other is a problem, and so is a key that is not known."""
        values = {}
        for key, value in self.given.items():
            if key in keys:
                try:
                    values[key] = keys[key](value)
                except Misnamed as error:
                    self._fail_misnamed(key, error)
                except Wrong as error:
                    self.fail(key, str(error))
                except BadInput as error:
                    for problem in error.problems:
                        self.fail(key, problem)
            elif key not in tables:
                self._fail_unknown(key, [*keys, *tables])
        return values

    def require(self, **wanted: str) -> None:
        """Each keyword is a key that must be there, with words for what it should hold."""
        for key, words in wanted.items():
            if key not in self:
                self.fail(key, f"is missing. Give {words}.")

    def forbid(self, keys: Collection[str], reason: str) -> None:
        for key in self.given:
            if key in keys:
                self.fail(key, f"{reason}. Remove it.")

    def table(self, key: str) -> "Section":
        """The table under a key. One that is absent reads as empty."""
        given = self.given.get(key, {})
        if not isinstance(given, dict):
            self.fail(key, f"must be a table, but is {shown(given)}. Write it as [{self.place_of(key)}].")
            return _Unreadable(self.document, self.place_of(key), {})
        return Section(self.document, self.place_of(key), given, (*self.keys, key))

    def tables(self) -> Iterator[tuple[str, "Section"]]:
        return ((name, self.table(name)) for name in self.given)

    def path(self, value: object) -> Path:
        """Reads a path, which starts at the document's folder."""
        if not isinstance(value, str) or not value.strip() or not value.isprintable():
            raise Wrong(f"must be a path in quotes, but is {shown(value)}.")
        return self.document.path.absolute().parent / value

    def file(self, read: Callable[[Path], T]) -> Reader[T]:
        """Reads the file that a path names."""
        return lambda value: read(self.path(value))

    def _fail_misnamed(self, key: str, error: Misnamed) -> None:
        self.is_sound = False
        if not (isinstance(error, Undeclared) and self.document.is_repeated(error, self.place_of(key))):
            guess = self.document.suggest(error.word, error.among)
            self.fail(key, f"{error} " + (f"Did you mean {shown(guess)}?" if guess else error.mend))

    def _fail_unknown(self, key: str, known: list[str]) -> None:
        guess = self.document.suggest(key, known)
        mend = f"Did you mean {guess}?" if guess else f"Remove it, or use one of: {', '.join(known)}."
        self.fail(key or '""', f"is an unknown key. {mend}")


class _Unreadable(Section):
    """Stands for what should have been a table. That has been said, so it adds no more problems."""

    def fail(self, key: str, message: str) -> None:
        self.is_sound = False


def _parse(path: Path, text: str) -> dict[str, Any]:
    too_deep = BadInput(f"{path}: is nested too deeply. Use at most {MAX_NESTING} levels of tables or lists.")
    # tomllib takes quadratic time over a long dotted key.
    if _DEEP_KEY.search(_STRING_OR_COMMENT.sub("s", text)):
        raise too_deep
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise too_deep from None
    except tomllib.TOMLDecodeError as error:
        if path.suffix.lower() in (".csv", ".jsonl", ".geojson") and "at line 1," in str(error):
            raise BadInput(f"{path}: is not valid TOML. Is it the right file, in the right place?") from None
        raise BadInput(f"{path}: {_explain(str(error), text)}") from None
    except ValueError:
        raise BadInput(f"{path}: has a number with thousands of digits. Shorten it.") from None


def _explain(message: str, text: str) -> str:
    cause, _, where = message.rpartition(" (at ")
    lines = text.rstrip("\n").split("\n")
    found = re.match(r"line (\d+)", where)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip()
    if cause.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
        mend = "A key or table is given twice: remove or rename one."
    elif re.search("[“”‘’„]", line):
        mend = 'Use straight quotes ("), not those of a word processor.'
    elif re.search("[\u00a0\u200b\u3000]", line):
        mend = "Replace the no-break or wide space with a plain one."
    elif re.search(r"= *-?\d+,\d", line[:1000]):
        mend = "Write numbers with a decimal point, not a comma."
    elif "\\" in line:
        mend = "Write a backslash twice, or use / in a path."
    else:
        mend = "Write key = value on one line, with text in quotes, and true and false in lower case."
    return f"line {number}: is not valid TOML ({cause[:200]}): {shown(line)}. {mend}"
