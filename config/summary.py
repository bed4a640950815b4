"""Puts the limits into words, as they follow from the ship file."""

from collections.abc import Iterator

from .ship import BANNABLE, Ring, Ship
from .systems import TABLES


def summary_of(ship: Ship) -> Iterator[str]:
    yield f"{ship.name}, IMO {ship.imo}"
    yield f"Links: {len(ship.links)}. Signals: {len(ship.signals)}. Outputs: {len(ship.outputs)}."
    for key, monitors in ship.tables.items():
        table = TABLES[key]
        yield from ("", table.title)
        for name, monitor in monitors.items():
            heading = name if monitor.label == name else f"{name} ({monitor.label})"
            first, *rest = table.limits(ship, monitor)
            yield f"  {heading}: {first}"
            yield from (f"    {line}" for line in rest)
    if ship.navigation.zones:
        yield from ("", "Zones with no discharge")
        for zone in ship.navigation.zones:
            yield f"  {zone.name}: bans {', '.join(BANNABLE[kind] for kind in zone.bans)}"
            yield from (f"    {_extent(*polygon)}" for polygon in zone.polygons)


def _extent(outline: Ring, *holes: Ring) -> str:
    """With the hemispheres named, so that swapped coordinates stand out."""
    longitudes, latitudes = zip(*outline, strict=True)
    north = " to ".join(f"{abs(lat):g}°{'NS'[lat < 0]}" for lat in (min(latitudes), max(latitudes)))
    east = " to ".join(f"{abs(lon):g}°{'EW'[lon < 0]}" for lon in (min(longitudes), max(longitudes)))
    return f"{north}, {east}" + (f"; holes: {len(holes)}" if holes else "")
