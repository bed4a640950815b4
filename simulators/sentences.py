"""What a simulated GNSS receiver says in one cycle, with whatever faults it has."""

from datetime import UTC, datetime
from random import Random

from ..alarms.readings import Fix
from ..drivers.nmea.codec import encode, tag_block
from ..drivers.nmea.dates import ROLLOVER_S
from ..drivers.nmea.fields import position_fields, time_field
from .faults import Faults

_NOT_A_START = bytes(code for code in range(256) if code not in b"$!")


def cycle(fix: Fix, course_deg: float | None, faults: Faults, random: Random) -> bytes:
    """RMC, GGA and VTG."""
    utc_s = (fix.utc_s or 0.0) - ROLLOVER_S * ("week_rollover" in faults)
    time, date = time_field(utc_s), f"{datetime.fromtimestamp(utc_s, UTC):%d%m%y}"
    speed = "" if fix.speed_kn is None else f"{fix.speed_kn:.3f}"
    course = "" if course_deg is None else f"{course_deg:.1f}"
    where = "", "", "", ""
    status, mode, quality = "V", "N", 0
    if fix.position and "void" not in faults:
        where = position_fields(fix.position)
        status, mode, quality = ("A", "E", 6) if "estimated" in faults else ("A", "A", 1)
    sentences = [
        encode("GPRMC", [time, status, *where, speed, course, date, "", "", mode]),
        encode("GPGGA", [time, *where, quality, "09", "0.9", "25.0", "M", "", "M", "", ""]),
        encode("GPVTG", [course, "T", "", "M", speed, "N", "", "K", mode]),
    ]
    return b"".join(_spoilt(each, faults, random) for each in sentences["no_rmc" in faults :])


def _spoilt(sentence: bytes, faults: Faults, random: Random) -> bytes:
    body, _, checksum = sentence.partition(b"*")
    if "no_checksum" in faults:
        sentence = body + b"\r\n"
    elif "bad_checksum" in faults:
        sentence = b"%s*%02X\r\n" % (body, int(checksum, 16) ^ 0x55)
    if "tag_block" in faults:
        sentence = tag_block({"s": "GP0001"}) + sentence
    if "noise" in faults:
        sentence = bytes(random.choices(_NOT_A_START, k=random.randint(1, 30))) + sentence
    return sentence
