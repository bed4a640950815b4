"""What users get wrong at the command line."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

import pytest

from keelwatch.cli.log import known_kinds
from keelwatch.tests.support import KEELWATCH, PATIENCE_S, ROOT, SHIP_FILE, keelwatch

ASCII_LOCALE = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


def run(*words, env=None, **streams):
    call = [KEELWATCH, *map(str, words)]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    return subprocess.run(call, env=os.environ | (env or {}), timeout=300, check=False, **streams)


def run_unread(*words):
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    with os.fdopen(writing_end, "wb") as pipe:
        return run(*words, stdout=pipe)


def test_a_closed_pipe_is_no_failure_of_a_running_ship(simulated_ship):
    ship = simulated_ship(SHIP_FILE).ship.path
    for words in (("status", ship), ("log", ship), ("verify", ship), ("probe", ship, "--watch")):
        result = run_unread(*words)
        assert (result.returncode, result.stderr) == (0, b""), words


def test_a_closed_pipe_loses_neither_a_verdict_nor_a_file(tmp_path):
    notes = "".join(f"{time_s},command,note {'x' * 200}\n" for time_s in range(100))
    for state, status in (("normal", 0), ("active", 1)):
        rows = f"time_s,name,value\n0,quiet ship,\n{notes}100,expect hold1.pre_alarm,{state}\n"
        (tmp_path / "long.csv").write_text(rows)
        assert run_unread("replay", SHIP_FILE, tmp_path / "long.csv").returncode == status
    assert run_unread("survey", SHIP_FILE, "--output", tmp_path / "survey.pdf").returncode == 0
    assert (tmp_path / "survey.pdf").read_bytes().startswith(b"%PDF")


def test_output_that_cannot_be_stored_is_an_error():
    with Path("/dev/full").open("wb") as full:
        result = run("check", SHIP_FILE, stdout=full)
    assert result.returncode == 2
    assert result.stderr.startswith(b"standard output: No space left on device. Make room")


def test_a_closed_input_is_an_empty_one(tmp_path):
    keelwatch("init", "Ferry", tmp_path)
    result = run("operator", tmp_path / "ship.toml", "add", "mate", preexec_fn=lambda: os.close(0))
    assert (result.returncode, result.stderr.startswith(b"The password must be")) == (2, True)


def test_ctrl_c_while_the_daemon_reads_its_file_is_quiet(tmp_path):
    os.mkfifo(tmp_path / "ship.toml")
    with subprocess.Popen(
        [KEELWATCH, "run", tmp_path / "ship.toml"],
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as daemon:
        with (tmp_path / "ship.toml").open("w"):
            os.killpg(daemon.pid, signal.SIGINT)
        assert (daemon.communicate(timeout=PATIENCE_S)[1], daemon.returncode) == (b"", 130)


def test_any_script_survives_an_ascii_locale(simulated_ship):
    ship = simulated_ship(SHIP_FILE).ship.path
    assert run("ctl", ship, "note", "点検 é 🌊", env=ASCII_LOCALE).returncode == 0
    printed = run("log", ship, "--kind", "command", "--json", env=ASCII_LOCALE).stdout
    assert json.loads(printed)["data"]["text"] == "note 点検 é 🌊"


def test_asking_for_help_leaves_no_record_and_a_misspelt_kind_is_named(simulated_ship):
    rig = simulated_ship(SHIP_FILE)
    assert "override SPACE on\n  override SPACE off" in keelwatch("ctl", rig.ship.path, "--help").stdout
    assert rig.records("command") == []
    result = keelwatch("log", rig.ship.path, "--kind", "alerts,System")
    assert "'alerts' is no known kind" in result.stderr
    assert " start " in result.stdout


def test_the_known_kinds_are_those_of_the_manual():
    table = (ROOT / "docs/logbook.md").read_text().split("| `kind` | `subject` |")[1].split("\n\n")[0]
    assert {*re.findall(r"^\| `(\w+)`", table, re.MULTILINE), "system"} == set(known_kinds())


def test_the_help_cuts_nothing_short():
    assert "...\n" not in keelwatch("-h").stdout.partition("Commands:")[2]
    assert " [TYPE]\n" in keelwatch("demo", "-h").stdout


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("ctl", "ack", "hold1.pre_alarm"), "Give the ship file first"),
        (("check", "."), "it is a folder"),
        (("backup", "copy.db", SHIP_FILE), "copy.db: is not a text file"),
        (("replay", "flood.csv", SHIP_FILE), "flood.csv: is not valid TOML. Is it the right file"),
        (("replay", SHIP_FILE, "flood.xlsx"), "flood.xlsx: is a workbook"),
        (("verify", "flood.csv"), "carries no signatures"),
        (("log", SHIP_FILE, "--since", "today"), "--since: 'today' is no date"),
        (("survey", SHIP_FILE, "--output", "/proc/survey.pdf"), "Check the path"),
    ],
)
def test_the_wrong_thing_in_a_place_is_named_as_that(words, said, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("copy.db").write_bytes(b"SQLite format 3\0\x10\xff")
    Path("flood.xlsx").write_bytes(b"PK\x03\x04\x14\0\xff")
    Path("flood.csv").write_text("time_s,name,value\n")
    result = keelwatch(*words)
    assert (result.returncode, said in result.stderr) == (2, True), result.stderr
