"""What each stability document is made of: its frame, and tables of figures."""

from collections.abc import Iterable, Mapping, Sequence
from math import ceil, isfinite
from pathlib import Path

from ...stability.criterion import Criterion
from ...stability.model import NOT_APPROVED, OUT_OF_SCOPE, Model
from ..pdf.document import Cell, Column, Document
from ..pdf.fonts import runs_of
from ..pdf.pen import ALARMING, BOLD, INK, SMALL, Style
from .words import criterion_row, stamp

NOTICE = f"{NOT_APPROVED} {OUT_OF_SCOPE}"
ROW_PT = 15.5

Figures = tuple[str, str, int, Iterable[float]]
"""A column's name, unit, decimals and values."""

_DENSE, _DENSE_HEAD = Style(6.5), Style(6.5, bold=True)
_ROW_PT, _HEAD_PT, _GAP_PT = 8.0, 19.0, 10.0
_BAND_ROWS = 5
_LEAST_ROWS = 10
_LEAST_START_PT = 330.0  # a table begun at the foot of a page is taken for the rest of the one above


def begin(path: Path, model: Model, title: str) -> Document:
    return Document(path, title, ship_of(model), f"Not an approved loading instrument. {stamp()}")


def ship_of(model: Model) -> str:
    return model.ship.name + (f", IMO {model.ship.imo}" if model.ship.imo else "")


def subheading(document: Document, text: str, keep_pt: float = 60) -> None:
    if document.room_pt < keep_pt + 20:
        document.new_page()
    document.take(4)
    document.paragraph(text, BOLD)


def table(document: Document, rows: Sequence[Sequence[str]], align: str, has_total: bool = False) -> None:
    """The first row is the header, and `align` has < or > for each column. Long texts are wrapped."""
    widths = [
        min(max(BOLD.width_pt(cell) for cell in column), 0.45 * document.width) + 9
        for column in zip(*rows, strict=True)
    ]
    long = [width for width in widths if width > 120]
    squeeze = min(max(1 - (sum(widths) - document.width) / sum(long), 0.3), 1) if long else 1
    columns = [
        Column(title, width * (squeeze if width > 120 else 1), is_figure=way == ">")
        for title, width, way in zip(rows[0], widths, align, strict=True)
    ]
    body = [[_alarming(cell) for cell in row] for row in rows[1:]]
    if has_total:
        body[-1] = [(cell, BOLD) for cell in rows[-1]]
    document.table(columns, body)


def criteria_table(document: Document, criteria: Mapping[str, Criterion], title: str = "Criteria") -> None:
    subheading(document, title, ROW_PT * (len(criteria) + 1))
    header = ["Criterion", "Value", "Limit", "Unit", "Verdict", "Rule"]
    table(document, [header, *map(criterion_row, criteria.values())], "<>><<<")


def remarks(document: Document, notes: Iterable[str]) -> None:
    for note in notes:
        document.paragraph(f"Note: {note}", SMALL)


def grid(document: Document, title: str, columns: Sequence[Figures], across: int = 1) -> None:
    """A long table of figures in small type, in `across` blocks side by side."""
    cells = [[_dense(value, decimals) for value in values] for _, _, decimals, values in columns]
    count, done, block_pt = len(cells[0]), 0, (document.width + _GAP_PT) / across
    whole_pt = _HEAD_PT + ceil(count / across) * _ROW_PT + 24
    if document.room_pt < min(whole_pt, _LEAST_START_PT):
        document.new_page()
    while done < count:
        wanted = ceil((count - done) / across)
        subheading(
            document, title + ", continued" * bool(done), _HEAD_PT + min(wanted, _LEAST_ROWS) * _ROW_PT + 4
        )
        rows = min(wanted, int((document.room_pt - _HEAD_PT - 3) / _ROW_PT))
        top = document.take(_HEAD_PT + rows * _ROW_PT + 2) + _HEAD_PT + rows * _ROW_PT + 2
        for block in range(across):
            if done < count:
                corner = document.left + block * block_pt, top
                _block(
                    document,
                    corner,
                    block_pt - _GAP_PT,
                    columns,
                    [each[done : done + rows] for each in cells],
                )
                done += rows


def _block(
    document: Document,
    corner: tuple[float, float],
    width_pt: float,
    columns: Sequence[Figures],
    cells: list[list[str]],
) -> None:
    pen, (left, top), rows = document.pen, corner, len(cells[0])
    pen.shade(left, top - _HEAD_PT, width_pt, _HEAD_PT)
    for row in (*range(_BAND_ROWS, rows, _BAND_ROWS), rows):
        y = top - _HEAD_PT - row * _ROW_PT - 0.8
        pen.rule(left, y, left + width_pt, y, width=0.3)
    font, _ = next(runs_of("0", bold=False))
    for number, ((name, unit, _, _), column) in enumerate(zip(columns, cells, strict=True), 1):
        right = left + number * width_pt / len(columns) - 2
        pen.write(right, top - 8, name, _DENSE_HEAD, align=1)
        pen.write(right, top - 16, unit, _DENSE, align=1)
        text = pen.canvas.beginText()  # one for the whole column, which is quicker than the pen
        text.setFont(font, _DENSE.size_pt, _ROW_PT)
        text.setFillColor(INK)
        for row, cell in enumerate(column):
            text.setTextOrigin(right - _DENSE.width_pt(cell), top - _HEAD_PT - 7 - row * _ROW_PT)
            text.textOut(cell)
        pen.canvas.drawText(text)


def _dense(value: float, decimals: int) -> str:
    return f"{round(float(value), decimals) + 0.0:.{decimals}f}" if isfinite(value) else "-"


def _alarming(cell: str) -> Cell:
    return (cell, ALARMING) if cell in ("FAILS", "INCOMPLETE", "DIFFERS") else cell
