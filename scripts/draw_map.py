"""Draws docs/sea-areas.png from the packaged outlines and shoreline.

    .venv/bin/python scripts/draw_map.py

It needs Debian's fonts-dejavu-core. Pillow comes with reportlab.
"""

from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from keelwatch.alarms.geo.areas import AREAS_FILE, EMISSION_FILE, REEF_FILE, Feature, read_features
from keelwatch.alarms.geo.shoreline import load_shoreline
from keelwatch.alarms.position import Position

MAP_FILE = Path(__file__).parent.parent / "docs" / "sea-areas.png"
PIXELS_PER_DEG = 10  # drawn at twice the final size, for smooth edges
SIZE = 360 * PIXELS_PER_DEG, 180 * PIXELS_PER_DEG
SEA, LAND, INK = "#f3f8fc", "#ddd8cc", "#1f2933"

# Each area's colour, the latitude and longitude of its name, and where the name's line points, if anywhere.
Styles = dict[str, tuple[str, tuple[float, float], tuple[float, float] | None]]
STYLES: Styles = {
    "mediterranean": ("#e69f00", (24, 8), (34, 17)),
    "baltic": ("#009e73", (57, 45), (57, 20)),
    "black-sea": ("#0072b2", (50, 48), (43.5, 35)),
    "red-sea": ("#d55e00", (15, 20), (21, 38)),
    "gulf-of-aden": ("#0072b2", (2, 64), (12.5, 49)),
    "gulfs": ("#009e73", (33, 67), (27, 52)),
    "north-west-europe": ("#cc79a7", (44, -32), (52, -11)),
    "southern-south-africa": ("#d55e00", (-46, 22), (-35.5, 21)),
    "antarctic": ("#9ccbee", (-65, -120), None),
    "arctic": ("#9ccbee", (82, -150), None),
    "reef": ("#b5b35c", (-33, 141), (-21.5, 151.5)),
}
EMISSION_STYLES: Styles = {
    "baltic": ("#009e73", (57, 45), (57, 20)),
    "north-sea": ("#0072b2", (50, 30), (55, 4)),
    "mediterranean": ("#e69f00", (24, 15), (34, 17)),
    "north-american": ("#d55e00", (40, -100), None),
    "us-caribbean": ("#0072b2", (14, -42), (17, -66)),
    "canadian-arctic": ("#9ccbee", (82, -152), (76, -125)),
    "norwegian-sea": ("#b5b35c", (66, 62), (72.5, 27)),
    "north-east-atlantic": ("#cc79a7", (29, -36), (41, -12)),
}
EMISSION_MAP_DEG = 85  # from the pole, as none lies near the equator or south of it
NAMES = {"reef": "counted as land"}


def pixel(lat: float, lon: float) -> tuple[float, float]:
    return (lon + 180) * PIXELS_PER_DEG, (90 - lat) * PIXELS_PER_DEG


def land_mask() -> Image.Image:
    shoreline, (width, height) = load_shoreline(), SIZE
    inland = bytes(
        255 * shoreline.is_inland(Position(90 - (y + 0.5) / PIXELS_PER_DEG, (x + 0.5) / PIXELS_PER_DEG - 180))
        for y in range(height)
        for x in range(width)
    )
    return Image.frombytes("L", SIZE, inland)


def draw_shore(pen: ImageDraw.ImageDraw) -> None:
    for row, cells in enumerate(load_shoreline().rows):
        pen.point([pixel(row / 60 - 90, (cell // 2 / 60 + 180) % 360 - 180) for cell in cells], "#6b7280")


def draw_graticule(pen: ImageDraw.ImageDraw) -> None:
    font = ImageFont.truetype("DejaVuSans.ttf", 24)
    for lat in range(-60, 90, 30):
        pen.line([pixel(lat, -180), pixel(lat, 180)], "#b6c2cc")
        pen.text(pixel(lat, -179), f"{abs(lat)}°{'' if lat == 0 else 'NS'[lat < 0]}", INK, font, "ld")
    for lon in range(-150, 180, 30):
        pen.line([pixel(-90, lon), pixel(90, lon)], "#b6c2cc")
        pen.text(pixel(-89, lon + 1), f"{abs(lon)}°{'' if lon == 0 else 'EW'[lon < 0]}", INK, font, "ld")


def draw_names(pen: ImageDraw.ImageDraw, styles: Styles) -> None:
    font = ImageFont.truetype("DejaVuSans-Bold.ttf", 34)
    for name, (_, place, target) in styles.items():
        text = NAMES.get(name, name)
        if target:
            pen.line([pixel(*place), pixel(*target)], INK, 3)
        left, top, right, bottom = pen.textbbox(pixel(*place), text, font, "mm")
        pen.rounded_rectangle((left - 12, top - 10, right + 12, bottom + 10), 8, "white", INK, 2)
        pen.text(pixel(*place), text, INK, font, "mm")


def draw_areas(features: tuple[Feature, ...], styles: Styles, land: Image.Image, title: str) -> Image.Image:
    image = Image.new("RGB", SIZE, SEA)
    pen = ImageDraw.Draw(image)
    for feature in features:
        [[ring]] = feature.geometry.coordinates
        pen.polygon([pixel(lat, lon) for lon, lat in ring], styles[feature.properties.name][0])
    image.paste(LAND, mask=land)
    draw_shore(pen)
    draw_graticule(pen)
    draw_names(pen, styles)
    pen.text(pixel(88, 178), title, INK, ImageFont.truetype("DejaVuSans-Bold.ttf", 46), "ra")
    return image


def main() -> None:
    land, (width, height) = land_mask(), SIZE
    special = read_features(AREAS_FILE) + read_features(REEF_FILE)
    image = Image.new("RGB", (width, height + 20 + EMISSION_MAP_DEG * PIXELS_PER_DEG), "white")
    image.paste(draw_areas(special, STYLES, land, "Special areas and Arctic waters"))
    emission = draw_areas(read_features(EMISSION_FILE), EMISSION_STYLES, land, "Emission control areas")
    image.paste(emission, (0, height + 20))
    image.reduce(2).quantize(128, Image.Quantize.FASTOCTREE).save(MAP_FILE, optimize=True)


if __name__ == "__main__":
    main()
