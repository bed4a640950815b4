import pytest

from keelwatch.config.errors import BadInput
from keelwatch.shore.fleet import load_fleet
from keelwatch.tests.shore.fleets import PaperShip
from keelwatch.tests.support import SHIP_FILE, keelwatch

FLEET = """
[broker]
url = "mqtt://127.0.0.1:1"
[store]
url = "sqlite:shore.db"
[ships.1234567]
name = "海鳥"
key = ["1234567/ship.pub", "old/1234567/ship.pub"]
"""


@pytest.fixture
def path(tmp_path, ship):
    PaperShip(tmp_path / "old")
    return tmp_path / "fleet.toml"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_as_notepad_saves_it(path, encoding):
    path.write_text(FLEET, encoding=encoding, newline="\r\n")
    fleet = load_fleet(path)
    assert (fleet.store, fleet.silent_after_h, fleet.page) == (path.with_name("shore.db"), 6, None)
    assert (fleet.ships[1234567].name, len(fleet.ships[1234567].keys)) == ("海鳥", 2)


def test_check_lists_the_ships_and_neither_kind_of_file_passes_for_the_other(path):
    path.write_text(FLEET)
    result = keelwatch("shore", "check", path)
    assert (result.returncode, result.stdout.splitlines()[0]) == (0, "IMO 1234567  海鳥")
    assert "is a fleet file" in keelwatch("check", path).stderr
    assert "is a ship file" in keelwatch("shore", "check", SHIP_FILE).stderr
    path.with_name("old").joinpath("1234567/ship.pub").unlink()
    assert keelwatch("shore", "check", path).returncode == 2


def test_every_error_is_reported_in_one_run_and_no_secret_is(path):
    path.write_text("""
        [broker]
        url = "http://example.com"
        [store]
        url = "mysql://shore:hunter2@example.com/fleet"
        [notify]
        webhook = "example.com/hunter2"
        silent_after = 6
        [ships.1234568]
        name = "Wrong digit"
        key = "fleet.toml"
        [ships.1234567]
        key = "nowhere.pub"
    """)
    with pytest.raises(BadInput) as caught:
        load_fleet(path)
    assert caught.value.problems[0].startswith(f"{path}: line 3: ")
    assert [problem.split(": ")[2] for problem in caught.value.problems] == [
        *("broker.url", "store.url", "notify.webhook", "notify.silent_after"),
        *("ships.1234568.key", "ships.1234568", "ships.1234567.key", "ships.1234567.name"),
    ]
    assert "Did you mean silent_after_h?" in str(caught.value)
    assert "hunter2" not in str(caught.value)


@pytest.mark.parametrize(
    ("url", "words"),
    [("sqlite:fleet.toml", "is no store"), ("postgresql://shore:hunter2@/fleet?host={folder}", "store.url")],
)
def test_a_store_that_cannot_be_used_is_named_at_the_start(path, url, words):
    path.write_text(text := FLEET.replace("sqlite:shore.db", url.format(folder=path.parent)))
    result = keelwatch("shore", "run", path)
    assert (result.returncode, words in result.stderr, "hunter2" in result.stderr) == (2, True, False)
    assert path.read_text() == text
