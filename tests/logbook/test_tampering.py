"""Random logbooks and exports, altered in random ways. Both verifiers must name the same, right, record."""

import json
import tempfile
from pathlib import Path
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st

from keelwatch.alarms.position import Position
from keelwatch.alarms.records import Record, format_time
from keelwatch.logbook import chain
from keelwatch.logbook.canonical import canonical
from keelwatch.logbook.extract import verify_extract
from keelwatch.logbook.keys import ShipKey, read_keys
from keelwatch.logbook.query import Period
from keelwatch.reports.export import export
from keelwatch.reports.source import ShipSource
from keelwatch.tests.logbook import second_verifier
from keelwatch.tests.logbook.books import START_S, database_of, meddle, read, ship_in, verify, write

NAMES = st.text("abc_", min_size=1, max_size=3)
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-(2**53), 2**53) | st.floats(-1e300, 1e300) | st.text(max_size=8),
    lambda values: st.lists(values, max_size=3) | st.dictionaries(NAMES, values, max_size=3),
    max_leaves=5,
)
# In any order, as the clock may be set back.
TIMES_S = st.integers(0, 20).map(lambda offset_s: START_S + offset_s)
RECORDS = st.builds(
    Record,
    TIMES_S.map(format_time),
    st.sampled_from(["alert", "door", "sample", "system"]),
    NAMES,
    st.none() | st.builds(Position, st.floats(-90, 90), st.floats(-180, 180)),
    st.dictionaries(NAMES, VALUES, max_size=3),
)
LOGBOOKS = st.lists(RECORDS, min_size=2, max_size=12)

COPY = "INSERT INTO records SELECT {}, time, kind, subject, lat, lon, data, log_id, prev, late, hash, sig"
EDITS = (
    *(
        f"{name} = {name} || ' '"
        for name in ("time", "kind", "subject", "data", "log_id", "prev", "hash", "sig")
    ),
    *(f"{name} = NULL" for name in ("time", "kind", "subject", "data", "log_id", "prev", "hash", "sig")),
    *("lat = coalesce(lat, 0) + 0.001", "lon = coalesce(lon, 0) - 1", "late = 1", "late = 0"),
    *("data = json_set(data, '$.z', 1)", "data = '{'", "sig = substr(sig, 2, 1) || 'A' || sig"),
)


def edit(draw, seq, last):
    return f"UPDATE records SET {draw(st.sampled_from(EDITS))} WHERE seq = {seq}", seq


def remove(draw, seq, last):
    return f"DELETE FROM records WHERE seq BETWEEN {seq} AND {draw(st.integers(seq, last))}", seq


def remove_and_renumber(draw, seq, last):
    renumber = f"UPDATE records SET seq = 1 - seq WHERE seq > {seq}; UPDATE records SET seq = abs(seq)"
    return f"DELETE FROM records WHERE seq = {seq}; {renumber}", seq


def insert(draw, seq, last):
    room = f"UPDATE records SET seq = -1 - seq WHERE seq > {seq}; UPDATE records SET seq = abs(seq)"
    return f"{room}; {COPY.format(seq + 1)} FROM records WHERE seq = {seq}", seq + 1


def insert_in_front(draw, seq, last):
    return f"{COPY.format(0)} FROM records WHERE seq = {seq}", 0


def swap(draw, seq, last):
    other = draw(st.integers(1, last).filter(lambda other: other != seq))
    moves = ((seq, -1), (other, seq), (-1, other))
    return "; ".join(f"UPDATE records SET seq = {new} WHERE seq = {old}" for old, new in moves), min(
        seq, other
    )


def cut_with_head(draw, seq, last):
    link = f"(SELECT prev FROM records WHERE seq = {seq})"
    head = draw(st.sampled_from(["DELETE FROM head", f"UPDATE head SET seq = {seq - 1}, link = {link}"]))
    return f"{head}; DELETE FROM records WHERE seq >= {seq}", seq


def rehashed(records, seq, key):
    """What a forger without the ship's key can do: an edit, and every hash and link mended after it."""
    forged = records[: seq - 1]
    for record in records[seq - 1 :]:
        fields = {**record, "subject": "forged", "prev": chain.link_of(forged[-1]) if forged else ""}
        forged.append(chain.seal(fields, key) if key else {**fields, "hash": chain.hash_of(fields)})
    return forged


def second_keys(ship):
    return second_verifier.keys_in((ship.logbook_directory / "ship.pub").read_text())


@given(
    VALUES | st.floats(allow_nan=False, allow_infinity=False) | st.floats(1e-8, 1e-3) | st.floats(1e14, 1e22)
)
@settings(max_examples=600)
def test_both_spell_each_value_alike(value):
    assert canonical(value).decode() == second_verifier.canonical(value)


@given(LOGBOOKS, st.data())
@settings(max_examples=150)
def test_each_change_to_a_logbook_is_found(records, data):
    with tempfile.TemporaryDirectory() as folder, patch.object(chain, "RECORDS_PER_SIGNATURE", 5):
        ship = ship_in(Path(folder))
        write(ship, records)
        assert verify(ship).ok
        assert second_verifier.verify_logbook(database_of(ship), second_keys(ship)) is None

        changes = [
            edit,
            edit,
            edit,
            remove,
            remove_and_renumber,
            insert,
            insert_in_front,
            swap,
            cut_with_head,
        ]
        seq = data.draw(st.integers(1, len(records)))
        script, bad_seq = data.draw(st.sampled_from(changes))(data.draw, seq, len(records))
        meddle(database_of(ship), script)
        assert (verify(ship).ok, verify(ship).seq) == (False, bad_seq)
        assert second_verifier.verify_logbook(database_of(ship), second_keys(ship)) == bad_seq


@given(LOGBOOKS, st.booleans(), st.data())
@settings(max_examples=40)
def test_mending_the_hashes_after_an_edit_does_not_hide_it(records, signs, data):
    with tempfile.TemporaryDirectory() as folder, patch.object(chain, "RECORDS_PER_SIGNATURE", 5):
        ship = ship_in(Path(folder))
        write(ship, records)
        seq = data.draw(st.integers(1, len(records)))
        update = "UPDATE records SET subject = '{subject}', prev = '{prev}', hash = '{hash}', sig = '{sig}'"
        forged = rehashed(read(ship), seq, ShipKey(Path(folder)) if signs else None)
        meddle(database_of(ship), ";".join(f"{update} WHERE seq = {{seq}}".format(**each) for each in forged))
        assert verify(ship).seq == seq
        assert second_verifier.verify_logbook(database_of(ship), second_keys(ship)) == seq


def alter_lines(draw, lines):
    """Gives the altered lines and the first bad `seq`."""
    index = draw(st.integers(0, len(lines) - 1))
    before, line, after = lines[:index], lines[index], lines[index + 1 :]
    record = line.get("outside", line)
    field = draw(st.sampled_from(["time", "kind", "subject", "position", "data", "log_id", "sig", "added"]))
    edited = {**record, field: "2026"}
    ways = [
        [*before, edited if line is record else {"outside": edited}, *after],
        [*before, {"outside": record} if line is record else record, *after],
        [*before, *after],
        before,
        [*before, line, line, *after],
        *([[*before, *after, line]] if after else []),
    ]
    return draw(st.sampled_from(ways)), record["seq"]


@given(LOGBOOKS, st.none() | TIMES_S, st.none() | TIMES_S, st.data())
@settings(max_examples=150)
def test_an_export_holds_its_period_and_each_change_to_it_is_found(records, since_s, until_s, data):
    if since_s and until_s:
        since_s, until_s = sorted((since_s, until_s))
    period = Period.of(since_s, until_s)
    with tempfile.TemporaryDirectory() as folder:
        ship, path = ship_in(Path(folder)), Path(folder) / "records.jsonl"
        write(ship, records)
        keys = read_keys(ship.logbook_directory / "ship.pub")
        with ShipSource(ship) as source:
            export(source, "records", path, period)
        header, *lines = map(json.loads, path.read_bytes().splitlines())
        wanted = [
            each for each in read(ship) if (period.since or "") <= each["time"] <= (period.until or "~")
        ]
        assert [line for line in lines if "outside" not in line] == wanted == read(ship, period=period)
        assert verify_extract(path, keys).ok
        assert second_verifier.verify_export(path, second_keys(ship)) is None

        altered, bad_seq = alter_lines(data.draw, lines)
        path.write_text("\n".join(map(json.dumps, [header, *altered])))
        assert verify_extract(path, keys).seq == bad_seq
        assert second_verifier.verify_export(path, second_keys(ship)) == bad_seq
