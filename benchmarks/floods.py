"""Random floods on the example ships: `python benchmarks/floods.py [COUNT [FIRST_SEED]]`.

Each prints a line as it ends. `keelwatch voyages SHIP --floods --count 1 --seed N` sails one again.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time

import msgspec

from keelwatch.config.examples import write_example
from keelwatch.config.load import load_ship
from keelwatch.simulators.systems.stability.tally import tally
from keelwatch.simulators.systems.stability.trial import Trial

# The tanker has only two float switches, so there is less to learn from her.
TURNS = ("bulk-carrier", "ferry", "tanker", "ferry", "bulk-carrier", "ferry", "bulk-carrier")


def main(count: int = 500, first: int = 0) -> int:
    findings = []
    with TemporaryDirectory() as folder:
        ships = {kind: load_ship(write_example(kind, Path(folder, kind))) for kind in set(TURNS)}
        for seed in range(first, first + count):
            kind = TURNS[seed % len(TURNS)]
            findings.append(Trial(ships[kind], seed).run())
            print(kind, msgspec.json.encode(findings[-1]).decode(), flush=True)
    print(*tally(findings), f"{process_time() / count:.1f} s of CPU each.", sep="\n")
    return any(each.wrong for each in findings)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
