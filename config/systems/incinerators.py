"""`[incinerators.NAME]`: a shipboard incinerator, for solid waste and the ship's own sludge."""

from collections.abc import Iterator
from typing import ClassVar, Literal

from ..doubts.doubt import Doubt
from ..doubts.readings import out_of_reach
from ..monitors import SWITCH, Sensor, Sensors
from ..reading.document import Keys, Section
from ..reading.names import Names
from ..reading.values import flag, one_of
from ..ship import Ship
from .interlocked import Interlocked, read_interlocked
from .outlets import distance_nm, resume_doubts
from .table import Table

# MARPOL VI/16.9 and appendix IV
FEED_C = 850.0
HOTTEST_C = 1200.0
BATCH_C = 600.0
BATCH_S = 300.0
OXYGEN_PERCENT = 6.0, 12.0
SLUDGE_C = 650.0  # NK-MP guidance part 8, 2.4-4
TERRITORIAL_SEA_NM = 12.0


class Incinerator(Interlocked, frozen=True, kw_only=True):
    feed: Literal["continuous", "batch"]
    running: str
    outlet_temperature: str
    chamber_temperature: str | None = None
    oxygen: str | None = None
    feeding: str | None = None
    """Of solid waste."""
    sludge_feeding: str | None = None
    flow: str | None = None
    """Of sludge."""
    tank: str | None = None
    sludge_permit: str | None = None
    in_port: bool = False
    margin_nm: float = 1.0

    SENSORS: ClassVar[Sensors] = {
        **dict.fromkeys(("running", "feeding", "sludge_feeding"), SWITCH),
        **dict.fromkeys(("outlet_temperature", "chamber_temperature"), Sensor(unit="°C")),
        "oxygen": Sensor(unit="%"),
        "flow": Sensor(unit="m3/h"),
        **Interlocked.SENSORS,
    }
    PERMITS: ClassVar[tuple[str, ...]] = ("permit", "sludge_permit")

    @property
    def burns_sludge(self) -> bool:
        return bool(self.sludge_permit or self.sludge_feeding or self.flow)


def _read(name: str, section: Section, names: Names) -> Incinerator | None:
    keys: Keys = {
        "feed": one_of("continuous", "batch"),
        "tank": lambda value: names.declared("tanks", value),
        "in_port": flag,
        "margin_nm": distance_nm,
    }
    values = read_interlocked(name, section, names, Incinerator, keys)
    section.require(
        feed="continuous or batch",
        running="the signal that is on while it burns",
        outlet_temperature="the signal of the flue gas's temperature as it leaves the chamber",
    )
    if values.get("feed") == "batch":
        section.forbid(["permit"], "is for continuous feed, as a batch is charged cold")
    if values.get("feed") == "batch" or "sludge_permit" in section:
        section.require(chamber_temperature="the signal of the chamber's temperature")
    return Incinerator(**values) if section.is_sound else None


def _limits(_: Ship, incinerator: Incinerator) -> Iterator[str]:
    if incinerator.feed == "batch":
        yield f"its chamber must reach {BATCH_C:g} C within {BATCH_S:g} s, and stay under {HOTTEST_C:g} C"
    else:
        yield f"takes solid waste with its outlet at {FEED_C:g} to {HOTTEST_C:g} C"
    if incinerator.burns_sludge:
        yield f"takes sludge above {SLUDGE_C:g} C"
    port = "also in port" if incinerator.in_port else "not in port"
    yield f"{port}; in the Baltic, only over {TERRITORIAL_SEA_NM + incinerator.margin_nm:g} nm from land"


def _doubts(ship: Ship, incinerator: Incinerator) -> Iterator[Doubt]:
    yield from resume_doubts(incinerator.resume_s)
    for key in ("outlet_temperature", "chamber_temperature"):
        yield from out_of_reach(ship, key, getattr(incinerator, key), "C", HOTTEST_C, BATCH_C)
    yield from out_of_reach(ship, "oxygen", incinerator.oxygen, "%", *OXYGEN_PERCENT[::-1])
    yield from out_of_reach(ship, "flow", incinerator.flow, "m3/h", None)
    if incinerator.feed == "continuous" and not incinerator.feeding:
        yield Doubt("feeding", "missing", "is missing, so waste may be fed to a cold fire unseen. Wire it.")
    if incinerator.tank and not incinerator.flow:
        text = "is missing, so each fall of its tank must be entered as a transfer. Name a flow meter."
        yield Doubt("flow", "missing", text)


TABLE = Table(title="Incinerators", shape=Incinerator, read=_read, limits=_limits, doubts=_doubts)
