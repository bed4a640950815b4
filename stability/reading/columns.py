"""The columns of a booklet's tables and of a mate's spreadsheet, and how they measure along and across."""

import re
from typing import NamedTuple

from ...config.errors import BadInput
from ...config.tables import Column, Record, units

_LENGTH = units.LENGTH

DRAUGHT = Column(
    "draught", (r"draught|draft|tiefgang|喫水|吃水", r"^[td]\b"), _LENGTH, unless=r"\b(aft|fore|fwd)\b"
)
TRIM = Column("trim", r"^trim\b", _LENGTH, unless="moment|mtc|mct")
DISPLACEMENT = Column(
    "displacement", (r"displ|\bdisp\b|δ|排水量", "mass|weight"), units.MASS, unless="dead|fresh|\\bfw\\b"
)
VOLUME = Column("volume", r"volum|\bvol\b|capacity|∇|容積", units.VOLUME)
LEVEL = Column("level", r"level|sounding|innage|\bdip\b|depth|height", _LENGTH, unless=r"ullage|%")
MASS = Column("mass", r"mass|weight|\bwt\b|tonnes|^t$|重量", units.MASS, unless="moment|specific")
LCG = Column(
    "LCG", (r"\blcg\b|\bxg\b|\bcgx\b", r"^(centre )?x\b"), _LENGTH, unless="moment|^x (aft|fore|fwd|from|to)$"
)
TCG = Column("TCG", (r"\btcg\b|\byg\b|\bcgy\b", r"^(centre )?y\b"), _LENGTH, unless="moment")
VCG = Column("VCG", (r"\bvcg\b|^kg\b|\bzg\b|\bcgz\b", r"^(centre )?z\b"), _LENGTH, unless="moment")
DENSITY = Column("density", r"density|\bsg\b|\brd\b|specific gravity|\brho\b|ρ|比重", units.DENSITY)
FREE_SURFACE = Column("free-surface moment", r"\bfsmt?\b|free.?surface|\bfs\b", units.MOMENT)
AFT_END = Column("aft end", r"^(x )?(aft|from|start)\b", _LENGTH)
FORE_END = Column("fore end", r"^(x )?(fore|fwd|forward|to|end)\b", _LENGTH)

_SIDED = re.compile(r"(.*\d) ?\(?(a|aft|f|fwd|fore|p|port|s|stbd?|starboard)\)?", re.IGNORECASE)
_PLUS = r"(?:\+|\bplus|\bpositive)(?:ve)?[ :=]*(?:to |is )?(?:{0})\b|\b(?:{0}) ?(?:is )?(?:\+|positive)"
_STARBOARD_IS_PLUS = re.compile(_PLUS.format("s|stbd?|starboard"))
_PORT_IS_PLUS = re.compile(_PLUS.format("p|port"))


class Axes(NamedTuple):
    """How a table measures, set against the model's axes."""

    x_origin_m: float = 0.0
    x_sign: float = 1.0
    y_sign: float = 1.0

    def x_m(self, record: Record, column: Column) -> float | None:
        """A cell such as "1.25 A" or "1.25 F" gives its own direction."""
        figure, side = _sided(record, column, "af")
        sign = {"a": -1, "f": 1}.get(side, self.x_sign)
        if side and not self.x_origin_m:
            raise BadInput(
                f"{record.where}: the {column.name} is measured aft or forward of midships. Give it from the "
                'aft perpendicular or, for a booklet\'s table, set x_from = "midships" in [booklet].'
            )
        return None if figure is None else self.x_origin_m + sign * figure

    def y_m(self, record: Record, column: Column) -> float | None:
        """So does one such as "4.5 S", and a heading such as "TCG (+ stbd)"."""
        figure, side = _sided(record, column, "ps")
        if figure is None:
            return None
        heading = record.block[column][0].text
        to_port, to_starboard = _PORT_IS_PLUS.search(heading), _STARBOARD_IS_PLUS.search(heading)
        if to_port and to_starboard:
            raise BadInput(
                f'{record.table.where}: {heading!r} is ambiguous. Head it as in "TCG (m, + port)".'
            )
        sign = 1 if to_port else -1 if to_starboard else self.y_sign
        return figure * {"p": 1, "s": -1}.get(side, sign) + 0.0


def _sided(record: Record, column: Column, sides: str) -> tuple[float | None, str]:
    found = _SIDED.fullmatch(record.text(column)[:100])
    if not found or found[2][0].lower() not in sides or found[1].startswith("-"):
        return record.get(column), ""
    cells = list(record.row.cells)
    cells[record.block[column][0].index] = found[1]
    return record._replace(row=record.row._replace(cells=cells)).get(column), found[2][0].lower()
