"""Reads the triangles of an STL or OBJ file."""

import re
from pathlib import Path

import numpy as np

from ...config.errors import BadInput
from ...config.text import decode_text, encoding_of, read_bytes
from ..model import MAX_TRIANGLES, Array

MAX_HULL_BYTES = 150_000_000

_HEADER_BYTES = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attribute", "<u2")])
_VERTEX = re.compile(r"^[ \t]*vertex\b(.*)", re.IGNORECASE | re.MULTILINE)
_BINARY_BYTE = re.compile(rb"[\x00-\x08]")


def read_stl(path: Path) -> Array:
    """A binary file may begin with `solid` too, so its bytes decide, and not its first word."""
    content = read_bytes(path, MAX_HULL_BYTES)
    stated = int.from_bytes(content[80:_HEADER_BYTES], "little")
    fits = len(content) == _HEADER_BYTES + stated * _FACET.itemsize
    is_binary = encoding_of(content) == "utf-8" and _BINARY_BYTE.search(content[:1000])
    return _binary_stl(path, content, stated) if fits or is_binary else _text_stl(path, content)


def read_obj(path: Path) -> Array:
    points: list[list[float]] = []
    faces: list[tuple[int, int, int]] = []
    text = _text_of(path, read_bytes(path, MAX_HULL_BYTES))
    carried = ""
    for number, found in enumerate(re.finditer(r".*\n|.+", text), 1):
        line = carried + found[0].partition("#")[0].rstrip()
        carried = line[:-1] + " " if line.endswith("\\") and len(line) < 100_000 else ""
        word, *rest = line.split() or [""]
        try:
            if word == "v" and not carried:
                points.append(_three_numbers(rest[:3]))
            elif word == "f" and not carried:
                faces += _fan(rest, len(points))
        except ValueError as error:
            raise BadInput(f"{path}: line {number}: {error}") from None
        check_count(path, max(len(faces), len(points) // 3))
    if not faces:
        raise BadInput(f"{path}: has no faces. Export the hull as a polygon mesh, not as NURBS surfaces.")
    return np.take(points, faces, axis=0)


def check_count(path: Path, triangles: int) -> None:
    if triangles > MAX_TRIANGLES:
        raise BadInput(f"{path}: is over the limit of {MAX_TRIANGLES:,} triangles. Export a coarser mesh.")


def _binary_stl(path: Path, content: bytes, stated: int) -> Array:
    held = max(len(content) - _HEADER_BYTES, 0) // _FACET.itemsize
    if stated > max(held, 100 * MAX_TRIANGLES) or len(content) < _HEADER_BYTES:
        raise BadInput(f"{path}: is not an STL file, or is damaged. Export the hull again.")
    check_count(path, max(stated, held))
    if held < stated:
        raise BadInput(
            f"{path}: is cut short: it holds {held:,} of its {stated:,} triangles. Copy or export it again."
        )
    if not held:
        raise BadInput(f"{path}: has no triangles. Export the hull again.")
    # Some programs leave the count at 0.
    corners = np.frombuffer(content, _FACET, stated or held, _HEADER_BYTES)["corners"]
    if not (sound := np.isfinite(corners).all(axis=(1, 2))).all():
        raise BadInput(f"{path}: triangle {sound.argmin() + 1}: a corner is not a number. Export it again.")
    return corners.astype(float)


def _text_stl(path: Path, content: bytes) -> Array:
    check_count(path, max(content.count(b"endloop"), content.count(b"ENDLOOP")))
    text = _text_of(path, content)
    corners = np.fromiter(
        (number for found in _VERTEX.finditer(text) for number in _corner(path, found)), dtype=float
    )
    if not corners.size:
        raise BadInput(f"{path}: has no triangles. Is it an STL file?")
    if "endsolid" not in text[-2000:].lower().replace(" ", ""):
        raise BadInput(f"{path}: is cut short: it ends with no `endsolid`. Copy or export it again.")
    if corners.size != 9 * sum(1 for _ in re.finditer("(?i)end ?loop", text)):
        raise BadInput(f"{path}: has a facet that is not of three vertices. Export it again, as triangles.")
    return corners.reshape(-1, 3, 3)


def _corner(path: Path, found: re.Match[str]) -> list[float]:
    try:
        return _three_numbers(found[1].split())
    except ValueError as error:
        is_last = not found.string[found.end() : found.end() + 100].strip()
        cause = "is cut short. Copy or export it again." if is_last else error
        raise BadInput(f"{path}: line {found.string.count(chr(10), 0, found.start()) + 1}: {cause}") from None


def _text_of(path: Path, content: bytes) -> str:
    """Only the names of parts depend on the code page, and those are not used."""
    if encoding_of(content) == "utf-8":
        content = content.decode(errors="replace").encode() if not content.isascii() else content
    return decode_text(content, path)


def _three_numbers(words: list[str]) -> list[float]:
    try:
        # Some exporters follow the computer's locale.
        x, y, z = (float(word.replace(",", ".")) for word in words)
        if abs(x) + abs(y) + abs(z) < 1e12:
            return [x, y, z]
    except ValueError:
        pass
    raise ValueError(f"a vertex needs three numbers, but has {' '.join(words)[:80]!r}. Export it again.")


def _fan(words: list[str], known: int) -> list[tuple[int, int, int]]:
    """An OBJ face's corners count from 1, or back from the latest vertex."""
    given = [word.partition("/")[0] for word in words]
    if len(given) < 3 or not all(re.fullmatch("-?[0-9]{1,9}", each) for each in given):
        raise ValueError("a face needs the numbers of three or more vertices. Is the file cut short?")
    corners = [number - 1 if number > 0 else known + number for number in map(int, given)]
    if not all(0 <= corner < known for corner in corners):
        raise ValueError(f"a face names a vertex that is not among the {known} above it. Export it again.")
    return [(corners[0], corners[at], corners[at + 1]) for at in range(1, len(corners) - 1)]
