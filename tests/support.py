"""What tests of every part share."""

import asyncio
import socket
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
KEELWATCH = str(Path(sys.executable).with_name("keelwatch"))
SHIP_FILE = ROOT / "tests" / "scenarios" / "ship.toml"
"""A combination carrier, with every kind of monitor but a tank."""

# Patience, not a measure of speed: a busy machine must not fail a test.
PATIENCE_S = 60


def keelwatch(*words, stdin=None):
    """Runs the command as a user would. Whatever its exit status, it may not show a traceback."""
    call = [KEELWATCH, *map(str, words)]
    result = subprocess.run(call, input=stdin, capture_output=True, text=True, timeout=300, check=False)
    assert "Traceback" not in result.stderr, result.stderr
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(holds, within_s=PATIENCE_S):
    """Returns the first true value of `holds()`."""
    give_up_s = time.monotonic() + within_s
    while not (value := holds()):
        assert time.monotonic() < give_up_s, f"not within {within_s} s: {holds}"
        time.sleep(0.02)
    return value


async def eventually(holds, within_s=PATIENCE_S):
    """`wait_for`, for a test that shares its event loop with what it tests."""
    give_up_s = time.monotonic() + within_s
    while not (value := holds()):
        assert time.monotonic() < give_up_s, f"not within {within_s} s: {holds}"
        await asyncio.sleep(0.01)
    return value
