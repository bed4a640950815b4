"""Writes a report to a file, which appears only once it is whole."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from pkgutil import resolve_name
from tempfile import TemporaryDirectory
from typing import Protocol
from zipfile import ZIP_DEFLATED, ZipFile

from msgspec import Struct

from ..config.errors import BadInput
from ..logbook.files import drafted
from ..logbook.query import Period
from ..logbook.verification import Progress, Verification, no_progress
from . import records
from .catalogue import FORMATS, REPORTS
from .front import begin_document
from .pdf.document import Document
from .scope import Scope
from .sheet import write_sheet
from .source import Source


class Report(Protocol):
    """Each is a module."""

    @property
    def TITLE(self) -> str: ...
    @property
    def IS_LANDSCAPE(self) -> bool: ...
    @property
    def HEADER(self) -> Sequence[str]: ...
    def rows(self, scope: Scope) -> Iterator[Sequence[object]]: ...
    def draw(self, document: Document, scope: Scope) -> None: ...


class Outcome(Struct, frozen=True):
    verification: Verification
    warnings: list[str]


def export(
    source: Source, name: str, output: Path, period: Period, progress: Progress = no_progress
) -> Outcome:
    """A logbook that fails verification is exported all the same, and the report says that it failed."""
    if name in REPORTS and REPORTS[name].is_folder:
        return _export_files(source, name, output, period, progress)
    suffix = _suffix_for(name, output)
    report: Report = resolve_name(REPORTS[name].module)
    warnings: list[str] = []
    with drafted(output) as draft:
        scope = Scope(source, period, progress)
        if suffix == ".jsonl":
            records.write_signed(draft, scope)
        elif suffix == ".csv":
            write_sheet(draft, report.TITLE, report.HEADER, report.rows(scope), scope)
        else:
            document = begin_document(draft, report.TITLE, scope, report.IS_LANDSCAPE)
            report.draw(document, scope)
            warnings = document.save()
    progress(1.0)
    return Outcome(scope.verification, warnings)


def _export_files(source: Source, name: str, output: Path, period: Period, progress: Progress) -> Outcome:
    is_zip = output.suffix.lower() == ".zip"
    if (
        not is_zip
        and not output.is_dir()
        and (output.exists() or output.suffix.lower() in (".json", ".csv", ".pdf"))
    ):
        raise BadInput(f"{output}: {name} is several files. Name a folder for them, or a .zip file.")
    write_files = resolve_name(REPORTS[name].module).write_files
    scope = Scope(source, period, progress)
    if is_zip:
        with (
            drafted(output) as draft,
            TemporaryDirectory(dir=output.parent) as folder,
            ZipFile(draft, "w", ZIP_DEFLATED) as archive,
        ):
            write_files(Path(folder), scope)
            for path in sorted(Path(folder).iterdir()):
                archive.write(path, path.name)
    else:
        output.mkdir(parents=True, exist_ok=True)
        write_files(output, scope)
    progress(1.0)
    return Outcome(scope.verification, [])


def _suffix_for(name: str, output: Path) -> str:
    if name not in FORMATS:
        raise BadInput(f"There is no report {name!r}. Choose from: {', '.join(FORMATS)}.")
    if output.suffix.lower() not in FORMATS[name]:
        raise BadInput(
            f"{output}: for the report {name}, end the name in {' or '.join(sorted(FORMATS[name]))}."
        )
    if output.is_dir():
        raise BadInput(f"{output}: is a folder. Give the name of a file.")
    return output.suffix.lower()
