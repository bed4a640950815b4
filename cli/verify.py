"""`keelwatch verify`: checks a logbook, a backup or an export."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..config.errors import BadInput, Refused
from ..config.text import printable
from .common import AsJson, print_json
from .progress import progress_of
from .sources import KeyFile, key_for_export

if TYPE_CHECKING:
    from ..logbook.verification import Progress, Verification

Target = Annotated[
    Path,
    typer.Argument(
        metavar="SHIP|FILE", help="A ship file, an export (.jsonl) or a backup.", show_default=False
    ),
]


def verify(target: Target, key_file: KeyFile = None, as_json: AsJson = False) -> None:
    """Check that no record was edited, removed, inserted or moved."""
    with progress_of("Verifying") as progress:
        result = _verification_of(target, key_file, progress)
    if as_json:
        print_json(result)
    else:
        for line in (result.summary, *result.notes):
            print(printable(line))
        if result.ok and result.key:
            print(f"Key, SHA-256: {result.key}\nHead hash: {result.head_hash} (record {result.last_seq})")
    if not result.ok:
        first_bad = "" if result.seq is None else f" The first bad record has seq {result.seq}."
        raise Refused(f"{target}: does not verify.{first_bad}")


def _verification_of(target: Path, key_file: Path | None, progress: "Progress") -> "Verification":
    from ..config.load import load_ship
    from ..logbook.backup import is_database, verify_backup
    from ..logbook.extract import is_extract, verify_extract
    from ..logbook.files import PUBLIC_KEY
    from ..logbook.keys import read_keys
    from ..reports.source import ShipSource

    if is_database(target):
        return verify_backup(target, key_file, progress)
    if not is_extract(target):
        if target.suffix.lower() in (".csv", ".pdf"):
            raise BadInput(
                f"{target}: a report for people carries no signatures. Verify the signed records instead: "
                "keelwatch export SHIP records --output FILE.jsonl"
            )
        with ShipSource(load_ship(target), key_file) as source:
            return source.verify(progress)
    if (key_file := key_for_export(target, key_file)) is None:
        raise BadInput(f"{target}: needs the ship's public key. Give it with --key {PUBLIC_KEY}.")
    return verify_extract(target, read_keys(key_file), progress)
