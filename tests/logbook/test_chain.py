import json
import re
import stat

import pytest
from cryptography.hazmat.primitives.serialization import load_pem_private_key, load_pem_public_key

from keelwatch.config.errors import BadInput
from keelwatch.logbook.canonical import canonical
from keelwatch.logbook.chain import Broken, Chain, is_genuine, link_of, seal
from keelwatch.logbook.keys import ShipKey, parse_keys, read_keys
from keelwatch.logbook.verification import no_progress, verify_run
from keelwatch.tests.logbook.books import notes, read, write
from keelwatch.tests.support import ROOT


def check_chain(records, keys, after=None):
    chain = Chain(keys, after["seq"], link_of(after)) if after else Chain(keys)
    for record in records:
        chain.add(record)
    chain.settle()


@pytest.fixture
def signed(ship):
    write(ship, notes(5))
    return read(ship), read_keys(ship.logbook_directory / "ship.pub")


@pytest.mark.parametrize(
    ("number", "text"),
    [
        *((45.0, "45"), (-0.0, "0"), (0.1 + 0.2, "0.30000000000000004"), (1e-6, "0.000001"), (1e-7, "1e-7")),
        *((1e20, "100000000000000000000"), (1e21, "1e+21"), (-1.5e300, "-1.5e+300"), (5e-324, "5e-324")),
    ],
)
def test_numbers_are_spelled_as_javascript_does(number, text):
    assert canonical(number).decode() == text


def test_the_example_in_the_docs_verifies():
    page = (ROOT / "docs" / "signatures.md").read_text()
    record = json.loads(re.search(r"```json\n(.*?)```", page, re.DOTALL)[1])
    assert is_genuine(record, parse_keys(page))
    del record["hash"], record["sig"]
    assert canonical(record).decode() in page


def test_the_keys_are_usual_pem_files_and_the_private_one_is_private(ship, signed):
    private, public = (ship.logbook_directory / name for name in ("ship.key", "ship.pub"))
    assert stat.S_IMODE(private.stat().st_mode) == 0o600
    key = load_pem_private_key(private.read_bytes(), None)
    assert key.public_key() == load_pem_public_key(public.read_bytes())


def test_a_lost_public_key_is_written_again(ship, signed):
    (ship.logbook_directory / "ship.pub").unlink()
    write(ship, [])
    assert read_keys(ship.logbook_directory / "ship.pub") == signed[1]


def test_the_private_key_is_not_taken_for_the_public_one(ship, signed):
    with pytest.raises(BadInput, match="holds no Ed25519 public key"):
        read_keys(ship.logbook_directory / "ship.key")


def test_a_batch_is_checked_from_the_record_before_it(signed):
    records, keys = signed
    check_chain(records[2:], keys, after=records[1])
    with pytest.raises(Broken, match="record 2 is missing"):
        check_chain(records[2:], keys, after=records[0])


def test_a_record_of_another_history_is_genuine_but_does_not_follow(ship, signed):
    records, keys = signed
    fork = seal({**records[2], "prev": link_of(records[0])}, ShipKey(ship.logbook_directory))
    assert is_genuine(fork, keys)
    assert not is_genuine({**fork, "seq": 4}, keys)
    with pytest.raises(Broken, match="record 3 does not follow"):
        check_chain([*records[:2], fork], keys)


def test_a_new_key_does_not_vouch_for_what_an_unknown_one_signed(signed, tmp_path):
    records, _ = signed
    key = ShipKey(tmp_path)
    later = seal({**records[-1], "seq": 6, "log_id": "new", "prev": link_of(records[-1])}, key)
    with pytest.raises(Broken, match="record 1 does not bear"):
        check_chain([*records, later], [key.public])


def test_a_run_kept_ashore_must_begin_at_its_beginning(signed):
    records, keys = signed
    assert verify_run(records, keys, 5, no_progress).last_seq == 5
    assert verify_run(records[1:], keys, 4, no_progress).seq == 1
