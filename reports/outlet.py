"""What a kind of outlet tells the reports about itself. One that tells nothing is reported by its flow."""

from collections.abc import Callable, Iterable
from typing import Any

from msgspec import Struct

from ..config.catalogue import Catalogue
from .book.entry import Items, Part
from .discharge import Discharge
from .settings import Limits
from .words import figure

Facts = Iterable[tuple[str, str]]


class Curve(Struct, frozen=True):
    key: str
    """In the data of a `sample`."""
    unit: str
    limit: float | None = None
    limit_key: str = ""
    """For a limit that moves: where each sample has it."""


class Book(Struct, frozen=True, kw_only=True):
    """Its place in the Oil Record Book."""

    part: Part
    operation: Callable[[Discharge], tuple[str, Items]]
    """The code and the items of a discharge."""
    failure: tuple[str, int]
    """The code and the first item for a failure of the equipment."""
    exception: tuple[str, int]
    """Likewise for an accidental or exceptional discharge."""


class OutletPaper(Struct, frozen=True, kw_only=True):
    facts: Callable[[Discharge], Facts] = lambda discharge: ()
    """Beside the times, positions, volume and stop time that every discharge has."""
    substance: Callable[[Discharge], str] = lambda discharge: ""
    """For an incident's report."""
    curve: Callable[[Discharge], Curve] = lambda discharge: Curve("flow_m3_per_h", "m³/h")
    book: Callable[[Limits], Book | None] = lambda limits: None
    recognises: Callable[[dict[str, Any]], bool] = lambda data: False
    """Knows its own `discharge` records, for when the start with its settings is not among the records."""


# By their tables in the ship file. An outlet needs a line only if its flow does not say enough.
OUTLETS = Catalogue[OutletPaper](
    separators="keelwatch.reports.systems.separator:PAPER",
    odme="keelwatch.reports.systems.odme:PAPER",
    scrubbers="keelwatch.reports.systems.scrubbers:PAPER",
    sewage="keelwatch.reports.systems.sewage:PAPER",
    nls="keelwatch.reports.systems.nls:PAPER",
)


def paper_for(limits: Limits) -> OutletPaper:
    return OUTLETS[limits["group"]] if limits["group"] in OUTLETS else OutletPaper()


def paper_of(discharge: Discharge) -> OutletPaper:
    if discharge.outlet["group"] is None:
        data = discharge.ended or discharge.begun
        return next((paper for paper in OUTLETS.values() if paper.recognises(data)), OutletPaper())
    return paper_for(discharge.outlet)


def oil_facts(discharge: Discharge) -> Facts:
    yield "Oil", figure(discharge.ended.get("oil_l"), "L", 3)
    yield "Highest oil content", figure(discharge.ended.get("max_ppm"), "ppm")
