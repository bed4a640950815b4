"""`log`, `verify`, `export`, `backup` and `restore`, as a user types them."""

import json
import shutil
from base64 import b64decode
from hashlib import sha256

import pytest

from keelwatch.cli import progress
from keelwatch.logbook.extract import verify_extract
from keelwatch.logbook.keys import read_keys
from keelwatch.tests.logbook.books import database_of, meddle, notes, read, record, ship_in, write
from keelwatch.tests.reports.files import make
from keelwatch.tests.support import keelwatch

HALF_DAY_S = 43_200


@pytest.fixture
def ship(tmp_path):
    """Six notes over three days, and a door."""
    ship = ship_in(tmp_path / "ship")
    write(ship, [*notes(6, HALF_DAY_S), record(6 * HALF_DAY_S, "door", "tunnel", state="open", by="船")])
    return ship


@pytest.fixture
def exported(ship, tmp_path):
    make(ship, "records", tmp_path / "all.jsonl")
    return tmp_path / "all.jsonl", read_keys(ship.logbook_directory / "ship.pub")


def logged(ship, *options):
    return [json.loads(line) for line in keelwatch("log", ship.path, "--json", *options).stdout.splitlines()]


def test_log_prints_and_filters(ship):
    assert logged(ship) == read(ship)
    assert [each["seq"] for each in logged(ship, "--since", "2026-01-02", "--until", "2026-01-02")] == [3, 4]
    assert [each["seq"] for each in logged(ship, "--kind", "Door")] == [7]


def test_log_shows_an_altered_logbook_to_people_too(ship):
    meddle(database_of(ship), "UPDATE records SET data = 'x', time = NULL, hash = x'ff' WHERE seq > 5")
    result = keelwatch("log", ship.path)
    assert (result.returncode, len(result.stdout.splitlines())) == (0, 7)


def test_verify_names_the_first_bad_record(ship):
    result = keelwatch("verify", ship.path)
    der = b64decode((ship.logbook_directory / "ship.pub").read_text().splitlines()[1])
    assert result.returncode == 0
    assert result.stdout.splitlines() == [
        "Verified: records 1 to 7 are as the ship signed them.",
        f"Key, SHA-256: {sha256(der).hexdigest()}",
        f"Head hash: {read(ship)[-1]['hash']} (record 7)",
    ]
    meddle(database_of(ship), "UPDATE records SET data = replace(data, 'mate', 'cook') WHERE seq IN (4, 6)")
    result = keelwatch("verify", ship.path, "--json")
    assert (result.returncode, json.loads(result.stdout)["seq"], "seq 4" in result.stderr) == (1, 4, True)


def test_verify_fails_on_garbage_and_with_another_ships_key(ship, tmp_path):
    other = ship_in(tmp_path / "other")
    write(other, [])
    result = keelwatch("verify", ship.path, "--key", other.logbook_directory / "ship.pub")
    assert (result.returncode, "the key is another's" in result.stdout) == (1, True)
    database_of(ship).write_bytes(b"garbage" * 999)
    assert [keelwatch(command, ship.path).returncode for command in ("verify", "log")] == [1, 1]


def test_a_period_verifies_elsewhere_with_the_public_key_alone(ship, tmp_path):
    path, key = (
        tmp_path / "day.jsonl",
        shutil.copy(ship.logbook_directory / "ship.pub", tmp_path / "their.pub"),
    )
    period = ("--since", "2026-01-02", "--until", "2026-01-02")
    assert keelwatch("export", ship.path, "records", "--output", path, *period).returncode == 0
    shutil.rmtree(ship.path.parent)
    assert "--key" in keelwatch("verify", path).stderr
    result = keelwatch("verify", path, "--key", key)
    assert (result.returncode, "only the period from 2026-01-02" in result.stdout) == (0, True)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_export_still_verifies_after_windows_has_saved_it(exported, encoding):
    path, keys = exported
    path.write_text(path.read_text().replace("\n", "\n\n"), encoding, newline="\r\n")
    assert verify_extract(path, keys).last_seq == 7


@pytest.mark.parametrize(
    ("old", "new", "bad_seq"),
    [
        ('"state":"open"', '"state":"closed","state":"open"', 7),
        ('"text":"note 2"', '"text":"note 2', 3),
        ('"text":"note 2"', '"text":"\\ud800"', 3),
        ('"text":"note 2"', '"text":' + "[" * 100_000, 3),
        ("Example Trader", "Another Ship", 1),
    ],
    ids=["repeated key", "no JSON", "half a character", "deep nesting", "header"],
)
def test_tricks_with_an_exports_text_are_found(exported, old, new, bad_seq):
    path, keys = exported
    path.write_text(path.read_text().replace(old, new))
    assert verify_extract(path, keys).seq == bad_seq


@pytest.mark.parametrize("script", ["DELETE FROM records WHERE seq > 5", "DELETE FROM head"])
def test_an_export_of_a_cut_logbook_fails_too(ship, exported, script):
    path, keys = exported
    meddle(database_of(ship), script)
    assert verify_extract(path, keys).ok
    assert make(ship, "records", path).verification.seq == verify_extract(path, keys).seq is not None


def test_backup_verify_and_restore(ship, tmp_path):
    copy, spare = tmp_path / "copy.db", ship_in(tmp_path / "spare")
    assert keelwatch("backup", ship.path, copy).returncode == 0
    assert "not forgery" in keelwatch("verify", copy).stdout
    assert keelwatch("restore", ship.path, copy).returncode == 1
    assert "Restored 7 records" in keelwatch("restore", spare.path, copy).stdout
    make(spare, "records", tmp_path / "all.jsonl")
    assert (
        keelwatch("verify", tmp_path / "all.jsonl", "--key", spare.logbook_directory / "ship.pub").returncode
        == 0
    )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("export SHIP oil --output a.csv", "Choose from: alerts, doors"),
        ("export SHIP alerts --output a.xlsx", "end the name in .csv or .pdf"),
        ("export SHIP alerts --output none/a.csv", "none/a.csv: No such file"),
        ("backup SHIP none/a.db", "none/a.db: No such file"),
        ("verify none.jsonl", "no such file"),
        ("log SHIP --since yesterday", "--since"),
    ],
)
def test_bad_usage_names_its_mend(ship, tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    result = keelwatch(*(ship.path if word == "SHIP" else word for word in words.split()))
    assert (result.returncode, message in result.stderr) == (2, True), result.stderr


def test_only_long_work_shows_its_progress_and_never_on_standard_output(capsys, monkeypatch):
    for quiet_s, shown in ((3600, ""), (0, "Exporting: 25%\n")):
        monkeypatch.setattr(progress, "QUIET_S", quiet_s)
        with progress.progress_of("Exporting") as show:
            show(0.25)
        assert capsys.readouterr() == ("", shown)
