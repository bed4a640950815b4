"""Reads text files as users' editors and spreadsheets save them."""

import codecs
import re
from pathlib import Path

from .errors import BadInput

MAX_FILE_BYTES = 10_000_000
WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

# UTF-32 comes first, as its little-endian mark starts with that of UTF-16.
_ENCODING_OF_MARK = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_LEGACY_ENCODINGS = ("cp1252", "cp932", "cp1251", "cp1253", "gb18030", "cp949", "cp850")
_JAPANESE = re.compile(rb"(?:[\x81-\x98][\x40-\xfc]){2}")  # two kana or common kanji in Shift JIS
_ESCAPES = {code: repr(chr(code))[1:-1] for code in (*range(0x20), *range(0x7F, 0xA0), 0x2028, 0x2029)}


def read_bytes(path: Path, max_bytes: int = MAX_FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(max_bytes + 1)
    except IsADirectoryError:
        raise BadInput(f"{path}: cannot be read, as it is a folder. Give the name of a file.") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise BadInput(f"{path}: cannot be read: {cause}. Check the path and its permissions.") from None
    if len(content) > max_bytes:
        raise BadInput(f"{path}: is over the limit of {max_bytes / 1e6:g} MB. Is it the right file?")
    return content


def read_text(path: Path, max_bytes: int = MAX_FILE_BYTES) -> str:
    """The file's text, with no byte-order mark and with LF line ends."""
    return decode_text(read_bytes(path, max_bytes), path)


def decode_text(content: bytes, path: Path) -> str:
    encoding = encoding_of(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise BadInput(f"{path}: is damaged {encoding.upper()} text. Save it again as UTF-8.") from None
        if content.startswith(WORKBOOK_MARKS):
            raise BadInput(
                f"{path}: is a workbook or an archive, not text. Save it as plain text or CSV."
            ) from None
        if content.startswith(b"%PDF") or b"\0" in content:
            raise BadInput(f"{path}: is not a text file. Is it the right file, in the right place?") from None
        line = content.count(b"\n", 0, error.start) + 1
        raise BadInput(
            f"{path}: line {line}: is not UTF-8. The file seems to be saved in a legacy code page, such as "
            'Windows-1252 ("ANSI") or Shift JIS. Save it again with the encoding UTF-8.'
        ) from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def decodings(content: bytes, path: Path) -> list[tuple[str, str]]:
    """Each text that a file may hold, for a reader that can tell by known words, with the code page
    if that is a guess.
    """
    try:
        return [(decode_text(content, path), "")]
    except BadInput:
        if encoding_of(content) != "utf-8" or content.startswith(b"%PDF") or b"\0" in content[:1000]:
            raise
    texts = {encoding: content.decode(encoding, errors="replace") for encoding in _LEGACY_ENCODINGS}
    if _JAPANESE.search(content) and "\ufffd" not in texts["cp932"]:
        texts = {"cp932": ""} | texts
    return [(decode_text(text.encode(), path), encoding) for encoding, text in texts.items()]


def encoding_of(start: bytes) -> str:
    """The Unicode encoding that a file's first bytes show."""
    for mark, encoding in _ENCODING_OF_MARK.items():
        if start.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero half of each ASCII character.
    even, odd = start[:200:2], start[1:200:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return "utf-8"


def printable(text: str) -> str:
    """Users' text on one line, with nothing in it that a terminal would obey."""
    return text.translate(_ESCAPES)
