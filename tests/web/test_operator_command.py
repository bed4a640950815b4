import base64
import hashlib
import json
import os
import pty
import shutil
import subprocess

import pytest

from keelwatch.tests.support import KEELWATCH, SHIP_FILE, keelwatch
from keelwatch.web.operators import Operators


@pytest.fixture
def ship_file(tmp_path):
    return shutil.copy(SHIP_FILE, tmp_path)


@pytest.fixture
def operators(tmp_path):
    return Operators(tmp_path / "data")


def test_operators_are_added_listed_and_removed(ship_file):
    for name in ("master", "Chief Mate"):
        assert (
            keelwatch("operator", ship_file, "add", name, stdin="a password\n").stdout == f"Added {name}.\n"
        )
    again = keelwatch("operator", ship_file, "add", "MASTER", stdin="short")
    assert "Changed the password" in again.stdout and "easy to guess" in again.stderr
    assert keelwatch("operator", ship_file, "list").stdout == "Chief Mate\nmaster\n"
    assert [keelwatch("operator", ship_file, "remove", "master").returncode for _ in range(2)] == [0, 1]
    assert keelwatch("operator", ship_file, "list").stdout == "Chief Mate\n"


def test_the_file_is_private_and_holds_only_salted_scrypt_hashes(operators):
    for name in ("one", "two"):
        operators.add(name, "a password")
    assert operators.path.stat().st_mode & 0o777 == 0o600
    one, two = json.loads(operators.path.read_text())["operators"].values()
    assert one["scrypt"] != two["scrypt"]
    salt, hashed = base64.b64decode(one["salt"]), base64.b64decode(one["scrypt"])
    assert hashed == hashlib.scrypt(b"a password", salt=salt, n=32768, r=8, p=3, maxmem=2**26, dklen=32)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_password_may_come_from_a_file_that_windows_saved(ship_file, operators, encoding):
    call = [KEELWATCH, "operator", ship_file, "add", "mate"]
    subprocess.run(call, input="blå hval 12\r\n".encode(encoding), check=True, capture_output=True)
    assert operators.read()["mate"].matches("bla\u030a hval 12")


@pytest.mark.parametrize(("repeated", "status"), [(b"a password\n", 0), (b"another\n", 2)])
def test_a_terminal_is_asked_twice_and_shows_no_password(ship_file, repeated, status):
    terminal, its_end = pty.openpty()
    call = [KEELWATCH, "operator", ship_file, "add", "mate"]
    shown = b""
    with subprocess.Popen(
        call, stdin=its_end, stdout=its_end, stderr=its_end, start_new_session=True
    ) as process:
        for prompt, typed in ((b"Password for mate: ", b"a password\n"), (b"again: ", repeated)):
            while prompt not in shown:
                shown += os.read(terminal, 1000)
            os.write(terminal, typed)
    os.close(terminal)
    os.close(its_end)
    assert process.returncode == status
    assert b"a password" not in shown


@pytest.mark.parametrize(
    ("words", "password", "cause"),
    [
        (["add"], "a password", "NAME: is missing"),
        (["add", "mate"], "", "The password must be"),
        (["add", "two\nlines"], "a password", "printable"),
        (["add", "Panel@127.0.0.1"], "a password", "cannot start with"),
    ],
)
def test_bad_usage_names_its_cause(ship_file, operators, words, password, cause):
    result = keelwatch("operator", ship_file, *words, stdin=password)
    assert (result.returncode, operators.read()) == (2, {})
    assert cause in result.stderr


def test_a_damaged_file_is_named_and_left_alone(ship_file, operators):
    operators.add("mate", "a password")
    operators.path.write_text(damaged := operators.path.read_text()[:-20])
    result = keelwatch("operator", ship_file, "add", "master", stdin="a password")
    assert result.returncode == 2 and f"{operators.path}: is damaged" in result.stderr
    assert operators.path.read_text() == damaged
