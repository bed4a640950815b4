"""Finds the line on which each key of a TOML text stands, which tomllib does not tell."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any

KeyPath = tuple[str, ...]

_ONE_LINE_STRING = r""""(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'"""
_LONG_STRING = r'"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{3,5}' + r"|'''[\s\S]*?'{3,5}"
_TOKEN = re.compile(rf"{_LONG_STRING}|{_ONE_LINE_STRING}|#.*|[][{{}}\n]")
_KEY = rf"(?:[\w .\t-]|{_ONE_LINE_STRING})++"
_HEAD = re.compile(rf"[ \t]*(?:\[\[?(?P<table>{_KEY})\]|(?P<key>{_KEY})=)")


def lines_of_keys(text: str) -> dict[KeyPath, int]:
    """The text must be valid TOML. A key within an inline table is left to the line of that table."""
    lines: dict[KeyPath, int] = {}
    table: KeyPath = ()
    for number, start in _statements(text):
        if head := _HEAD.match(text, start):
            table = _parts(head["table"]) if head["table"] else table
            path = table + _parts(head["key"]) if head["key"] else table
            for length in range(1, len(path) + 1):
                lines.setdefault(path[:length], number)
    return lines


def _statements(text: str) -> Iterator[tuple[int, int]]:
    """The number and the offset of each line that does not begin within a string or brackets."""
    number, depth = 1, 0
    yield number, 0
    for token in _TOKEN.finditer(text):
        number += token[0].count("\n")
        depth += (token[0] in "[{") - (token[0] in "]}")
        if token[0] == "\n" and not depth:
            yield number, token.end()


def _parts(dotted_key: str) -> KeyPath:
    if not re.search("[\"']", dotted_key):
        return tuple(part.strip() for part in dotted_key.split("."))
    parts: KeyPath = ()
    nested: Any = tomllib.loads(f"{dotted_key} = 0")
    while isinstance(nested, dict):
        [(part, nested)] = nested.items()
        parts += (part,)
    return parts
