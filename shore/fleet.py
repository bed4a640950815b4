"""Loads a fleet file, or says everything that is wrong with it."""

from functools import partial
from pathlib import Path
from urllib.parse import urlsplit

from msgspec import Struct

from ..config.errors import BadInput
from ..config.load import imo_number
from ..config.reading.document import Document, Section
from ..config.reading.network import read_broker, read_site
from ..config.reading.values import Wrong, hours, text
from ..config.ship import Broker, Site
from ..logbook.keys import Keys, read_keys

StoreUrl = Path | str
"""The file of an SQLite store, or the URL of a PostgreSQL one."""


class FleetShip(Struct, frozen=True):
    imo: int
    name: str
    keys: Keys


class Fleet(Struct, frozen=True, kw_only=True):
    path: Path
    broker: Broker
    store: StoreUrl
    page: Site | None = None
    webhook: str | None = None
    silent_after_h: float = 6.0
    ships: dict[int, FleetShip]


def load_fleet(path: Path, checks_files: bool = False) -> Fleet:
    document = Document(path, checks_files)
    root = document.root
    if "logbook" in root and "store" not in root:
        raise BadInput(f"{path}: is a ship file. The `keelwatch shore` commands take a fleet file.")
    root.read({}, tables=["broker", "store", "page", "notify", "ships"])
    broker = read_broker(root.table("broker"))
    store = _read_store(root.table("store"))
    page = read_site(root.table("page")) if "page" in root else None
    notify = root.table("notify").read({"webhook": _webhook, "silent_after_h": hours})
    ships = _read_ships(root.table("ships"))
    document.finish()
    assert broker and store
    return Fleet(path=path.absolute(), broker=broker, store=store, page=page, ships=ships, **notify)


def _read_store(section: Section) -> StoreUrl | None:
    def url(value: object) -> StoreUrl:
        scheme, _, rest = text(value).strip().partition(":")
        if scheme.lower() in ("postgresql", "postgres") and rest.startswith("//"):
            return f"postgresql:{rest}"
        if scheme.lower() == "sqlite" and rest.strip("/"):
            return section.path(rest.removeprefix("//"))
        # The value is not shown, as it may hold a password.
        raise Wrong('names no store. Write "sqlite:shore.db", or "postgresql://USER@HOST/DATABASE".')

    values = section.read({"url": url})
    section.require(url='the store, as in "sqlite:shore.db"')
    return values.get("url")


def _webhook(value: object) -> str:
    url = text(value).strip()
    try:
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and url.isprintable():
            return url
    except ValueError:
        pass
    raise Wrong('is no web address. Write it as "https://HOST/PATH".')


def _read_ships(table: Section) -> dict[int, FleetShip]:
    ships: dict[int, FleetShip] = {}
    for number, section in table.tables():
        values = section.read({"name": text, "key": partial(_keys, section)})
        section.require(name="the ship's name", key="the path of a copy of the ship's ship.pub")
        try:
            imo = imo_number(number)
        except Wrong as error:
            section.fail("", str(error))
            continue
        if imo in ships:
            section.fail("", f"gives IMO {imo} a second time. Remove one of the two.")
        if section.is_sound:
            ships[imo] = FleetShip(imo, values["name"], values["key"])
    return ships


def _keys(section: Section, value: object) -> Keys:
    paths = value if isinstance(value, list) and value else [value]
    return [key for path in paths for key in read_keys(section.path(path))]
