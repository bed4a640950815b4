"""`[engines.NAME]`: a diesel engine and its NOx tier."""

from collections.abc import Iterator
from datetime import date
from typing import ClassVar, Literal

from ..doubts.doubt import Doubt
from ..monitors import SWITCH, Sensors, Watched
from ..reading.document import Keys, Section
from ..reading.monitors import read_monitor
from ..reading.names import Names
from ..reading.values import day, one_of
from ..ship import Ship
from .emissions import unplaced
from .table import Table

TIER_DELAY_S = 60.0
# From here on, the newest areas go by a ship's contract and delivery as well as by her keel.
_THREE_DATES_FROM = date(2026, 3, 1)


class Diesel(Watched, frozen=True, kw_only=True):
    certified: Literal["II", "II/III", "III"]
    running: str
    tier3: str | None = None
    """On while a II/III engine runs in its Tier III mode."""
    installed: date | None = None
    """For one that was added, or that replaced a different engine: MARPOL VI/13.2.2."""

    SENSORS: ClassVar[Sensors] = {"running": SWITCH, "tier3": SWITCH}


def _read(name: str, section: Section, names: Names) -> Diesel | None:
    keys: Keys = {"certified": one_of("II", "II/III", "III"), "installed": day}
    values = read_monitor(name, section, names, Diesel, keys)
    section.require(
        certified='its tier by its EIAPP certificate: "II", "II/III" or "III"',
        running="the signal that is on while the engine runs",
    )
    if values.get("certified") == "II/III":
        section.require(tier3="the signal that is on while it runs in Tier III")
    names.require_of_ship(keel_laid="the day on which her keel was laid, by which Tier III binds her")
    return Diesel(**values) if section.is_sound else None


def _limits(_: Ship, engine: Diesel) -> Iterator[str]:
    yield f"certified to Tier {engine.certified}"
    if engine.certified == "II/III":
        yield f"alarms after {TIER_DELAY_S:g} s in Tier II, in an area that binds this ship to Tier III"
    if engine.certified != "III":
        yield "its tier is logged in each area that binds this ship"


def _doubts(ship: Ship, engine: Diesel) -> Iterator[Doubt]:
    yield from unplaced(ship)
    if engine.tier3 and engine.certified != "II/III":
        text = f'means nothing for an engine of Tier {engine.certified} alone. Remove it, or give "II/III".'
        yield Doubt("tier3", "unused", text)
    if ship.keel_laid and ship.keel_laid >= _THREE_DATES_FROM and not (ship.contracted and ship.delivered):
        text = "lacks contracted or delivered, by which the newest areas bind a ship to Tier III. Give both."
        yield Doubt("", "dates", text, at="ship")
    if ship.keel_laid and ship.delivered and ship.delivered < ship.keel_laid:
        yield Doubt("delivered", "before-keel", "is before keel_laid. Mend one of the two.", at="ship")


TABLE = Table(title="Engines", shape=Diesel, read=_read, limits=_limits, doubts=_doubts)
