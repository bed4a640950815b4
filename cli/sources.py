"""Where `log`, `export` and `verify` find records: by a ship file, or in a signed export."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..config.errors import BadInput

if TYPE_CHECKING:
    from ..reports.extract_source import ExtractSource
    from ..reports.source import ShipSource

ShipOrExport = Annotated[
    Path,
    typer.Argument(metavar="SHIP|FILE", help="A ship file, or a signed export (.jsonl).", show_default=False),
]
KeyFile = Annotated[
    Path | None,
    typer.Option(
        "--key", metavar="FILE", help="The ship.pub to trust. Without it, the one beside the records."
    ),
]


def open_source(target: Path, key_file: Path | None) -> "ShipSource | ExtractSource":
    from ..config.load import load_ship
    from ..logbook.extract import is_extract
    from ..logbook.keys import read_keys
    from ..reports.extract_source import ExtractSource
    from ..reports.source import ShipSource

    if not is_extract(target):
        return ShipSource(load_ship(target), key_file)
    key_file = key_for_export(target, key_file)
    return ExtractSource(target, read_keys(key_file) if key_file else ())


def key_for_export(path: Path, given: Path | None) -> Path | None:
    from ..logbook.files import PUBLIC_KEY

    if not path.is_file():
        raise BadInput(f"{path}: there is no such file.")
    beside = path.with_name(PUBLIC_KEY)
    return given or (beside if beside.exists() else None)
