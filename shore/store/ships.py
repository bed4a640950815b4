"""The table `ships`: who receives each, and what it last said."""

from collections.abc import Iterable, Sequence

import msgspec
from msgspec import Struct

from ...logbook.keys import pem_of
from ...web.mqtt.messages import BriefStatus
from ..fleet import FleetShip
from .database import Database, Row, marks_for
from .values import json_text, plain, time_in

_decode_status = msgspec.json.Decoder(BriefStatus).decode


class ShipState(Struct, kw_only=True):
    imo: int
    name: str
    keys: str
    """In PEM, for the exports of a receiver whose fleet file does not have this ship."""
    receiver: str | None
    """None once the ship has left the fleet file."""
    enrolled: str
    last_contact: str | None
    """By shore's clock."""
    online: bool
    status: BriefStatus | None

    @property
    def quiet_since(self) -> str:
        return self.last_contact or self.enrolled


def enrol(database: Database, receiver: str, ships: Iterable[FleetShip]) -> None:
    """Makes these the receiver's ships. Any other that it had keeps its records, and leaves the page."""
    with database.transaction(alone=True):
        database.run("UPDATE ships SET receiver = NULL WHERE receiver = ?", receiver)
        database.run_for_each(
            "INSERT INTO ships VALUES (?, ?, ?, ?, ?, NULL, FALSE, NULL) ON CONFLICT (imo) "
            "DO UPDATE SET name = excluded.name, keys = excluded.keys, receiver = excluded.receiver",
            [(ship.imo, plain(ship.name), pem_of(ship.keys), receiver, time_in()) for ship in ships],
        )


def ship_state(database: Database, imo: int) -> ShipState | None:
    return next(map(_state_of, database.run("SELECT * FROM ships WHERE imo = ?", imo)), None)


def lock_ships(database: Database, imos: Sequence[int]) -> dict[int, ShipState]:
    """For this transaction alone, should two receivers have been given the same ship."""
    rows = database.run(
        f"UPDATE ships SET online = online WHERE imo IN ({marks_for(imos)}) RETURNING *", *imos
    )
    return {row[0]: _state_of(row) for row in rows}


def fleet_state(database: Database) -> list[ShipState]:
    """The ships of every receiver that shares the store."""
    return [_state_of(row) for row in database.run("SELECT * FROM ships WHERE receiver IS NOT NULL")]


def save_ships(database: Database, ships: Iterable[ShipState]) -> None:
    database.run_for_each(
        "UPDATE ships SET last_contact = ?, online = ?, status = ? WHERE imo = ?",
        [
            (ship.last_contact, ship.online, ship.status and json_text(ship.status), ship.imo)
            for ship in ships
        ],
    )


def _state_of(row: Row) -> ShipState:
    imo, name, keys, receiver, enrolled, last_contact, online, status = row
    return ShipState(
        imo=imo,
        name=name,
        keys=keys,
        receiver=receiver,
        enrolled=enrolled,
        last_contact=last_contact,
        online=bool(online),
        status=status and _decode_status(status),
    )
