"""The demo of a fleet: three ships, the broker and the receiver, with one link that fails for a while."""

import shlex
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path
from tempfile import TemporaryDirectory

import tomli_w

from ...config.errors import Refused
from ...config.text import printable
from ...logbook.files import PUBLIC_KEY
from ...logbook.keys import ShipKey
from ...shore.fleet import Fleet, load_fleet
from ...shore.page.overview import Overview, ShipSummary
from ...shore.store.schema import open_store
from ..bad_link import BadLink
from ..child import Child
from ..local import LOOPBACK, free_addresses
from ..stopping import until_stopped
from .broker import embedded_broker
from .voyage import OPERATOR, DemoShip

KINDS = ("bulk-carrier", "tanker", "ferry")
UNLUCKY_KIND = "tanker"
LINK_LOST_S = 5.0
LINK_BACK_S = 22.0
LOOK_S = 0.3
MOST_ALERTS = 100


def run_fleet_demo(seconds: float | None) -> None:
    with until_stopped(seconds), ExitStack() as parts:
        directory = Path(parts.enter_context(TemporaryDirectory(prefix="keelwatch-demo-")))
        broker_url = parts.enter_context(embedded_broker())
        link = parts.enter_context(BadLink(int(broker_url.rpartition(":")[2])))
        _say("Starting three simulated ships, each with the real daemon, and the real receiver ashore.")
        ships = {}
        for kind in KINDS:
            url = f"mqtt://{LOOPBACK}:{link.port}" if kind == UNLUCKY_KIND else broker_url
            ships[kind] = parts.enter_context(DemoShip(kind, directory / kind, url))
            # Her daemon takes this key for its own, so shore can be ready before she is.
            ships[kind].ship.logbook_directory.mkdir(exist_ok=True)
            ShipKey(ships[kind].ship.logbook_directory).publish()
        fleet = _write_fleet_file(directory, broker_url, list(ships.values()))
        receiver = Child("shore", "run", fleet.path, log_file=directory / "receiver.log")
        parts.callback(receiver.stop)
        while "The fleet page is at" not in receiver.log():
            _check(receiver)
            time.sleep(LOOK_S)
        _introduce(fleet, ships)
        _Story(fleet, ships, link).tell(receiver)
    _say("The demo has ended, and has removed its files.")


def _write_fleet_file(directory: Path, broker_url: str, ships: Sequence[DemoShip]) -> Fleet:
    with free_addresses() as free_address:
        tables = {
            "broker": {"url": broker_url},
            "store": {"url": "sqlite:shore.db"},
            "page": {"listen": free_address()},
            "ships": {
                str(ship.imo): {"name": ship.name, "key": str(ship.logbook_directory / PUBLIC_KEY)}
                for ship in (each.ship for each in ships)
            },
        }
    path = directory / "fleet.toml"
    path.write_text(tomli_w.dumps(tables), encoding="utf-8")
    return load_fleet(path)


def _introduce(fleet: Fleet, ships: dict[str, DemoShip]) -> None:
    assert fleet.page
    _say("")
    _say(f"  Fleet page      http://{fleet.page.listen}/")
    for each in ships.values():
        _say(f"  {each.ship.name:<15} {each.panel_url}  (her own panel; login {OPERATOR}, {each.password})")
    _say(
        f"  Records ashore  keelwatch shore log {shlex.quote(str(fleet.path))} {ships[UNLUCKY_KIND].ship.imo}"
    )
    _say("")
    _say("It goes on until Ctrl-C.")


class _Story:
    """Tells what happens on board, and what shore knows of it."""

    def __init__(self, fleet: Fleet, ships: dict[str, DemoShip], link: BadLink) -> None:
        self._fleet, self._ships, self._link = fleet, ships, link
        self._unlucky = ships[UNLUCKY_KIND]
        self._started_s = time.monotonic()
        self._known: dict[int, ShipSummary] = {}
        self._missed: range | None = None

    def tell(self, receiver: Child) -> None:
        while True:
            _check(receiver)
            if waiting := [each for each in self._ships.values() if each.daemon is None]:
                waiting[0].set_out()
            story_s = time.monotonic() - self._started_s
            for speaker, words in (*self._on_board(), *self._of_link(), *self._ashore()):
                minutes, seconds = divmod(int(story_s), 60)
                _say(f"{minutes:2}:{seconds:02}  {speaker:<15} {words}")
            time.sleep(LOOK_S)

    def _on_board(self) -> Iterator[tuple[str, str]]:
        for each in self._ships.values():
            news = each.news() if each.daemon else ()
            yield from ((each.ship.name, words) for speaker, words in news if speaker == "ship")

    def _of_link(self) -> Iterator[tuple[str, str]]:
        ship, story_s = self._unlucky.ship, self._unlucky.story_s
        if (known := self._known.get(ship.imo)) is None:
            return
        if self._link.is_down and story_s >= LINK_BACK_S:
            self._link.is_down = False
            self._missed = range(known.logbook.records, len(self._unlucky.records()))
            yield ship.name, f"The satellite link is back. {len(self._missed)} records have waited on board."
        elif not self._link.is_down and self._missed is None and story_s >= LINK_LOST_S:
            self._link.is_down = True
            self._link.cut()
            yield ship.name, "The satellite link is lost. Her watch and her logbook go on."
        elif self._missed and known.logbook.verifies and known.logbook.records >= self._missed.stop:
            self._missed = range(0)
            yield "shore", f"{ship.name} has caught up: all {known.logbook.records} records are verified."

    def _ashore(self) -> Iterator[tuple[str, str]]:
        with suppress(Refused), open_store(self._fleet.store) as database:
            for ship in Overview(database, time.time(), self._fleet.silent_after_h * 3600).by_need(
                MOST_ALERTS
            ):
                if ship.voyage:
                    yield from (("shore", words) for words in _changes(self._known.get(ship.imo), ship))
                    self._known[ship.imo] = ship


def _changes(before: ShipSummary | None, ship: ShipSummary) -> Iterator[str]:
    if before is None or ship.contact != before.contact:
        yield f"{ship.name} is {'in' if ship.contact == 'live' else 'out of'} contact."
    for name, headline in ship.headlines.items():
        was = before.headlines.get(name) if before else None
        if was is None or was.title != headline.title:
            yield f"{ship.name}: {headline.title}."
    for alert_id, alert in ship.alerts.items():
        is_new = before is None or alert_id not in before.alerts
        if is_new and alert.priority in ("emergency", "alarm") and alert.state == "active":
            yield f"{alert.priority.upper()} on {ship.name}: {alert.text}"


def _check(receiver: Child) -> None:
    if not receiver.is_running:
        raise Refused(f"The receiver has stopped. The end of its log:\n{receiver.log()[-2000:]}")


def _say(line: str) -> None:
    print(printable(line), flush=True)
