"""Warns before the disk is full."""

import shutil
from pathlib import Path

from ..alarms.readings import Bad

LOW_BYTES = 10**9
LOW_SHARE = 0.1
RECOVERY_FACTOR = 1.2


def space_of(directory: Path, was_low: bool) -> Bad | bool:
    """Low is under a gigabyte or under a tenth of the disk, whichever is less."""
    total_bytes, _, free_bytes = shutil.disk_usage(directory)
    enough_bytes = min(LOW_BYTES, LOW_SHARE * total_bytes) * (RECOVERY_FACTOR if was_low else 1)
    return free_bytes >= enough_bytes or Bad(f"{free_bytes / 1e6:.0f} MB left")
