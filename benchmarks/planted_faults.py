"""Plants faults in a copy of the engine, one at a time, and shows what catches each.

It exits with 1 if a fault goes uncaught, or if the code that it was to spoil has changed.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
SHIP = ROOT / "tests/scenarios/ship.toml"
NO_SOURCE = shutil.ignore_patterns(".*", "tests", "docs", "build", "keelwatch")


class Fault(NamedTuple):
    title: str
    file: str
    sound: str
    spoilt: str


FAULTS = (
    Fault(
        "the separator trips above 15 ppm, not at it",
        "alarms/systems/outlets/oil.py",
        ">= limit_ppm",
        "> limit_ppm",
    ),
    Fault(
        "a level alarms above its height, not at it",
        "alarms/systems/ingress/watch.py",
        "value >= level_m",
        "value > level_m",
    ),
    Fault(
        "the main alarm is at 20 % of the depth",
        "config/systems/ingress.py",
        "OF_DEPTH = 0.15",
        "OF_DEPTH = 0.2",
    ),
    Fault(
        "the ODME's alarms are not latched",
        "alarms/engine/alerts.py",
        '"rectified" and self.kind.latched',
        '"rectified" and False',
    ),
    Fault(
        "a stale reading is taken as good",
        "alarms/engine/inputs.py",
        "if each.fresh_until_s <= now_s:",
        "if each.fresh_until_s <= now_s and each.awaited:",
    ),
    Fault(
        "exactly 30 L/nm is refused",
        "alarms/systems/odme/rate.py",
        "rate > RATE_LIMIT_L_PER_NM",
        "rate >= RATE_LIMIT_L_PER_NM",
    ),
    Fault(
        "the total has no look-ahead",
        "alarms/systems/odme/total.py",
        " - l_per_s * self._odme.lookahead_s",
        "",
    ),
    Fault("slops may go at 43 nm from land", "config/systems/odme.py", "LAND_NM = 50.0", "LAND_NM = 43.0"),
    Fault(
        "a door has 90 s to obey the bridge",
        "alarms/systems/doors.py",
        "CLOSING_S = 60.0",
        "CLOSING_S = 90.0",
    ),
    Fault(
        "an override never ends by itself",
        "alarms/systems/ingress/override.py",
        "self.filled |= at_lowest_level",
        "pass",
    ),
    Fault(
        "the total counts 3 % short",
        "alarms/systems/odme/total.py",
        "_counted_l_per_s * span_s",
        "_counted_l_per_s * span_s * 0.97",
    ),
    Fault(
        "a restart loses the oil total",
        "alarms/systems/odme/watch.py",
        "kept.cargo_m3, kept.total_l",
        "kept.cargo_m3, 0.0",
    ),
    Fault(
        "a restart loses an override",
        "alarms/systems/ingress/watch.py",
        "= kept.overridden and",
        "= False and",
    ),
    Fault(
        "a bad reading clears an alert",
        "alarms/systems/waterline.py",
        "held(wet is False, dry_s)",
        "held(not wet, dry_s)",
    ),
    Fault(
        "a bad reading stops a raise delay", "alarms/engine/timers.py", "if holds is False:", "if not holds:"
    ),
    Fault(
        "a warning becomes an alarm too late",
        "alarms/engine/alerts.py",
        "ESCALATION_S = 300.0",
        "ESCALATION_S = 600.0",
    ),
    Fault(
        "a full logbook leaves the permits on",
        "alarms/systems/outlets/permit.py",
        "if self._logbook.is_failing:",
        "if False:",
    ),
    Fault("rolling hides a flood", "alarms/systems/waterline.py", "IN_A_WINDOW = 3", "IN_A_WINDOW = 30"),
    Fault("no horn stands in for another", "alarms/engine/annunciator.py", " or horn == stand_in", ""),
)


def first_failure(folder: Path, *words: str) -> str | None:
    """Runs the copy in `folder`, and ends it at the first test or voyage that fails."""
    command = [sys.executable, "-u", "-m", "keelwatch", *words, str(SHIP), "--json"]
    env = {**os.environ, "PYTHONPATH": str(folder)}
    with tempfile.TemporaryFile("w+") as errors:
        with subprocess.Popen(command, cwd=folder, env=env, stdout=subprocess.PIPE, stderr=errors) as run:
            for result in map(json.loads, run.stdout or ()):
                if not result["passed"]:
                    run.terminate()
                    return str(result.get("test") or f"seed {result['seed']}: {result['breach']}")
        if run.returncode:
            errors.seek(0)
            raise SystemExit(f"keelwatch {words[0]} broke down, which is no catch:\n{errors.read()}")
    return None


def catcher(folder: Path, voyages: int) -> str | None:
    if test := first_failure(folder, "survey"):
        return f"survey, {test}"
    voyage = first_failure(folder, "voyages", "--seed", "0", "--count", str(voyages))
    return voyage and f"voyages, {voyage}"


def try_fault(folder: Path, fault: Fault, voyages: int) -> bool:
    path = folder / "keelwatch" / fault.file
    sound = path.read_text()
    if sound.count(fault.sound) != 1:
        print(f"NOT PLANTED  {fault.title}: {fault.file} has changed", flush=True)
        return False
    plant(path, sound.replace(fault.sound, fault.spoilt))
    found = catcher(folder, voyages)
    plant(path, sound)
    print(f"caught  {fault.title}: {found}" if found else f"MISSED  {fault.title}", flush=True)
    return bool(found)


def plant(path: Path, text: str) -> None:
    """Python would miss a change of the same length within the same second, so its cache goes."""
    path.write_text(text)
    for cached in path.parent.glob(f"__pycache__/{path.stem}.*"):
        cached.unlink()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--voyages", type=int, default=32, help="the most to sail for each fault")
    parser.add_argument("words", nargs="*", help="plant only those with one of these in the title")
    options = parser.parse_args()
    voyages, faults = (
        options.voyages,
        [fault for fault in FAULTS if any(word in fault.title for word in options.words or [""])],
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(ROOT, folder / "keelwatch", ignore=NO_SOURCE)
        if found := catcher(folder, voyages):
            raise SystemExit(f"The engine fails with nothing planted: {found}")
        caught = sum(try_fault(folder, fault, voyages) for fault in faults)
    print(f"{caught} of {len(faults)} planted faults were caught.")
    sys.exit(caught < len(faults))


if __name__ == "__main__":
    main()
