"""Puts each monitor's limits into words, as they follow from the ship file."""

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

from .monitors import (
    CARGO_MIN_LAND_NM,
    OIL_LIMIT_PPM,
    RATE_LIMIT_L_PER_NM,
    Door,
    Limit,
    Odme,
    Separator,
    Space,
    Tank,
    Watched,
)
from .ship import Ring, Ship

M = TypeVar("M", bound=Watched)


def summary_of(ship: Ship) -> Iterator[str]:
    yield f"{ship.name}, IMO {ship.imo}"
    yield f"Links: {len(ship.links)}. Signals: {len(ship.signals)}. Outputs: {len(ship.outputs)}."
    yield from _group(ship, "Spaces", ship.spaces, _space)
    yield from _group(ship, "Separators", ship.separators, _separator)
    yield from _group(ship, "ODME", ship.odme, _odme)
    yield from _group(ship, "Doors", ship.doors, _door)
    yield from _group(ship, "Limit alarms", ship.alarms, _limit)
    yield from _group(ship, "Tanks", ship.tanks, _tank)
    if ship.navigation.zones:
        yield from ("", "Zones with no discharge")
        for zone in ship.navigation.zones:
            yield f"  {zone.name}"
            yield from (f"    {_extent(*polygon)}" for polygon in zone.polygons)


def _group(
    ship: Ship, title: str, monitors: Mapping[str, M], limits_of: Callable[[Ship, M], Iterator[str]]
) -> Iterator[str]:
    if monitors:
        yield from ("", title)
    for name, monitor in monitors.items():
        heading = name if monitor.label == name else f"{name} ({monitor.label})"
        first, *rest = limits_of(ship, monitor)
        yield f"  {heading}: {first}"
        yield from (f"    {line}" for line in rest)


def _space(_: Ship, space: Space) -> Iterator[str]:
    pre_alarm = f"pre-alarm at {space.pre_alarm_m:g} m, " if space.pre_alarm_m else ""
    yield f"{pre_alarm}main alarm at {space.main_alarm_m:g} m, after {space.delay_s:g} s"
    if not space.level:
        yield "fit its switches at those levels" if pre_alarm else "fit its switch at that level"
    if space.may_be_overridden:
        yield f"may be overridden; that ends after {space.override_h:g} h if no water comes"


def _separator(ship: Ship, separator: Separator) -> Iterator[str]:
    yield f"trips at {separator.trip_ppm:g} ppm, and resumes after {separator.resume_s:g} s"
    land = f", and {separator.min_land_nm:g} nm or more from land" if separator.min_land_nm else ""
    yield f"only en route, at {ship.navigation.en_route_kn:g} kn or more{land}"
    if not separator.permit:
        own_stop = "has its own stop" if separator.own_stop else "may not be used in special areas"
        yield f"has no permit output, and {own_stop}"
    elif separator.overboard:
        yield f"the valve must shut within {separator.stop_s:g} s of a trip"
    if separator.rated_m3_per_h:
        yield f"over capacity above {1.1 * separator.rated_m3_per_h:g} m3/h"
    if separator.calibrated:
        yield f"calibration is due {separator.calibration_months} months after {separator.calibrated}"


def _odme(ship: Ship, odme: Odme) -> Iterator[str]:
    average = f", averaged over {odme.average_s:g} s" if odme.average_s else ""
    yield f"trips above {RATE_LIMIT_L_PER_NM:g} L/nm{average}, and resumes after {odme.resume_s:g} s"
    yield f"in all 1/{odme.total_ratio:g} of the cargo, looking {odme.lookahead_s:g} s ahead"
    yield (
        f"only en route, at {ship.navigation.en_route_kn:g} kn or more, over "
        f"{CARGO_MIN_LAND_NM + odme.margin_nm:g} nm from land and outside special areas"
    )
    yield f"clean ballast trips above {OIL_LIMIT_PPM:g} ppm; manual mode lasts {odme.manual_h:g} h at most"
    if not odme.permit:
        yield "has no permit output, so keelwatch can only raise the alarm"
    elif odme.overboard:
        yield f"the valve must shut within {odme.stop_s:g} s of a trip"


def _door(_: Ship, door: Door) -> Iterator[str]:
    if door.at_sea == "open":
        at_sea = "may stay open at sea"
    elif door.max_open_s:
        at_sea = f"may be open at sea for {door.max_open_s:g} s"
    else:
        at_sea = f"must be {'closed and locked' if door.locked else 'closed'} at sea"
    yield f"{at_sea}; stuck after {door.stuck_s:g} s between its switches" if door.open else at_sea


def _limit(ship: Ship, limit: Limit) -> Iterator[str]:
    unit = ship.signals[limit.signal].measured_in
    bounds = {"above": limit.above, "below": limit.below}
    causes = [f"{side} {bound:g} {unit}".strip() for side, bound in bounds.items() if bound is not None]
    cause = " or ".join(causes) or ("on" if limit.when else "off")
    delay = f" for {limit.delay_s:g} s" if limit.delay_s else ""
    back = f"; clears once it is back by {limit.hysteresis:g} {unit}" if causes and limit.hysteresis else ""
    yield f"{limit.priority} when {limit.signal} is {cause}{delay}{back}".strip()


def _tank(_: Ship, tank: Tank) -> Iterator[str]:
    yield f"holds {tank.capacity_m3:g} m3 at {tank.levels_m[-1]:g} m"
    yield f"its table has {len(tank.levels_m)} rows, from {tank.volumes_m3[0]:g} m3 at {tank.levels_m[0]:g} m"
    yield f"a fall of over {tank.tolerance_m3:g} m3 in 24 h must be accounted for"


def _extent(outline: Ring, *holes: Ring) -> str:
    """With the hemispheres named, so that swapped coordinates stand out."""
    longitudes, latitudes = zip(*outline, strict=True)
    north = " to ".join(f"{abs(lat):g}°{'NS'[lat < 0]}" for lat in (min(latitudes), max(latitudes)))
    east = " to ".join(f"{abs(lon):g}°{'EW'[lon < 0]}" for lon in (min(longitudes), max(longitudes)))
    return f"{north}, {east}" + (f"; holes: {len(holes)}" if holes else "")
