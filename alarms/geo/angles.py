"""Reads a latitude or longitude as navigators, chart plotters and programs write it."""

import re

from ...config.errors import BadInput

_NUMBER = r"[0-9]{1,3}(?:\.[0-9]*)?"
_WITH_EXPONENT = re.compile(rf"[-+]?{_NUMBER}E[-+][0-9]+")  # as programs print 0.00001
_ANGLE = re.compile(
    rf"(?P<before>[-+NSEW])? ?(?P<parts>(?:{_NUMBER}|\.[0-9]+)(?:[- ]{_NUMBER}){{0,2}}) ?(?P<after>[NSEW])?"
)
_MARK = re.compile("""[\\s°º˚'"′″’”‘“´`:]+""")
_MARK_BEFORE_POINT = re.compile("[°'′’](?=\\.)")  # 35°12'.5, as in sailing directions
_EXAMPLES = {"NS": """35.2083, 35 12.5 N or 35°12'30"N""", "EW": """-18.5, 018 30.0 W or 18°30'00"W"""}


def latitude_deg(text: str, option: str) -> float:
    return _angle_deg(text, option, "NS", 90)


def longitude_deg(text: str, option: str) -> float:
    return _angle_deg(text, option, "EW", 180)


def _angle_deg(text: str, option: str, sides: str, most_deg: int) -> float:
    try:
        angle_deg = _read(text.upper().replace("−", "-").replace(",", "."), sides)
        if abs(angle_deg) > most_deg:
            raise ValueError(f"is more than {most_deg}°")
    except ValueError as error:
        raise BadInput(f"{option}: {text[:40]!r} {error}. Write it as {_EXAMPLES[sides]}.") from None
    return angle_deg


def _read(text: str, sides: str) -> float:
    text = _MARK.sub(" ", _MARK_BEFORE_POINT.sub("", text)).strip()
    if _WITH_EXPONENT.fullmatch(text):
        return float(text)
    if not (match := _ANGLE.fullmatch(text)):
        raise ValueError("is no angle")
    if match["before"] and match["after"]:
        raise ValueError("gives its hemisphere twice")
    side = match["before"] or match["after"] or "+"
    if side not in f"{sides}+-":
        raise ValueError(f"has {side} where {sides[0]} or {sides[1]} belongs")
    parts = [float(part) for part in re.split("[- ]", match["parts"])]
    if any(part % 1 for part in parts[:-1]):
        raise ValueError("has a fraction before its last number")
    if any(part >= 60 for part in parts[1:]):
        raise ValueError("has 60 or more minutes or seconds")
    angle_deg = sum(part / 60.0**place for place, part in enumerate(parts))
    return -angle_deg if side in ("-", sides[1]) else angle_deg
