"""What an inspector can do with a signed export alone, and what every report tells of its own worth."""

import json
import shutil
import unicodedata

import pytest

from keelwatch.logbook.chain import hash_of
from keelwatch.logbook.extract import verify_extract
from keelwatch.logbook.keys import fingerprint_of, read_keys
from keelwatch.logbook.query import Period, Query
from keelwatch.reports.catalogue import FORMATS
from keelwatch.reports.export import export
from keelwatch.reports.extract_source import ExtractSource
from keelwatch.tests.logbook.books import read, record, ship_in, write
from keelwatch.tests.reports.files import columns, make, pages_of, sheet
from keelwatch.tests.reports.voyage import NAME
from keelwatch.tests.support import keelwatch

HOUR_S = 3600
SECOND_DAY = "2026-01-01T23:00:00.000Z"


def keys_of(ship):
    return read_keys(ship.logbook_directory / "ship.pub")


def system(time_s, subject, **data):
    return record(time_s, "system", subject, **data)


def table_of(path):
    return path.read_text().split("\n\n")[0]


@pytest.mark.parametrize("since", [None, SECOND_DAY])
@pytest.mark.parametrize("report", [name for name in FORMATS if ".csv" in FORMATS[name]])
def test_a_report_from_an_export_is_the_one_from_the_logbook(tanker, tmp_path, report, since):
    make(tanker, "records", tmp_path / "signed.jsonl", since)
    make(tanker, report, tmp_path / "on-board.csv", since)
    with ExtractSource(tmp_path / "signed.jsonl", keys_of(tanker)) as source:
        assert (source.ship_name, source.imo) == (NAME, tanker.imo)
        assert export(source, report, tmp_path / "ashore.csv", source.period).verification.ok
    if report == "oil-record-book" and since:
        # A week's first sounding may lie before the export, which then takes its own first for it.
        assert set(table_of(tmp_path / "on-board.csv").splitlines()) <= set(
            table_of(tmp_path / "ashore.csv").splitlines()
        )
    else:
        assert table_of(tmp_path / "ashore.csv") == table_of(tmp_path / "on-board.csv")


def test_log_and_export_need_no_ship_file_and_say_what_is_not_verified(tanker, tmp_path):
    path = tmp_path / "signed.jsonl"
    make(tanker, "records", path, SECOND_DAY)
    result = keelwatch("log", path, "--json")
    assert list(map(json.loads, result.stdout.splitlines())) == read(tanker, period=Period(SECOND_DAY))
    assert "NOT VERIFIED" in result.stderr
    assert keelwatch("export", path, "alerts", "-o", tmp_path / "alerts.pdf").returncode == 0
    assert all("NOT VERIFIED" in page for page in pages_of(tmp_path / "alerts.pdf"))

    shutil.copy(tanker.logbook_directory / "ship.pub", tmp_path)
    assert keelwatch("log", path, "--kind", "discharge").stderr == ""
    path.write_text(
        path.read_text().replace('"max_ppm":700', '"max_ppm":7').replace('"seq":', '"seq":"x","n":', 9)
    )
    assert "FAILED" in keelwatch("log", path).stderr


def test_a_forged_earlier_record_is_not_believed(tanker, tmp_path):
    path = tmp_path / "signed.jsonl"
    make(tanker, "records", path, SECOND_DAY)
    first, rest = path.read_text().split("\n", 1)
    header = json.loads(first.replace("Slop", "Forged"))
    path.write_text(json.dumps(header | {"hash": hash_of(header)}) + "\n" + rest)
    with ExtractSource(path, keys_of(tanker)) as source:
        assert "Forged" in first.replace("Slop", "Forged")
        assert "Forged" not in str(list(source.records(Query())))


@pytest.mark.parametrize("report", [name for name in FORMATS if ".pdf" in FORMATS[name]])
def test_each_pdf_has_the_key_the_head_hash_and_each_change_and_step(tmp_path, report):
    ship = ship_in(tmp_path)
    change = {"key": "signals.ows_oil.range", "old": [0, 30], "new": [0, 15]}
    write(ship, [system(0, "config", changes=[change]), system(HOUR_S, "clock", step_s=-7200)])
    make(ship, report, tmp_path / "report.pdf", since=record(60).time)
    page = pages_of(tmp_path / "report.pdf")[0]
    assert fingerprint_of(keys_of(ship)[0]) in page
    assert f"{read(ship)[-1]['hash']} (record 2)" in page
    assert "signals.ows_oil.range [0, 30] [0, 15]" in page
    assert "The clock was set back by 2 h 00 min" in page


@pytest.mark.parametrize(
    "after_the_start",
    [
        [system(20, "gnss", ahead_s=-3 * HOUR_S), system(3 * HOUR_S + 60, "clock", step_s=3 * HOUR_S)],
        [system(3 * HOUR_S + 60, "clock", step_s=3 * HOUR_S), system(3 * HOUR_S + 70, "gnss", ahead_s=0.3)],
    ],
    ids=["heard before it is set right", "heard only after"],
)
def test_downtime_is_by_gnss_time_though_the_clock_was_set_back_for_the_start(tmp_path, after_the_start):
    ship = ship_in(tmp_path)
    first_run = [system(0, "start"), system(1, "gnss", ahead_s=0.3), system(10, "stop")]
    write(ship, [*first_run, system(19, "start"), *after_the_start])
    _, about = sheet(ship, "alerts", tmp_path, since=record(HOUR_S).time)
    [[since, until, _, clock]] = [row[1:5] for row in about if row[0] == "Not running"]
    assert (since, until[:18], clock) == (record(10).time, "2026-01-01T03:00:1", "GNSS time")


def test_downtime_with_no_gnss_time_says_so(tmp_path):
    ship = ship_in(tmp_path)
    write(ship, [system(0, "start"), system(10, "stop"), system(19, "start")])
    _, about = sheet(ship, "alerts", tmp_path)
    assert [row[4] for row in about if row[0] == "Not running"] == ["the computer's clock"]


def test_the_settings_of_any_table_are_reported(tmp_path):
    ship = ship_in(tmp_path)
    more = system(0, "limits", limits={"winches": {"aft": {"label": "Aft winch", "pull_t": 12.5}}})
    write(ship, [system(0, "start", limits={"gone": {"a": {"b": 1}}}), system(0, "start"), more])
    table, _ = sheet(ship, "settings", tmp_path)
    assert columns(table, "table", "label", "key", "value") == [("winches", "Aft winch", "pull_t", "12.5")]


def test_the_records_pdf_is_in_plain_words(tanker, tmp_path):
    make(tanker, "records", tmp_path / "records.pdf")
    text = " ".join(pages_of(tmp_path / "records.pdf"))
    assert ("started after a kill or a power cut" in text, "keelwatch stopped cleanly" in text) == (
        True,
        True,
    )
    assert "last stop clean" not in text


def resaved(tmp_path, words, save):
    ship, path = ship_in(tmp_path), tmp_path / "all.jsonl"
    write(ship, [record(text="plain"), record(text=words)])
    make(ship, "records", path)
    path.write_bytes(save(path.read_text()))
    return verify_extract(path, keys_of(ship))


@pytest.mark.parametrize(
    ("words", "save", "way"),
    [
        ("café", lambda text: text.encode("cp1252"), "another encoding"),
        ("船の表示", lambda text: text.encode("cp932"), "another encoding"),
        ("Надежда", lambda text: text.encode("cp1251"), "another encoding"),
        ("café", lambda text: text.encode().decode("cp1252").encode("utf-16"), "another encoding"),
        ("café", lambda text: unicodedata.normalize("NFD", text).encode(), "another encoding"),
        ("café", lambda text: text.encode("utf-16-le"), "another encoding"),
        ("café", lambda text: text.replace("\n", "\r\n").encode(), "other line ends"),
        ("café", lambda text: text.replace("\n", "\r").encode(), "other line ends"),
    ],
)
def test_an_export_saved_again_with_all_its_letters_verifies_and_says_so(tmp_path, words, save, way):
    result = resaved(tmp_path, words, save)
    assert (result.ok, way in result.notes[0]) == (True, True)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("cp1252", "replace"),
        lambda text: text.encode("ascii", "replace"),
        lambda text: text.encode("cp1252", "replace").decode(errors="replace").encode(),
    ],
)
def test_one_that_lost_letters_fails_for_that_reason(tmp_path, save):
    result = resaved(tmp_path, "café 船", save)
    assert (result.seq, "another encoding" in result.reason, "edited" in result.reason) == (2, True, False)


def test_another_encoding_hides_no_edit(tmp_path):
    result = resaved(tmp_path / "a", "café 15", lambda text: text.replace("é 15", "é 5").encode("cp1252"))
    assert result.seq == 2
    assert (
        "edited"
        in resaved(tmp_path / "b", "café? 15", lambda text: text.replace("? 15", "? 5").encode()).reason
    )
