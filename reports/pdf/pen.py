"""Draws text and lines. Text is never read as markup, so users' words need no escaping."""

import re
from collections.abc import Iterator

from msgspec import Struct
from reportlab.pdfgen.canvas import Canvas

from .fonts import runs_of, showable, width_of

INK = "#1f1f1f"
GREY = "#5c6670"
RULE = "#c8ced4"
TINT = "#eef1f4"
BLUE = "#14467a"
RED = "#c40016"


class Style(Struct, frozen=True):
    size_pt: float = 8.5
    bold: bool = False
    colour: str = INK

    @property
    def leading_pt(self) -> float:
        return self.size_pt * 1.35

    def width_pt(self, text: str) -> float:
        return self.size_pt * sum(width_of(character, self.bold) for character in text)


PLAIN = Style()
BOLD = Style(bold=True)
FAINT = Style(colour=GREY)
SMALL = Style(7.5, colour=GREY)
ALARMING = Style(bold=True, colour=RED)


class Pen:
    """Its coordinates are points from the page's lower left corner."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.missing: set[str] = set()
        """The characters for which there was no font."""

    def write(self, x: float, y: float, text: str, style: Style = PLAIN, align: float = 0) -> None:
        """One line, with its baseline at `y`. `align` is 0 for left, 0.5 for centre and 1 for right."""
        text = showable(text, self.missing).replace("\n", " ")
        line = self.canvas.beginText(x - align * style.width_pt(text) if align else x, y)
        line.setFillColor(style.colour)
        for font, run in runs_of(text, style.bold):
            line.setFont(font, style.size_pt)
            line.textOut(run)
        self.canvas.drawText(line)

    def wrap(self, text: str, width_pt: float, style: Style = PLAIN) -> list[str]:
        paragraphs = showable(text, self.missing).split("\n")
        return [line.rstrip() for each in paragraphs for line in _lines_of(each, width_pt, style)]

    def rule(
        self, x1: float, y1: float, x2: float, y2: float, colour: str = RULE, width: float = 0.5
    ) -> None:
        self.canvas.setStrokeColor(colour)
        self.canvas.setLineWidth(width)
        self.canvas.line(x1, y1, x2, y2)

    def shade(self, x: float, y: float, width: float, height: float, colour: str = TINT) -> None:
        self.canvas.setFillColor(colour)
        self.canvas.rect(x, y, width, height, stroke=0, fill=1)


def _lines_of(text: str, width_pt: float, style: Style) -> Iterator[str]:
    """Breaks at spaces, and inside a word only if no line could hold it, as in Japanese."""
    line, used_pt = "", 0.0
    for word in re.findall(r"\S+ *| +", text):
        for piece in word if style.width_pt(word.rstrip()) > width_pt else [word]:
            if line and used_pt + style.width_pt(piece.rstrip()) > width_pt:
                yield line
                line, used_pt = "", 0.0
            line += piece
            used_pt += style.width_pt(piece)
    yield line
