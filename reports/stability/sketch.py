"""A drawing as a list of shapes and words, which goes on a PDF page or into an SVG file."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element, SubElement, tostring

from msgspec import Struct
from reportlab.lib.pagesizes import A4

from ...config.text import printable
from ..pdf.document import Document
from ..pdf.pen import INK, Style

WIDTH_PT = A4[0] - 84
LABEL = Style(6.5, colour=INK)

Spot = tuple[float, float]

_SVG_MARGIN_PT = 16
_DASH_PT = (3, 2)


class Ink(Struct, frozen=True):
    stroke: str | None = None
    fill: str | None = None
    width_pt: float = 0.5
    opacity: float = 1.0
    """Of the fill."""
    dashed: bool = False


@dataclass
class Sketch:
    """Its coordinates are points from its lower left corner. Words go over all shapes."""

    height_pt: float
    shapes: list[tuple[Sequence[Sequence[Spot]], Ink]] = field(default_factory=list)
    words: list[tuple[Spot, str, Style, float]] = field(default_factory=list)

    def shape(self, rings: Sequence[Sequence[Spot]], ink: Ink) -> None:
        if rings := [ring for ring in rings if len(ring) > 1]:
            self.shapes.append((rings, ink))

    def line(self, spots: Iterable[Spot], ink: Ink) -> None:
        self.shape([list(spots)], ink)

    def mark(self, spot: Spot, ink: Ink, size_pt: float = 2) -> None:
        x, y = spot
        self.line(
            [(x + size_pt * a, y + size_pt * b) for a, b in ((1, 0), (0, 1), (-1, 0), (0, -1), (1, 0))], ink
        )

    def write(self, spot: Spot, text: str, style: Style = LABEL, align: float = 0) -> None:
        """`align` is 0 for left, 0.5 for centre and 1 for right."""
        self.words.append((spot, text, style, align))

    def key(self, spot: Spot, entries: Iterable[tuple[str, Ink]]) -> None:
        """In one row."""
        x, y = spot
        for text, ink in entries:
            if ink.fill:
                self.mark((x + 8, y + 2.3), ink, 3.5)
            else:
                self.line([(x, y + 2.3), (x + 12, y + 2.3)], ink)
            self.write((x + 15, y), text)
            x += 23 + LABEL.width_pt(text)


def place(document: Document, sketch: Sketch) -> None:
    bottom, canvas = document.take(sketch.height_pt), document.pen.canvas
    canvas.saveState()
    canvas.translate(document.left, bottom)
    canvas.setLineJoin(1)
    for rings, ink in sketch.shapes:
        path = canvas.beginPath()
        for first, *others in rings:
            path.moveTo(*first)
            for spot in others:
                path.lineTo(*spot)
        canvas.setStrokeColor(ink.stroke or INK)
        canvas.setFillColor(ink.fill or INK, ink.opacity)
        canvas.setLineWidth(ink.width_pt)
        canvas.setDash(list(_DASH_PT) if ink.dashed else [])
        canvas.drawPath(path, stroke=bool(ink.stroke), fill=bool(ink.fill))
    canvas.restoreState()
    for (x, y), text, style, align in sketch.words:
        document.pen.write(document.left + x, bottom + y, text, style, align)


def as_svg(title: str, sketches: Sequence[Sketch]) -> bytes:
    """One under another."""
    width = WIDTH_PT + 2 * _SVG_MARGIN_PT
    height = sum(each.height_pt for each in sketches) + 2 * _SVG_MARGIN_PT
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width:.0f} {height:.0f}")
    root.attrib |= {"font-family": "Noto Sans, Helvetica, sans-serif", "fill-rule": "evenodd"}
    SubElement(root, "title").text = printable(title)
    SubElement(root, "rect", width="100%", height="100%", fill="white")
    bottom = float(_SVG_MARGIN_PT)
    for sketch in sketches:
        bottom += sketch.height_pt
        group = SubElement(root, "g", transform=f"translate({_SVG_MARGIN_PT} {bottom:.2f})")
        for rings, ink in sketch.shapes:
            steps = " ".join("M" + " ".join(f"{x:.2f},{-y:.2f}" for x, y in ring) for ring in rings)
            path = SubElement(group, "path", d=steps, fill=ink.fill or "none", stroke=ink.stroke or "none")
            path.attrib |= {"stroke-width": f"{ink.width_pt:g}", "fill-opacity": f"{ink.opacity:g}"}
            if ink.dashed:
                path.set("stroke-dasharray", " ".join(map(str, _DASH_PT)))
        for (x, y), text, style, align in sketch.words:
            words = SubElement(group, "text", x=f"{x:.2f}", y=f"{-y:.2f}", fill=style.colour)
            words.attrib |= {
                "font-size": f"{style.size_pt:g}",
                "font-weight": "bold" if style.bold else "normal",
                "text-anchor": ("start", "middle", "end")[round(2 * align)],
            }
            if text.isascii():  # a viewer that lacks the font would set it wider, and over its neighbours
                words.attrib |= {
                    "textLength": f"{style.width_pt(text):.1f}",
                    "lengthAdjust": "spacingAndGlyphs",
                }
            words.text = printable(text)
    return bytes(tostring(root, encoding="utf-8"))
