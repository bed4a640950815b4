"""`keelwatch decode`."""

from pathlib import Path
from typing import Annotated

import typer

from ..config.errors import BadInput
from .common import AsJson, print_json, warn


def decode(
    path: Annotated[
        Path, typer.Argument(metavar="LOG", help="A file of NMEA sentences.", show_default=False)
    ],
    as_json: AsJson = False,
    require_checksum: Annotated[
        bool,
        typer.Option(" /--no-checksum", help="Also take sentences with no checksum.", show_default=False),
    ] = True,
) -> None:
    """Print the fixes that the daemon would accept from an NMEA log."""
    from ..alarms.records import format_time
    from ..drivers.nmea.log import Log
    from ..drivers.nmea.track import Track

    log = Log(path, require_checksum)
    track = Track(log)
    printed = 0
    for fix in track:
        assert fix.position
        printed += 1
        time = None if fix.utc_s is None else format_time(fix.utc_s)
        if as_json:
            lat, lon = round(fix.position.lat, 8), round(fix.position.lon, 8)
            print_json({"time": time, "lat": lat, "lon": lon, "speed_kn": fix.speed_kn})
        else:
            speed = "speed unknown" if fix.speed_kn is None else f"{fix.speed_kn:4.1f} kn"
            print(f"{time or 'date unknown':24}  {fix.position}  {speed}")
    if require_checksum and log.decoder.unchecked > log.decoder.sentences:
        warn(
            f"{path}: its sentences have no checksum. Read them with --no-checksum. "
            "On board, switch checksums on in the receiver, or set require_checksum = false on its link."
        )
    if log.receiver.calendar.has_rolled_over:
        warn(
            "Dates 1024 weeks old or more were moved forward, as from a receiver whose week has rolled over."
        )
    if not log.decoder.sentences + log.decoder.dropped:
        raise BadInput(
            f"{path}: holds no NMEA sentence. Unpack it if it is compressed, or check the logger's baud rate."
        )
    if not as_json or not printed:
        warn(
            f"Fixes: {printed}, from {log.decoder.sentences} sound sentences. Left out: "
            f"{log.decoder.dropped} damaged or without checksum, {log.receiver.void} void or not measured, "
            f"{log.receiver.frozen} frozen, {track.distrusted} after a jump."
        )
