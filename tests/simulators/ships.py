"""The ships that are surveyed and sailed, and the command as its user runs it."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
TRADER = ROOT / "tests/scenarios/ship.toml"
ODD = Path(__file__).with_name("odd-ship") / "ship.toml"
EXAMPLES = sorted(ROOT.glob("config/examples/*/ship.toml"))
SHIPS = {path.parent.name: path for path in (TRADER, ODD, *EXAMPLES)}


def keelwatch(*words, typed=""):
    command = [sys.executable, "-m", "keelwatch", *map(str, words)]
    return subprocess.run(command, input=typed, capture_output=True, text=True, timeout=600)
