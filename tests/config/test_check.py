"""`init` and `check`, and the warnings."""

import pytest

from keelwatch.config.examples import KINDS, write_example
from keelwatch.config.load import load_ship
from keelwatch.daemon.doubts import further_doubts
from keelwatch.tests.support import SHIP_FILE, keelwatch


def doubts(ship):
    loaded = ship.load()
    return [*loaded.warnings, *map(str, further_doubts(loaded))]


@pytest.mark.parametrize("kind", KINDS)
def test_each_example_passes_with_no_warning(tmp_path, kind):
    assert keelwatch("init", kind, tmp_path / "new" / "ship").returncode == 0
    result = keelwatch("check", tmp_path / "new" / "ship" / "ship.toml")
    assert (result.returncode, result.stderr) == (0, "")
    ship = load_ship(tmp_path / "new" / "ship" / "ship.toml")
    holds = sum(space.kind == "hold" for space in ship.tables["spaces"].values())
    wanted = {
        "bulk-carrier": (7, 0, 2),
        "tanker": (0, 1, 1),
        "ferry": (0, 0, 12),
        "chemical-tanker": (0, 0, 2),
    }
    assert (holds, len(ship.tables.get("odme", ())), len(ship.tables["doors"])) == wanted[kind]


@pytest.mark.parametrize("name", ["ship.toml", "sludge-tank.csv"])
def test_init_overwrites_nothing(tmp_path, name):
    (tmp_path / name).write_text("mine")
    result = keelwatch("init", "ferry", tmp_path)
    assert result.returncode == 1
    assert name in result.stderr
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {name: "mine"}


def test_init_explains_bad_arguments(tmp_path):
    (tmp_path / "file").touch()
    unknown, not_a_folder = (
        keelwatch("init", "yacht", tmp_path),
        keelwatch("init", "ferry", tmp_path / "file"),
    )
    assert (unknown.returncode, not_a_folder.returncode) == (2, 2)
    assert "bulk-carrier, tanker, ferry" in unknown.stderr
    assert "cannot be written" in not_a_folder.stderr


def test_check_prints_the_limits_as_computed():
    result = keelwatch("check", SHIP_FILE)
    assert (result.returncode, result.stderr) == (0, "")
    assert "hold3 (No. 3 hold): pre-alarm at 0.5 m, main alarm at 1.5 m, after 10 s" in result.stdout
    assert "the valve must shut within 10 s" in result.stdout
    assert "over 52 nm from land" in result.stdout


def test_check_sends_problems_to_standard_error(ship):
    result = keelwatch("check", ship.add("separators.ows", "trip_ppm = 16\nlag = 1").path)
    assert (result.returncode, result.stdout, len(result.stderr.splitlines())) == (2, "", 2)


def test_a_warning_does_not_fail_the_check_and_labels_stay_text(ship):
    result = keelwatch("check", ship.replace("hull-bus", "/dev/ttyUSB0").replace("No. 1", "\\u001b[2J").path)
    assert result.returncode == 0
    assert "warning: line 19: links.hull_bus.device: /dev/ttyUSB0" in result.stderr
    assert "/dev/serial/by-id" in result.stderr
    assert "\\x1b[2J hold" in result.stdout


@pytest.mark.parametrize(
    ("old", "new", "start"),
    [
        ("baud = 19200", "baud = 2400", "links.hull_bus: the polls cannot fit"),
        ("baud = 19200", "gap_s = 0.1", "links.hull_bus: the polls cannot fit"),
        ("[4000, 20000], range = [0, 30], valid = [3601,", "[0, 20000], range = [0, 30], valid = [0,",
         "signals.ows_oil: cannot show a broken wire"),
        (", valid = [3601, 20999]", "", "signals.ows_oil: has no valid range"),
        ("valid = [3601,", "valid = [0,", "signals.ows_oil: has no valid range"),
        ("range = [0, 30]", "range = [0, 10]", "separators.ows.oil: the range of ows_oil ends below"),
        ("scale = 0.001", 'measured_in = "mm"', "spaces.hold1.level: is taken as m"),
        ("scale = 0.001", "scale = -0.001", "spaces.hold1.level: hold1_level can never be above 0"),
        ("depth_m = 10.0", "depth_m = 3", "spaces.hold3.depth_m: puts the main alarm"),
        ("[odme.slop]", "[odme.slop]\ntotal_ratio = 15000", "odme.slop.total_ratio: is lawful only"),
        ("[odme.slop]", "[odme.slop]\nlookahead_s = 30", "odme.slop.lookahead_s: may let the total pass"),
        ("[links.engine_io]", "[links.engine_io]\npoll_s = 10", "links.engine_io.poll_s: delays the news"),
        ('sources = ["gps"]', "", "navigation.sources: is missing"),
        ('emergency_horn = "emergency_horn"', "", "outputs.emergency_horn: is not used"),
        ("[doors.side]", '[doors.side]\nhorn = "emergency_horn"', "annunciator.emergency_horn: also sounds"),
    ],
)  # fmt: skip
def test_what_is_allowed_but_unwise_gets_a_warning(ship, old, new, start):
    assert doubts(ship.replace(old, new))[0].startswith(start)


def test_a_slow_line_fits_once_it_is_polled_as_the_warning_says(ship):
    # Six reads of 22 or 21 characters at 240 a second, and 5 ms for each answer.
    [doubt] = doubts(ship.replace("baud = 19200", "baud = 2400"))
    assert "its 6 reads take about 0.57 s" in doubt
    assert doubts(ship.add("links.hull_bus", "poll_s = 0.6")) == []


def test_certificates_that_a_start_would_reject_get_a_warning(tmp_path):
    path = write_example("ferry", tmp_path)
    (tmp_path / "wrong.pem").write_text("not a certificate")
    text = path.read_text().replace("[panel]", '[panel]\ncert_file = "wrong.pem"\nkey_file = "wrong.pem"')
    path.write_text(
        text.replace('"mqtt://127.0.0.1:1883"', '"mqtts://127.0.0.1:8883"\nca_file = "wrong.pem"')
    )
    result = keelwatch("check", path)
    assert (result.returncode, result.stderr.count("wrong.pem: cannot be used")) == (0, 2), result.stderr
