"""What a simulated GNSS receiver and echo sounder say in one cycle, with whatever faults they have."""

from datetime import UTC, datetime
from random import Random

from ..alarms.readings import Fix
from ..drivers.nmea.codec import encode, tag_block
from ..drivers.nmea.dates import ROLLOVER_S
from ..drivers.nmea.fields import position_fields, time_field
from .faults import Faults

_NOT_A_START = bytes(code for code in range(256) if code not in b"$!")


def cycle(fix: Fix, faults: Faults, random: Random) -> bytes:
    """RMC, GGA and VTG; and DPT and DBT, if there is a depth or the link has only an echo sounder."""
    utc_s = (fix.utc_s or 0.0) - ROLLOVER_S * ("week_rollover" in faults)
    time, date = time_field(utc_s), f"{datetime.fromtimestamp(utc_s, UTC):%d%m%y}"
    speed = "" if fix.speed_kn is None else f"{fix.speed_kn:.3f}"
    course = "" if fix.course_deg is None else f"{fix.course_deg:.1f}"
    where = "", "", "", ""
    status, mode, quality = "V", "N", 0
    if fix.position and "void" not in faults:
        where = position_fields(fix.position)
        status, mode, quality = ("A", "E", 6) if "estimated" in faults else ("A", "A", 1)
    talker = "02" if "numeric_talker" in faults else "GP"
    sentences = [
        encode(f"{talker}RMC", [time, status, *where, speed, course, date, "", "", mode]),
        encode(f"{talker}GGA", [time, *where, quality, "09", "0.9", "25.0", "M", "", "M", "", ""]),
        encode(f"{talker}VTG", [course, "T", "", "M", speed, "N", "", "K", mode]),
    ]
    sentences = [] if "depth_only" in faults else sentences["no_rmc" in faults :]
    if fix.depth_m is not None or not sentences:
        sentences += _soundings(fix.depth_m)
    return b"".join(_spoilt(each, faults, random) for each in sentences)


def _soundings(depth_m: float | None) -> list[bytes]:
    """Of a transducer at the surface."""
    feet, metres, fathoms = (f"{depth_m / unit_m:.2f}" if depth_m else "" for unit_m in (0.3048, 1.0, 1.8288))
    return [encode("SDDPT", [metres, "0.0", ""]), encode("SDDBT", [feet, "f", metres, "M", fathoms, "F"])]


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
