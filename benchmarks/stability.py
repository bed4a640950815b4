"""The CPU time of a free-trim GZ curve, beside NavalToolbox, and of a ferry's whole subdivision index."""

import argparse
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import tomli_w
from stability_ships import DRAUGHT_M, hull, write_ferry, write_stl

from keelwatch.stability import gz_curve, hydrostatic_table, load_condition, load_model

HEELS_DEG = list(range(0, 61, 5))
TRIANGLES = (3_000, 10_000, 30_000, 120_000)
RUNS = 5

# NavalToolbox is under the AGPL, so it stays in a process and an environment of its own.
PEER = """
import json, sys, time
from navaltoolbox import Hull, StabilityCalculator, Vessel
path, mass_t, centre_m, heels_deg, runs = json.loads(sys.argv[1])
calculator, times_s = StabilityCalculator(Vessel(Hull(path)), 1025.0), []
for _ in range(runs):
    start_s = time.process_time()
    curve = calculator.gz_curve(mass_t * 1000, tuple(centre_m), heels_deg)
    times_s.append(time.process_time() - start_s)
print(json.dumps([min(times_s), curve.values()]))
"""


def write_model(hull_file: Path, draught_m: float, folder: Path) -> Path:
    """She floats level at that draught, with a GM of a fifth of her KM."""
    ship = {"name": "Benchmark", "kind": "cargo", "length_bp_m": 150, "summer_draught_m": draught_m}
    model = {
        "ship": ship,
        "hull": {"file": str(hull_file)},
        "lightship": {"mass_t": 100, "centre_m": [75, 0, 5]},
    }
    path = folder / "model.toml"
    path.write_text(tomli_w.dumps(model))
    [row] = hydrostatic_table(load_model(path), [draught_m])
    model["lightship"] = {"mass_t": row["displacement_t"], "centre_m": [row["lcb_m"], 0, 0.8 * row["kmt_m"]]}
    path.write_text(tomli_w.dumps(model))
    return path


def curve(hull_file: Path, draught_m: float, peer: Path | None, folder: Path) -> str:
    path = write_model(hull_file, draught_m, folder)
    (folder / "empty.toml").write_text('name = "Empty"')
    start_s = time.process_time()
    model = load_model(path)
    condition = load_condition(folder / "empty.toml", model)
    ours_m = gz_curve(model, condition, HEELS_DEG)
    first_s, times_s = time.process_time() - start_s, []
    for _ in range(4 * RUNS):
        start_s = time.process_time()
        gz_curve(model, condition, HEELS_DEG)
        times_s.append(time.process_time() - start_s)
    line = f"{len(model.hull):>8,} triangles: {min(times_s) * 1000:.1f} ms"
    line += f" ({first_s * 1000:.0f} ms with loading)"
    if peer is None:
        return line
    task = json.dumps([str(hull_file), model.lightship.mass_t, model.lightship.centre_m, HEELS_DEG, RUNS])
    peer_s, theirs_m = json.loads(subprocess.check_output([peer, "-c", PEER, task]))
    return (
        f"{line}; NavalToolbox {peer_s * 1000:.0f} ms, {peer_s / min(times_s):.0f} times as much; "
        f"GZ differs by {np.abs(ours_m - theirs_m).max():.3f} m at most"
    )


def index(model_file: Path) -> str:
    output = model_file.with_name("index.json")
    with output.open("wb") as printed:
        call = [sys.executable, "-m", "keelwatch", "stability", "index", str(model_file), "--json"]
        _, _, usage = os.wait4(subprocess.Popen(call, stdout=printed, stderr=subprocess.DEVNULL).pid, 0)
    found = json.loads(output.read_text())
    return (
        f"{len(found['cases']):,} cases on {' and '.join(found['sides'])}: A = {found['attained']:.4f} in "
        f"{usage.ru_utime + usage.ru_stime:.1f} s of CPU, {usage.ru_maxrss / 1024:.0f} MiB at most"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--navaltoolbox", type=Path, metavar="PYTHON", help="a Python that has NavalToolbox")
    parser.add_argument("--hull", type=Path, help="an STL of about 150 m, in place of the generated hulls")
    parser.add_argument("--draught", type=float, default=DRAUGHT_M, help="at which that hull floats")
    options = parser.parse_args()
    with TemporaryDirectory() as name:
        folder = Path(name)
        if options.hull:
            print(curve(options.hull.resolve(), options.draught, options.navaltoolbox, folder))
            return
        # A child's peak memory begins at its parent's, so the index goes before the large hulls.
        for symmetrical in True, False:
            print(index(write_ferry(folder, TRIANGLES[0], symmetrical)), flush=True)
        for triangles in TRIANGLES:
            write_stl(hull(triangles), folder / "hull.stl")
            print(curve(folder / "hull.stl", DRAUGHT_M, options.navaltoolbox, folder), flush=True)


if __name__ == "__main__":
    main()
