"""A4 pages that are filled from the top down, with a running head and page numbers.

It draws as it goes. reportlab's own flowables would hold every cell of three years' records in memory.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import accumulate
from pathlib import Path

from msgspec import Struct
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from ...config.errors import Refused
from .fonts import packages_for, runs_of
from .pen import BLUE, BOLD, FAINT, GREY, PLAIN, SMALL, Pen, Style

MAX_PAGES = 3000

_MARGIN_PT = 42.0
_HEAD_PT = 62.0
_FOOT_PT = 50.0
_PAD_PT = 4.0
_LINE_PT = PLAIN.leading_pt
_MAX_KEPT_LINES = 25
_TITLE = Style(15, bold=True, colour=BLUE)
_HEADING = Style(11, bold=True, colour=BLUE)

Cell = str | tuple[str, Style]
Row = Sequence[Cell]
_Line = list[tuple[float, str, Style]]


class Column(Struct, frozen=True):
    title: str
    share: float
    """Of the page's width, against the other columns' shares."""
    is_figure: bool = False
    """Its cells are set to the right."""


class Document:
    def __init__(self, path: Path, title: str, ship: str, footer: Cell = "", landscape: bool = False) -> None:
        """Nothing is written to `path` before `save`."""
        page_width, self._page_height = reversed(A4) if landscape else A4
        # Left to itself, reportlab names Helvetica on each page, and that is not embedded.
        first_font, _ = next(runs_of(" ", bold=False))
        canvas = Canvas(str(path), (page_width, self._page_height), initialFontName=first_font)  # type: ignore[arg-type]
        canvas.setTitle(f"{title}: {ship}")
        canvas.setAuthor("keelwatch")
        canvas.setSubject(ship)
        self.pen = Pen(canvas)
        self.left, self.width = _MARGIN_PT, page_width - 2 * _MARGIN_PT
        self._title, self._ship, self._footer = title, ship, footer
        self._anchors: dict[str, int] = {}
        self._begin_page()
        self.paragraph(title, _TITLE)

    def save(self) -> list[str]:
        """Gives warnings for the user."""
        if warnings := self._warnings():
            self.paragraph(warnings[0], SMALL)
        canvas = self.pen.canvas
        pages = canvas.getPageNumber()
        canvas.showPage()
        canvas.beginForm("pages", lowery=-10)
        self.pen.write(0, 0, str(pages), SMALL)
        canvas.endForm()
        for key, page in self._anchors.items():
            canvas.beginForm(key, lowerx=-50, lowery=-10)
            self.pen.write(0, 0, str(page), align=1)
            canvas.endForm()
        canvas.save()
        return warnings

    def heading(self, text: str, keep_pt: float = 50) -> None:
        """Starts a new page unless `keep_pt` of what follows will fit beneath it."""
        self._y -= 10
        self._need(_HEADING.leading_pt + keep_pt)
        self.paragraph(text, _HEADING)

    def keep(self, height_pt: float) -> None:
        """Starts a new page unless that much will fit on this one."""
        self._need(height_pt)

    def paragraph(self, text: str, style: Style = PLAIN) -> None:
        for line in self.pen.wrap(text, self.width, style):
            self.pen.write(self.left, self.take(style.leading_pt) + 0.3 * style.size_pt, line, style)
        self._y -= _PAD_PT

    def facts(self, facts: Iterable[tuple[str, Cell]], across: int = 1) -> None:
        """Names with their values, `across` of them side by side."""
        cells = [cell for name, value in facts for cell in ((name, FAINT), value)]
        widths = [92.0, self.width / across - 92.0] * across
        for start in range(0, len(cells), len(widths)):
            for line in self._lines(widths, cells[start : start + len(widths)]):
                self._write(line)
            self._y -= 1.5
        self._y -= _PAD_PT

    def table(self, columns: Sequence[Column], rows: Iterable[Row], if_empty: str = "None.") -> None:
        self.grouped_table(columns, ([row] for row in rows), if_empty)

    def grouped_table(
        self, columns: Sequence[Column], groups: Iterable[Sequence[Row]], if_empty: str
    ) -> None:
        """A group of rows stays on one page, unless it is very long. Each page has the header."""
        scale = self.width / sum(column.share for column in columns)
        widths = [column.share * scale for column in columns]
        figures = {at for at, column in enumerate(columns) if column.is_figure}
        header = self._lines(widths, [(column.title, BOLD) for column in columns], figures)
        is_empty = True
        for group in groups:
            lines = [line for row in group for line in self._lines(widths, row, figures)]
            # The first group starts at once, so as to stay with the heading above it.
            kept = len(header) + 1 if is_empty or len(lines) > _MAX_KEPT_LINES else len(lines)
            if self._need(kept * _LINE_PT + _PAD_PT) or is_empty:
                self._header(header)
            is_empty = False
            self._y -= _PAD_PT / 2
            for line in lines:
                if self._need(_LINE_PT):
                    self._header(header)
                self._write(line, _PAD_PT)
            self._y -= _PAD_PT / 2
            self.pen.rule(self.left, self._y, self.left + self.width, self._y)
        if is_empty:
            self.paragraph(if_empty)
        self._y -= _PAD_PT

    def signatures(self, *roles: str) -> None:
        """A line to sign on for each, side by side."""
        y, width = self.take(56) + 14, self.width / len(roles)
        for index, role in enumerate(roles):
            x = self.left + index * width
            self.pen.rule(x, y, x + width - 24, y, GREY)
            self.pen.write(x, y - 10, role, SMALL)

    def reference(self, key: str, text: str) -> None:
        """A line of a table of contents. The page number is that of the `anchor` with its key."""
        y, canvas = self.take(_LINE_PT + _PAD_PT) + _PAD_PT, self.pen.canvas
        self.pen.write(self.left, y, text)
        self.pen.rule(self.left, y - _PAD_PT, self.left + self.width, y - _PAD_PT)
        canvas.linkAbsolute(text, key, (self.left, y - _PAD_PT, self.left + self.width, y + _LINE_PT))
        canvas.saveState()
        canvas.translate(self.left + self.width, y)
        canvas.doForm(key)
        canvas.restoreState()

    def anchor(self, key: str, title: str) -> None:
        canvas = self.pen.canvas
        canvas.bookmarkPage(key)
        canvas.addOutlineEntry(title, key)
        self._anchors[key] = canvas.getPageNumber()

    @property
    def room_pt(self) -> float:
        """What is left of this page."""
        return self._y - _FOOT_PT

    def take(self, height_pt: float) -> float:
        """Reserves a band across the page, to draw in with `pen`, and gives the y of its lower edge."""
        self._need(height_pt)
        self._y -= height_pt
        return self._y

    def new_page(self) -> None:
        if self.pen.canvas.getPageNumber() == MAX_PAGES:
            raise Refused(
                f"The report would have over {MAX_PAGES} pages. Give a shorter period, or make a CSV."
            )
        self.pen.canvas.showPage()
        self._begin_page()

    def _need(self, height_pt: float) -> bool:
        """Says whether that took a new page."""
        if is_full := self._y - height_pt < _FOOT_PT:
            self.new_page()
        return is_full

    def _header(self, lines: Sequence[_Line]) -> None:
        height = len(lines) * _LINE_PT + _PAD_PT
        self.pen.shade(self.left, self._y - height, self.width, height)
        self._y -= _PAD_PT / 2
        for line in lines:
            self._write(line, _PAD_PT)
        self._y -= _PAD_PT / 2

    def _lines(self, widths: Sequence[float], row: Row, figures: Collection[int] = ()) -> list[_Line]:
        lines: defaultdict[int, _Line] = defaultdict(list)
        cells = zip(accumulate(widths, initial=self.left), widths, row, strict=False)
        for at, (x, width, cell) in enumerate(cells):
            text, style = _styled(cell, PLAIN)
            for index, piece in enumerate(self.pen.wrap(text, width - 2 * _PAD_PT, style)):
                spare_pt = width - 2 * _PAD_PT - style.width_pt(piece) if at in figures else 0
                lines[index].append((x + spare_pt, piece, style))
        return list(lines.values())

    def _write(self, line: _Line, indent_pt: float = 0) -> None:
        y = self.take(_LINE_PT) + 0.3 * PLAIN.size_pt
        for x, text, style in line:
            if text:
                self.pen.write(x + indent_pt, y, text, style)

    def _begin_page(self) -> None:
        pen, right, top = self.pen, self.left + self.width, self._page_height - _MARGIN_PT
        pen.write(
            self.left, top, pen.wrap(self._ship, self.width - FAINT.width_pt(self._title) - 12, BOLD)[0], BOLD
        )
        pen.write(right, top, self._title, FAINT, align=1)
        pen.rule(self.left, top - 6, right, top - 6, BLUE, 0.8)
        footer, style = _styled(self._footer, SMALL)
        pen.write(self.left, 30, pen.wrap(footer, self.width - 80, style)[0], style)
        pen.write(right - 16, 30, f"Page {pen.canvas.getPageNumber()} of ", SMALL, align=1)
        pen.canvas.saveState()
        pen.canvas.translate(right - 16, 30)
        pen.canvas.doForm("pages")
        pen.canvas.restoreState()
        self._y: float = self._page_height - _HEAD_PT

    def _warnings(self) -> list[str]:
        codes = ", ".join(f"U+{ord(character):04X}" for character in sorted(self.pen.missing)[:10])
        packages = " and ".join(packages_for(self.pen.missing))
        advice = f"The CSV has them. For the PDF, install Debian's {packages}."
        return (
            [f"No font has some characters ({codes}), so a mark stands in for each. {advice}"]
            if codes
            else []
        )


def _styled(cell: Cell, style: Style) -> tuple[str, Style]:
    return (cell, style) if isinstance(cell, str) else cell
