"""The doubts about a ship file that take the drivers', the chart's or OpenSSL's knowledge to raise."""

from collections.abc import Iterator
from math import ceil

from ..alarms.geo.shoreline import load_shoreline
from ..alarms.position import Position
from ..config.doubts.doubt import Doubt
from ..config.errors import BadInput
from ..config.ship import Broker, Ship, Site, Zone
from ..config.wiring import Link, SerialPort
from ..drivers.modbus.blocks import Run, blocks_of, merged, output_run
from ..drivers.modbus.coils import READ_BACK_S
from ..web.mqtt.credentials import read_credentials

# An RTU read: the request, the reply's frame around its data, and 3.5 characters of silence after each.
_OVERHEAD_CHARACTERS = 8 + 5 + 7
_TURNAROUND_S = 0.005  # a brisk device's time to answer
_MOST_CORNERS_TRIED = 20


def further_doubts(ship: Ship) -> Iterator[Doubt]:
    for link in ship.links.values():
        if link.is_modbus and isinstance(link.endpoint, SerialPort):
            yield from _serial_budget(ship, link, link.endpoint)
    for zone in ship.navigation.zones:
        yield from _zone_ashore(zone)


def certificate_doubts(site: Site | None, broker: Broker | None) -> Iterator[str]:
    """Loads them as a start would."""
    try:
        if site and site.cert_file:
            from ..web.listener import tls_context

            tls_context(site)
    except BadInput as error:
        yield str(error)
    try:
        if broker:
            read_credentials(broker)
    except BadInput as error:
        yield str(error)


def _serial_budget(ship: Ship, link: Link, port: SerialPort) -> Iterator[Doubt]:
    def duration_s(run: Run) -> float:
        count = run.end - run.start
        data = 2 * count if run.table.endswith("register") else ceil(count / 8)
        return (
            (1 + link.is_ascii) * (_OVERHEAD_CHARACTERS + data) * port.character_s
            + _TURNAROUND_S
            + link.gap_s
        )

    reads = [block.run for block in blocks_of(ship.signals_on(link.name))]
    coils = map(output_run, ship.outputs_on(link.name))
    free_share = 1 - sum(map(duration_s, set(merged(coils).values()))) / READ_BACK_S
    round_s = sum(map(duration_s, reads)) / max(free_share, 0.1)
    if round_s > link.poll_s or free_share <= 0:
        stale = " Readings will go stale." if round_s > link.stale_s else ""
        text = (
            f"the polls cannot fit on the line. At {port.baud} baud its {len(reads)} "
            f"reads take about {round_s:.2f} s, but poll_s is {link.poll_s:g}.{stale} "
            "Raise baud or poll_s, or split the line."
        )
        yield Doubt("", "crowded", text, at=f"links.{link.name}")


def _zone_ashore(zone: Zone) -> Iterator[Doubt]:
    """Swapped coordinates are valid ones within 90 degrees of Greenwich, but often land far inland."""
    corners = [corner for outline, *_ in zone.polygons for corner in outline[:-1]]
    corners = corners[:: ceil(len(corners) / _MOST_CORNERS_TRIED)]
    longitudes, latitudes = zip(*corners, strict=True)
    middle = sum(longitudes) / len(corners), sum(latitudes) / len(corners)
    if all(load_shoreline().is_inland(Position(lat, lon)) for lon, lat in (middle, *corners)):
        text = (
            f"{zone.name} seems to lie inland. Unless it is a lake or a river, its "
            "coordinates may be swapped: GeoJSON gives [longitude, latitude]."
        )
        yield Doubt("zones", f"inland {zone.name}", text, at="navigation")
