"""How a system declares an operator command: its words, and what it does."""

import re
from collections.abc import Callable, Mapping
from typing import Any, Generic, TypeVar

from msgspec import Struct

from ...config.errors import Refused
from ...config.ship import Ship
from ..phrases import Facts

# More than any ship carries or pumps, and all the parts that a million has.
MAX_QUANTITY = 1e6

_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]+)?")
M = TypeVar("M")


class Quantity(Struct, frozen=True, tag="quantity"):
    key: str
    shown: str
    """In the usage, such as M3."""
    label: str
    signed: bool = False
    """It may be 0 or negative."""
    like_last: bool = False
    """The panel asks again about a figure that is far from the status field of the same key."""

    def read(self, word: str) -> float:
        if len(word) <= 40 and _NUMBER.fullmatch(word):
            number = float(word)
            if abs(number) <= MAX_QUANTITY and (self.signed or number > 0):
                return number
        raise Refused(
            f"{word[:40]!r} is not a number {'' if self.signed else 'above 0 and '}up to {MAX_QUANTITY:.0f}. "
            "Write it like 1200 or 2.5, with no comma."
        )


class Choice(Struct, frozen=True, tag="choice"):
    key: str
    options: tuple[str, ...]
    label: str = ""
    meanings: dict[str, str] = {}
    """What the panel says of an option as it asks to go ahead."""


class Flag(Struct, frozen=True, tag="flag"):
    """A word that may be left out. Flags come last, in any order."""

    key: str
    label: str


class Text(Struct, frozen=True, tag="text"):
    """In the last place, it takes all the rest as it was typed, unless it is `one_word`."""

    key: str
    label: str
    shown: str = "TEXT"
    one_word: bool = False


Word = str | Quantity | Choice | Flag | Text


class Order(Struct, Generic[M], frozen=True, kw_only=True):
    """VERB NAME WORD... Orders may share a verb, if their words tell them apart."""

    verb: str
    words: tuple[Word, ...] = ()
    act: Callable[[M, Facts], None]
    """Gets what was said, by key, and may add to it for the record. It raises `Refused` to refuse."""
    title: str
    """For its button."""
    about: str = ""
    """What the panel says as it asks to go ahead. With this empty and no word to give, it just goes."""
    named: bool = True
    """False for one that is said with no NAME, and goes to all of the system's monitors."""
    name_key: str | None = None
    """Under which the record also gives the monitor's name."""
    offered: Callable[[Any], bool] = lambda entry: True
    """Given the monitor's entry in the ship file: whether the panel has a button for it."""
    when: Mapping[str, object] = {}
    """The button shows only while the monitor's status has these values."""
    unless: Mapping[str, object] = {}
    """And not while it has one of these."""
    needs_login: bool = True
    """False for what can only make things safer."""
    reader: str = ""
    """For VERB FILE: the function, as "module:NAME", that gives the JSON to send in place of the path."""
    seldom: bool = False
    """Its button is on the Commands page alone, and not on the monitor's card."""
    plausible: Callable[[Ship], Mapping[str, tuple[float, float]]] = lambda ship: {}
    """By the key of a quantity: the least and the most that the panel takes without asking again."""

    def usage(self, noun: str) -> str:
        name = [(self.name_key or noun).upper().replace(" ", "_")] if self.named else []
        return " ".join([self.verb, *name, *map(_shown, self.words)])

    def fits(self, said: list[str]) -> bool:
        needed = [word for word in self.words if not isinstance(word, Flag)]
        flags = {word.key for word in self.words if isinstance(word, Flag)}
        rest = [each.lower() for each in said[len(needed) :]]
        takes_the_rest = bool(needed) and isinstance(needed[-1], Text) and not needed[-1].one_word
        return (
            len(said) >= len(needed)
            and all(map(_allows, needed, said))
            and (takes_the_rest or (flags.issuperset(rest) and len(set(rest)) == len(rest)))
        )

    def read(self, text: str) -> Facts:
        """`text` is what follows the name, and fits."""
        given: Facts = {}
        said = text.split()
        for index, word in enumerate(self.words):
            if isinstance(word, Flag):
                given[word.key] = word.key in text.lower().split()
            elif isinstance(word, Quantity):
                given[word.key] = word.read(said[index].lower())
            elif isinstance(word, Choice):
                given[word.key] = next(each for each in word.options if each.lower() == said[index].lower())
            elif isinstance(word, Text):
                given[word.key] = text.split(maxsplit=index)[index] if word is self.words[-1] else said[index]
        return given


def _allows(word: Word, said: str) -> bool:
    if isinstance(word, Choice):
        return said.lower() in map(str.lower, word.options)
    return not isinstance(word, str) or word == said.lower()


def _shown(word: Word) -> str:
    if isinstance(word, Choice):
        return "|".join(word.options)
    if isinstance(word, Flag):
        return f"[{word.key}]"
    return word if isinstance(word, str) else word.shown
