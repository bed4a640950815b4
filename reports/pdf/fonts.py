"""Finds a font for each character. All are embedded, so a page looks the same on any computer."""

import io
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import groupby
from pathlib import Path

import pymupdf_fonts  # type: ignore[import-untyped]
from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFError, TTFont

STAND_IN = "\ufffd"

_SYSTEM_FONTS = Path("/usr/share/fonts")
# WenQuanYi Micro Hei has Japanese, Chinese and Korean.
_SYSTEM_PATTERNS = ("wqy-microhei.ttc", "DejaVuSans.ttf", "NotoSans*-Regular.ttf", "DroidSansFallback*.ttf")


def runs_of(text: str, bold: bool) -> Iterator[tuple[str, str]]:
    """Each stretch of the text that one font can show, after that font's name."""
    for font, characters in groupby(text, lambda character: _font_for(character, bold)):
        yield (font or _main(bold)).fontName, "".join(characters)


def showable(text: str, missing: set[str]) -> str:
    """Puts a stand-in for each character that no font has, and adds it to `missing`."""
    if text.isascii() and text.isprintable():
        return text
    shown = []
    for character in unicodedata.normalize("NFC", text):
        if character.isspace():
            shown.append("\n" if character == "\n" else " ")
        elif unicodedata.category(character) in ("Cc", "Cs"):
            shown.append(STAND_IN)
        elif unicodedata.category(character) == "Cf":
            continue
        elif _font_for(character, False):
            shown.append(character)
        else:
            missing.add(character)
            shown.append(STAND_IN)
    return "".join(shown)


def packages_for(missing: set[str]) -> list[str]:
    """The Debian packages that are likeliest to have these characters."""
    is_east_asian = {unicodedata.east_asian_width(each) in "WFH" and each <= "\uffff" for each in missing}
    has_wqy = any(path.name == _SYSTEM_PATTERNS[0] for path in _fallback_files())
    east_asian = "fonts-droid-fallback" if has_wqy else "fonts-wqy-microhei"
    return [east_asian if each else "fonts-noto-core" for each in sorted(is_east_asian, reverse=True)]


@cache
def width_of(character: str, bold: bool) -> float:
    """At a size of one point."""
    return float((_font_for(character, bold) or _main(bold)).stringWidth(character, 1))


@cache
def _font_for(character: str, bold: bool) -> TTFont | None:
    return next((font for font in _fonts(bold) if font.face.charToGlyph.get(ord(character))), None)


def _fonts(bold: bool) -> Iterator[TTFont]:
    """Best first. Each is loaded only when those before it lack a character."""
    yield _main(bold)
    yield from filter(None, map(_load, _fallback_files()))


@cache
def _main(bold: bool) -> TTFont:
    """Noto Sans has Latin, Greek and Cyrillic."""
    name = "notosbo" if bold else "notos"
    font = TTFont(name, io.BytesIO(pymupdf_fonts.myfont(name)))
    registerFont(font)
    return font


@cache
def _fallback_files() -> list[Path]:
    return [path for pattern in _SYSTEM_PATTERNS for path in sorted(_SYSTEM_FONTS.rglob(pattern))]


@cache
def _load(path: Path) -> TTFont | None:
    with suppress(TTFError, OSError):
        font = TTFont(path.stem, str(path))
        registerFont(font)
        return font
    return None
