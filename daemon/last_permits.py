"""The permits of the last good start, for `safe` to turn off when the ship file has changed or is broken."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import msgspec
from msgspec import Struct

from ..config.errors import BadInput
from ..config.ship import Ship
from ..config.text import encoding_of, read_bytes
from ..config.wiring import Link, Output
from ..logbook.files import drafted

PERMITS_FILE = "permits.json"
SERVICE_FOLDER = Path("/var/lib/keelwatch")


class Permits(Struct, frozen=True):
    ship_file: Path
    logbook_directory: Path
    links: dict[str, Link]
    outputs: dict[str, Output]

    @classmethod
    def of(cls, ship: Ship) -> "Permits":
        outputs = {name: ship.outputs[name] for name in ship.permits}
        links = {output.link: ship.links[output.link] for output in outputs.values()}
        return cls(_absolute(ship.path), ship.logbook_directory, links, outputs)

    def without(self, others: "Permits") -> "Permits":
        """Those that are wired to none of the others' coils."""
        known = [others._wiring(output) for output in others.outputs.values()]
        rest = {name: output for name, output in self.outputs.items() if self._wiring(output) not in known}
        return msgspec.structs.replace(self, outputs=rest)

    def _wiring(self, output: Output) -> object:
        return self.links[output.link].endpoint, msgspec.structs.replace(output, name="", link="")


def keep_permits(ship: Ship) -> bool:
    """Also in the service's own folder, which can be found with no ship file. Says whether all went well."""
    text, is_kept = msgspec.json.encode(Permits.of(ship), enc_hook=str), True
    for folder in {ship.logbook_directory, *_state_folders()}:
        try:
            with drafted(folder / PERMITS_FILE) as draft:
                draft.write_bytes(text)
        except OSError:
            is_kept = False
    return is_kept


def last_permits(ship_file: Path) -> Permits | None:
    found = []
    for path in _places(ship_file):
        with suppress(OSError, BadInput, msgspec.DecodeError, RecursionError):
            permits = msgspec.json.decode(read_bytes(path), type=Permits, dec_hook=lambda _, text: Path(text))
            if permits.ship_file == _absolute(ship_file):
                found.append((path.stat().st_mtime, permits))
    return max(found, key=lambda each: each[0])[1] if found else None


def _places(ship_file: Path) -> Iterator[Path]:
    """The file may be no TOML any more, or be gone."""
    named = []
    with suppress(BadInput):
        content = read_bytes(ship_file)
        text = content.decode(encoding_of(content), errors="replace")
        named = re.findall(r"""directory\s*=\s*["']?([^"'\r\n\0]+)""", text)[:10]
    for folder in (*named, ".", *_state_folders(), SERVICE_FOLDER):
        yield ship_file.parent / os.path.expanduser(folder) / PERMITS_FILE  # noqa: PTH111  (Path's may raise)
    with suppress(OSError):
        yield from ship_file.parent.glob(f"*/{PERMITS_FILE}")


def _state_folders() -> list[Path]:
    return [Path(folder) for folder in os.environ.get("STATE_DIRECTORY", "").split(":") if folder]


def _absolute(path: Path) -> Path:
    """A link to the ship file is not followed, as it may have been pointed at another since."""
    return path.parent.resolve() / path.name
