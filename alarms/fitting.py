"""Fits an engine out with one ship's monitors, each after those on which it depends."""

from collections.abc import Iterator
from functools import partial

from ..config.monitors import Watched
from ..config.ship import Ship
from .engine.annunciator import Annunciator, Heartbeat
from .engine.commands import OWN_ORDERS, Offer
from .engine.context import Context
from .engine.engine import Engine
from .engine.fitted import Fitted
from .engine.monitor import Monitor
from .engine.system import AnySystem
from .engine.work import Worker
from .phrases import Facts
from .records import Memory
from .status import Situation
from .systems import ALWAYS_IN_THE_STATUS, ALWAYS_SUMMARISED, SYSTEMS
from .systems.health import (
    BridgePortHealth,
    ClockHealth,
    LinkHealth,
    LogbookHealth,
    OutputHealth,
    UplinkHealth,
)
from .systems.navigation import Navigation
from .systems.ship_file import ShipFileHealth
from .systems.voyage import VOYAGE_ORDER, Voyage

Tables = dict[str, dict[str, Monitor]]


def systems_of(ship: Ship) -> Iterator[tuple[str, AnySystem, dict[str, Watched]]]:
    """The table, the declaration and the entries of each system that she has."""
    return ((table, SYSTEMS[table], ship.tables[table]) for table in SYSTEMS if table in ship.tables)


def workers_of(ship: Ship) -> dict[str, Worker]:
    """By the name of the monitor that each serves."""
    return {
        name: system.worker for _, system, entries in systems_of(ship) if system.worker for name in entries
    }


def engine_for(ship: Ship, memory: Memory) -> Engine:
    context = Context(ship)
    navigation = Navigation(context)
    voyage = Voyage(context, navigation)
    for link in ship.links.values():
        LinkHealth(context, link)
    LogbookHealth(context)

    tables: Tables = {}
    offers = [Offer(VOYAGE_ORDER, "", {voyage.name: voyage})]
    for table, system, entries in systems_of(ship):
        tables[table] = {name: system.watch(context, entry) for name, entry in entries.items()}
        offers += [Offer(order, system.noun, tables[table]) for order in system.orders]
    voyage.summary = partial(_summary, tables)

    for output in ship.outputs.values():
        OutputHealth(context, output)
    if ship.uplink:
        UplinkHealth(context)
    if ship.bridge:
        BridgePortHealth(context)
    ClockHealth(context, navigation)
    ShipFileHealth(context)
    Heartbeat(context)
    annunciator = Annunciator(context)
    offers = [*(Offer(order, "", {annunciator.name: annunciator}) for order in OWN_ORDERS), *offers]
    reporting: Tables = {table: {} for table in ALWAYS_IN_THE_STATUS}
    reporting |= {table: monitors for table, monitors in tables.items() if SYSTEMS[table].in_status}
    situation = partial(_situation, navigation, voyage)
    return Engine(Fitted(context, annunciator, reporting, offers, situation), memory)


def _summary(tables: Tables) -> Facts:
    facts = dict(ALWAYS_SUMMARISED)
    for table, monitors in tables.items():
        if summary := SYSTEMS[table].summary:
            facts |= summary(monitors)
    return facts


def _situation(navigation: Navigation, voyage: Voyage) -> Situation:
    place = navigation.places[0] if navigation.places else None
    return Situation(
        voyage=voyage.state,
        speed_kn=navigation.speed_kn,
        areas=[area.name for area in place.areas] if place else [],
        nearest_land_nm=place.nearest_land_nm if place else None,
        summary=voyage.summary(),
    )
