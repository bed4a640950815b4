"""Reads a workbook's cells in a child process, whose time and memory are bounded and given back."""

import io
import json
import resource
import subprocess
import sys
import warnings
import zipfile
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

MAX_UNPACKED_BYTES = 20_000_000
MAX_CELLS = 500_000
MAX_CPU_S = 20
MAX_MEMORY_BYTES = 500_000_000

Cells = list[tuple[int, list[str | float]]]
"""Each row that is not empty, after its number."""

_SAVE_AGAIN = "Save it as an Excel workbook (.xlsx) with no password, or as CSV."
_TOO_LARGE = "Copy the table into a workbook of its own."


@lru_cache(maxsize=1)  # one workbook often holds the tables of all the tanks
def read_workbook(content: bytes) -> dict[str, Cells]:
    """The visible sheets by name. The ValueError for a file that cannot be read says why."""
    _check_archive(content)
    # This file imports nothing of the package, so that the child needs no search path of ours.
    child = subprocess.run([sys.executable, "-P", __file__], input=content, capture_output=True, check=False)
    if child.returncode < 0:
        raise ValueError(f"takes over the limit of {MAX_CPU_S} s to read. {_TOO_LARGE}")
    if child.returncode:
        cause = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise ValueError(cause[:300])
    sheets: dict[str, Cells] = json.loads(child.stdout)
    return sheets


def _check_archive(content: bytes) -> None:
    if not content.startswith(b"PK"):
        raise ValueError(f"is a workbook of the old kind (.xls), or has a password. {_SAVE_AGAIN}")
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise ValueError(f"is a workbook or an archive that is damaged or cut short. {_SAVE_AGAIN}") from None
    if not any(member.filename.endswith("workbook.xml") for member in members):
        raise ValueError(f"is an archive, or a workbook of another kind, such as .ods. {_SAVE_AGAIN}")
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise ValueError(f"unpacks to over the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB. {_TOO_LARGE}")


def _sheets(content: bytes) -> Iterator[tuple[str, Cells]]:
    import openpyxl  # type: ignore[import-untyped]

    values, formulas = (
        openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results, keep_links=False)
        for results in (True, False)
    )
    count = 0
    for sheet, as_typed in zip(values.worksheets, formulas.worksheets, strict=True):
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # some programs state them too small
        as_typed.reset_dimensions()
        rows: Cells = []
        for number, (row, typed) in enumerate(zip(sheet.rows, as_typed.rows, strict=True), 1):
            count += len(row) or 1
            if count > MAX_CELLS:
                sys.exit(f"has over the limit of {MAX_CELLS:,} cells. {_TOO_LARGE}")
            cells = list(map(_value, row, typed))
            if any(cell != "" for cell in cells):
                rows.append((number, cells))
        yield sheet.title, rows


def _value(cell: Any, as_typed: Any) -> str | float:
    value = cell.value
    if value is None:
        has_no_result = as_typed.data_type == "f" and cell.data_type not in ("s", "str")
        return "#UNCALCULATED!" if has_no_result else ""
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    # A cell that shows 95% holds 0.95, unless the sign is only a label, in quotes or after a backslash.
    if "%" in "".join(cell.number_format.replace("\\%", "").split('"')[::2]):
        return f"{value * 100:.4f}%"
    return value


def _main() -> None:
    for limit, most in ((resource.RLIMIT_CPU, MAX_CPU_S), (resource.RLIMIT_DATA, MAX_MEMORY_BYTES)):
        hard = resource.getrlimit(limit)[1]
        resource.setrlimit(limit, (most if hard == resource.RLIM_INFINITY else min(most, hard),) * 2)
    warnings.simplefilter("ignore")
    sys.modules.update(dict.fromkeys(("numpy", "PIL")))  # type: ignore[arg-type]  # of no use here, and slow
    try:
        print(json.dumps(dict(_sheets(sys.stdin.buffer.read())), allow_nan=False))
    except ImportError:
        sys.exit("cannot be read, as the Python package openpyxl is missing. Install keelwatch again.")
    except MemoryError:
        sys.exit(f"takes over the limit of {MAX_MEMORY_BYTES / 1e6:g} MB of memory to read. {_TOO_LARGE}")
    except Exception as error:  # the library has no one error for a damaged file
        sys.exit(f"is a damaged workbook ({type(error).__name__}). {_SAVE_AGAIN}")


if __name__ == "__main__":
    _main()
