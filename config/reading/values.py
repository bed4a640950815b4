"""Readers of single values. Each gives the value as the model wants it, or raises `Wrong`."""

import json
import re
from collections.abc import Callable, Collection
from contextlib import suppress
from datetime import date, datetime
from difflib import get_close_matches
from math import inf, isfinite
from typing import TypeVar

T = TypeVar("T")
Reader = Callable[[object], T]

MAX_TEXT_LENGTH = 2000
MAX_SHOWN_LENGTH = 80
MAX_FIGURE = 1e39  # past a float32, and far from where products overflow
DAY_S = 86400

_LOGIN_IN_URL = re.compile(r"://\S*@")


class Wrong(Exception):
    """Says what is wrong with a value and how to mend it, in words that follow its key."""


class Misnamed(Wrong):
    """A word is not among those allowed. `mend` is for when none of them is like it."""

    def __init__(self, message: str, word: str, among: Collection[str], mend: str) -> None:
        super().__init__(message)
        self.word, self.among, self.mend = word, among, mend


class Undeclared(Misnamed):
    """It names what the file does not declare. That is one slip, however many keys have the name."""


def shown(value: object) -> str:
    """A value as the file has it: short, with no password, and with nothing that a terminal would obey."""
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else f"a list of {len(value)}"
    if isinstance(value, str):
        value = _LOGIN_IN_URL.sub("://...@", value[:MAX_TEXT_LENGTH])
        short = value if len(value) <= MAX_SHOWN_LENGTH else value[:MAX_SHOWN_LENGTH] + "..."
        return json.dumps(short, ensure_ascii=not short.isprintable())
    if isinstance(value, int) and abs(value) > MAX_FIGURE:
        return "a number of over 39 digits"
    return str(value).lower()


def closest(word: str, among: Collection[str]) -> str | None:
    """The likeliest meaning of a misspelt word, or of one that lacks its unit."""
    word = word[:MAX_SHOWN_LENGTH].strip().lower()
    by_lower_case = {other.lower(): other for other in among}
    guesses = get_close_matches(word, by_lower_case, n=1, cutoff=0.7)
    guesses += [other for other in by_lower_case if other.startswith(f"{word}_")]
    return by_lower_case[guesses[0]] if guesses else None


def text(value: object) -> str:
    if not isinstance(value, str):
        raise Wrong(f"must be text, but is {shown(value)}. Put it in quotes.")
    if not value.strip():
        raise Wrong("is empty. Fill it in.")
    if len(value) > MAX_TEXT_LENGTH:
        raise Wrong(f"is over the limit of {MAX_TEXT_LENGTH} characters. Shorten it.")
    return value


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise Wrong(f"is {shown(value)}. Write true or false, with no quotes.")
    return value


def figure(value: object) -> float:
    """Any finite number, also a negative one."""
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise Wrong(f"must be a number, but is {shown(value)}. Write digits, with no quotes and no unit.")
    if abs(value) > MAX_FIGURE or not isfinite(value):
        raise Wrong(f"is {shown(value)}. Give a finite number of ordinary size.")
    return float(value)


def amount(most: float = inf, why: str = "", *, least: float = 0.0, zero: bool = True) -> Reader[float]:
    """A number that cannot be negative. `why` follows the value of one that is over `most`."""

    def read(value: object) -> float:
        number = figure(value)
        if number < least or (number == 0 and not zero):
            mend = f"{least:g} or more" if zero or least else "a number above 0"
            raise Wrong(
                f"is {shown(value)}, which is {'negative' if number < 0 else 'too low'}. Give {mend}."
            )
        if number > most:
            raise Wrong(f"is {shown(value)}, which is {why or 'too high'}. Give {most:g} or less.")
        return number

    return read


def positive(most: float = inf, why: str = "") -> Reader[float]:
    return amount(most, why, zero=False)


def whole(least: int, most: int, why: str = "") -> Reader[int]:
    def read(value: object) -> int:
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        if not is_number or not least <= figure(value) <= most or figure(value) % 1:
            cause = f", which is {why}" if why and is_number and figure(value) > most else ""
            raise Wrong(f"is {shown(value)}{cause}. Give a whole number from {least} to {most}.")
        return int(figure(value))

    return read


def one_of(*choices: str) -> Reader[str]:
    def read(value: object) -> str:
        if isinstance(value, str) and value in choices:
            return value
        listed = ", ".join(map(shown, choices))
        raise Misnamed(
            f"is {shown(value)}, not one of {listed}.", shown(value).strip('"'), choices, "Choose one."
        )

    return read


def list_of(read_item: Reader[T]) -> Reader[tuple[T, ...]]:
    def read(value: object) -> tuple[T, ...]:
        if not isinstance(value, list):
            raise Wrong(f"must be a list, but is {shown(value)}. Put it in square brackets.")
        return tuple(map(read_item, value))

    return read


def pair(value: object) -> tuple[float, float]:
    if not isinstance(value, list) or len(value) != 2:
        raise Wrong(f"must be two numbers, but is {shown(value)}. Write it as [LO, HI].")
    return figure(value[0]), figure(value[1])


def day(value: object) -> date:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    if isinstance(value, str):
        with suppress(ValueError):
            return date.fromisoformat(value)
    raise Wrong(f"must be a date, but is {shown(value)}. Write year, month and day, as in 2025-03-31.")


seconds = amount(7 * DAY_S, "more than a week")
hours = positive(24 * 30, "more than a month")
metres_along = amount(1000, "longer than any ship, in metres")
