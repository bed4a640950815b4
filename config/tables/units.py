"""The units that tables name, and their sizes in the project's own."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache


@dataclass(frozen=True, eq=False)
class Units:
    """One kind of quantity."""

    own: str
    """The unit that figures are given back in."""
    advice: str
    sizes: Mapping[str, float]
    """A pattern for each unit, in lower case, with its size."""


_M3 = r"m\^?3|m[?\ufffd]|м3|cbm|cu[b.]* ?m|cubic met[a-z]+|立方米"
_TONNE = r"m\.?t|t|tonnes?|(?:metric )?tons?|т|トン|吨"
_MOMENT = rf"(?:{_TONNE})[-.*·x ]?m"
_FOOT_M = 0.3048

LENGTH = Units(
    "m",
    "m, cm or mm",
    {
        "mm|millimet[a-z]+|мм|毫米": 0.001,
        "cm|centimet[a-z]+|см|厘米": 0.01,
        "dm|decimet[a-z]+": 0.1,
        "m|mtrs?|met(?:re|er)s?|м|米": 1.0,
        "ft|feet|foot": _FOOT_M,
        "inch(?:es)?|ins|^in$": _FOOT_M / 12,
    },
)
AREA = Units("m2", "m2", {r"m\^?2|м2|sq\.? ?m": 1.0, r"ft\^?2|sq\.? ?ft": _FOOT_M**2})
VOLUME = Units(
    "m3",
    "m3 or litres",
    {
        f"{_M3}|kl|kilolit[a-z]+": 1.0,
        "hl|hectolit[a-z]+": 0.1,
        "l|lts|ltrs?|lit(?:re|er|ro|r)[sn]?|dm3|л|リットル": 0.001,
        r"ft\^?3|cu[b.]* ?ft|cubic feet|cbf": _FOOT_M**3,
        "bbls?|barrels?": 0.158987294928,
        r"us ?gal[a-z]*": 0.003785411784,
        r"(?:imp[a-z.]*|uk) ?gal[a-z]*": 0.00454609,
    },
)
INERTIA = Units("m4", "m4", {r"m\^?4|м4": 1.0})
MASS = Units("t", "t or kg", {_TONNE: 1.0, "kgs?|кг": 0.001, "lt|long tons?": 1.0160469088})
DENSITY = Units("t/m3", "t/m3 or kg/m3", {f"(?:{_TONNE})/(?:{_M3})|kg/l|g/cm3": 1.0, f"kg/(?:{_M3})": 0.001})
MOMENT = Units("tm", "tm or kNm", {_MOMENT: 1.0, "kn[-.*· ]?m": 1 / 9.80665})
MASS_PER_CM = Units("t/cm", "t/cm", {f"(?:{_TONNE})/cm": 1.0, f"(?:{_TONNE})/m": 0.01})
MOMENT_PER_CM = Units("tm/cm", "tm/cm", {f"{_MOMENT}/cm": 1.0, f"{_MOMENT}/m": 0.01})
VOLUME_PER_CM = Units("m3/cm", "m3/cm", {f"(?:{_M3})/cm": 1.0, "l/cm": 0.001})
ANGLE = Units("deg", "degrees", {r"°|deg(?:rees?|s)?|grad|град|度": 1.0})
PERCENT = Units("%", "%", {"%|per ?cent|pct": 1.0})
PLAIN = Units("", "none", {})
"""For a figure that has no unit."""

_KINDS = (
    *(LENGTH, AREA, VOLUME, INERTIA, MASS, DENSITY, MOMENT),
    *(MASS_PER_CM, MOMENT_PER_CM, VOLUME_PER_CM, ANGLE, PERCENT),
)
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_POWER = r"10\^[0-9]|1[ ,.']?000|10{1,2}"
_FACTOR = re.compile(
    rf"(?:(?<![a-z])x|[×*]) ?({_POWER})(?![0-9]|[.,][0-9])|^({_POWER}|0[.,]0*1) ?(?=[x×*]? ?[a-zа-я]\S*$)"
    r"|(thousands?|'000|\b000s)"
)
_DIVISOR = re.compile(r"/ ?10+\b|(?<![a-z])[x×*] ?[0-9]|10\^?-")


def plain(cell: str) -> str:
    """A heading as patterns see it: in lower case and narrow letters, with "L.C.G." as "lcg"."""
    text = re.sub("10(?=[²³⁶⁻])", "10^", cell[:200]).replace("º", "°")
    text = unicodedata.normalize("NFKC", text).lower().replace("_", " ").replace("−", "-")
    text = re.sub(r"\b(?:[a-z]\.)+[a-z]\b\.?", lambda found: found[0].replace(".", ""), text)
    return " ".join(text.split())


def unit_of(text: str) -> tuple[Units, float] | None:
    """If the whole text is one unit."""
    text = plain(text).strip("()[]{}. ")
    return next(((kind, size) for kind, size, pattern in _patterns() if pattern.fullmatch(text)), None)


def sizes_in(parts: list[str], kind: Units) -> set[float]:
    """The sizes that a heading's cells give to the unit: none, one, or several if that is ambiguous."""
    for pieces in (_set_apart(parts), parts):
        if sizes := {size for piece in pieces for each, size in _units_in(piece) if each is kind}:
            texts = [*_set_apart(parts), *(_BRACKETS.sub("", part).strip() for part in parts)]
            texts = [text for text in texts if all(each is kind for each, _ in _units_in(text))]
            return {size * factor for size in sizes for factor in _factors(texts)}
    return set()


def names_a_unit(text: str, kind: Units) -> bool:
    return any(each is kind and pattern.search(text) for each, _, pattern in _patterns())


def is_foreign(parts: list[str], kind: Units) -> bool:
    """Whether the heading's unit is plainly that of another kind of quantity."""
    kinds = {each for piece in _set_apart(parts) for each, _ in _units_in(piece)}
    # A single letter among the words may be a name or a side, as in "KM T".
    kinds |= {unit[0] for part in parts for word in part.split()[1:] if word[1:] and (unit := unit_of(word))}
    return bool(kinds) and not sizes_in(parts, kind)


def factor_in(parts: list[str]) -> set[float]:
    """For a heading that names no unit, as in "Displacement (x1000)"."""
    return _factors([text for text in (*_set_apart(parts), *parts) if not _units_in(text)])


def _factors(texts: list[str]) -> set[float]:
    factors = set()
    for text in texts:
        if found := _FACTOR.search(text):
            figure = found[1] or found[2] or "1000"
            if figure.startswith("0"):
                factors.add(float(figure.replace(",", ".")))
            else:
                factors.add(10.0 ** int(figure[3:]) if "^" in figure else float(re.sub(r"\D", "", figure)))
        elif _DIVISOR.search(text):
            return set()  # "m3/10" is used for tens and for tenths
    return factors or {1.0}


def _set_apart(parts: list[str]) -> list[str]:
    """What stands in brackets, or alone in a row of units."""
    bracketed = [piece.strip() for part in parts for piece in _BRACKETS.findall(part)]
    return bracketed + [part for part in parts[1:] if unit_of(part)]


@cache
def _patterns() -> list[tuple[Units, float, re.Pattern[str]]]:
    return [
        (kind, size, re.compile(rf"(?:(?<![a-zа-я])|(?=[%°]))(?:{pattern})(?![a-zа-я0-9^])"))
        for kind in _KINDS
        for pattern, size in kind.sizes.items()
    ]


def _units_in(text: str) -> list[tuple[Units, float]]:
    """The longest match at each place, so that "cu m" is no length and "t/m3" no mass."""
    found = sorted(
        (
            (each.start(), -each.end(), kind, size)
            for kind, size, pattern in _patterns()
            for each in pattern.finditer(text)
        ),
        key=lambda each: each[:2],
    )
    units, reached = [], 0
    for start, minus_end, kind, size in found:
        if start >= reached:
            units.append((kind, size))
        reached = max(reached, -minus_end)
    return units
