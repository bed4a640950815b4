"""Doubts about where a thing is said to be."""

from collections.abc import Iterator

from ..ship import BANNABLE, Ship
from .doubt import Doubt


def beyond_the_bow(ship: Ship, from_stern_m: float | None) -> Iterator[Doubt]:
    if ship.length_m and from_stern_m and round(from_stern_m - ship.length_m, 6) > 0:
        text = (
            f"reaches {from_stern_m:g} m from the stern, on a ship of {ship.length_m:g} m. "
            "Mend one of the two."
        )
        yield Doubt("from_stern_m", "beyond-the-bow", text)


def unknown_bans(ship: Ship) -> Iterator[Doubt]:
    for zone in ship.navigation.zones:
        if zone.unknown_bans:
            text = (
                f"{zone.name} bans {', '.join(zone.unknown_bans)}, which is taken to mean oil. "
                f"Choose among {', '.join(BANNABLE)} and all."
            )
            yield Doubt("zones", f"bans {zone.name}", text, at="navigation")


def equal_labels(ship: Ship) -> Iterator[Doubt]:
    first: dict[tuple[str, str], str] = {}
    for table, monitors in ship.tables.items():
        for name, monitor in monitors.items():
            words = "".join(filter(str.isalnum, monitor.label.casefold())) or monitor.label
            if (twin := first.setdefault((table, words), name)) != name:
                text = (
                    f"is also that of {twin}, so an alert would send the crew to the wrong place. "
                    "Give each its own."
                )
                yield Doubt("label", "equal", text, at=f"{table}.{name}")
