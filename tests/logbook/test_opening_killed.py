"""A kill at each step of making, migrating or replacing a logbook. Random kills would seldom hit these."""

import subprocess
import sys

import pytest

from keelwatch.config.load import load_ship
from keelwatch.tests.logbook.books import database_of, make_unsigned, notes, read, verify, write

# Opens one copy of the folder after another, and is killed one step later in each, until it gets through.
KILL_AT_EACH_STEP = """
import itertools, os, pathlib, shutil, signal, sys
from keelwatch.logbook.store import Store

for step in itertools.count():
    copy = shutil.copytree(sys.argv[1], f"{sys.argv[2]}/{step}")
    if os.fork() == 0:
        steps = itertools.count()
        def hook(event, _):
            if event in ("open", "os.rename", "os.link", "sqlite3.connect") and next(steps) == step:
                os.kill(os.getpid(), signal.SIGKILL)
        sys.addaudithook(hook)
        Store(pathlib.Path(copy, "data")).open()
        os._exit(0)
    if not os.WIFSIGNALED(os.wait()[1]):
        break
"""


def make_damaged(ship):
    write(ship, notes(2))
    database_of(ship).write_bytes(b"garbage!" * 999)


@pytest.mark.parametrize(
    ("prepare", "subjects"),
    [
        (lambda ship: None, ["note"]),
        (make_unsigned, ["start", "tunnel", "note", "migration", "note"]),
        (make_damaged, ["damage", "note"]),
    ],
    ids=["new", "unsigned", "damaged"],
)
def test_the_next_start_finishes_the_work(ship, tmp_path_factory, prepare, subjects):
    prepare(ship)
    copies = tmp_path_factory.mktemp("copies")
    subprocess.run([sys.executable, "-c", KILL_AT_EACH_STEP, ship.path.parent, copies], check=True)
    assert len(list(copies.iterdir())) > 10
    for path in copies.glob("*/ship.toml"):
        copy = load_ship(path)
        write(copy, notes(1))
        assert [each["subject"] for each in read(copy)] == subjects, path
        assert verify(copy).ok
