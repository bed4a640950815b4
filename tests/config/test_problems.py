"""Each slip in a ship file gives one message, with its key and its mend."""

import json
import tomllib
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from keelwatch.config.errors import BadInput
from keelwatch.config.examples import write_example
from keelwatch.config.load import load_ship
from keelwatch.config.summary import summary_of
from keelwatch.daemon.doubts import further_doubts

SETTINGS = {
    "links.hull_bus": ["poll_s", "timeout_s", "gap_s", "stale_s", "stop_bits"],
    "uplink": ["status_s", "keepalive_s"],
    "navigation": ["en_route_kn"],
    "spaces.store": ["delay_s", "override_h", "depth_m", "from_stern_m", "length_m"],
    "separators.ows": [
        "trip_ppm",
        "resume_s",
        "lag_s",
        "min_land_nm",
        "rated_m3_per_h",
        "calibration_months",
    ],
    "odme.slop": ["total_ratio", "margin_nm", "average_s", "lookahead_s", "stop_s", "manual_h"],
    "doors.tunnel": ["max_open_s", "stuck_s", "deck"],
    "alarms.supply": ["delay_s", "hysteresis"],
}


@pytest.mark.parametrize("value", ["nan", "inf", "-inf", "-1", "true", '"5"', "[1]", "0x" + "f" * 5000])
def test_no_setting_takes_what_is_not_a_plain_figure(ship, value):
    for table, keys in SETTINGS.items():
        ship.add(table, "\n".join(f"{key} = {value}" for key in keys))
    places = {problem.split(": ")[0] for problem in ship.problems()}
    assert places == {f"{table}.{key}" for table, keys in SETTINGS.items() for key in keys}


@pytest.mark.parametrize(
    ("table", "line", "mend"),
    [
        ("spaces.hold1", "delay_s = 30.1", "Give 30 or less"),
        ("separators.ows", "trip_ppm = 15.01", "Give 15 or less"),
        ("separators.ows", "lag_s = 21", "Give 20 or less"),
        ("separators.ows", "calibration_months = 61", "from 1 to 60"),
        ("odme.slop", "total_ratio = 14999", "Give 30000 or more"),
        ("odme.slop", "average_s = 21", "Give 20 or less"),
        ("doors.tunnel", "stuck_s = 91", "Give 90 or less"),
    ],
)
def test_a_limit_looser_than_the_regulation(ship, table, line, mend):
    problem = ship.add(table, line).problem()
    assert problem.startswith(f"{table}.{line.split()[0]}: ")
    assert "looser" in problem
    assert mend in problem


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("imo = 1234567", "imo = 1234568", "ship.imo", "wrong check digit"),
        ("imo = 1234567", "imo = 123456", "ship.imo", "seven digits"),
        ("imo = 1234567", "", "ship.imo", "is missing"),
        ("[annunciator]", "[anunciator]", "anunciator", "Did you mean annunciator?"),
        ("[annunciator]", "[[annunciator]]", "annunciator", "must be a table"),
        ("delay_s = 3", "delay = 3", "alarms.hydraulics.delay", "Did you mean delay_s?"),
        ("baud = 19200", "speed = 19200", "links.hull_bus.speed", "use one of: protocol, "),
        ('"modbus-rtu"', '"Modbus-RTU"', "links.hull_bus.protocol", 'Did you mean "modbus-rtu"?'),
        ('device = "hull-bus"', "", "links.hull_bus.device", "is missing"),
        ("baud = 19200", 'address = "a:1"', "links.hull_bus.address", "uses a serial port"),
        ("baud = 19200", "poll_s = 5\nstale_s = 5", "links.hull_bus.stale_s", "Give 15"),
        ("127.0.0.1:5020", "127.0.0.1", "links.engine_io.address", "HOST:PORT"),
        ("127.0.0.1:5020", "127.0.0.256:502", "links.engine_io.address", "HOST:PORT"),
        ("127.0.0.1:5020", "127.0.0.1:70000", "links.engine_io.address", "1 to 65535"),
        ("mqtt://127", "http://127", "uplink.url", "mqtts://HOST:PORT"),
        ("[uplink]", '[uplink]\nca_file = "ca"', "uplink.ca_file", "Start the url with mqtts://"),
        ("[uplink]", '[uplink]\npassword_file = "p"', "uplink.username", "is missing"),
        ("[uplink]", '[panel]\nstations = ["bridge"]\n[uplink]', "panel.stations", "IP addresses"),
        ("[uplink]", '[bridge.b]\ndevice = "hull-bus"\n[uplink]', "bridge.b.device", "links.hull_bus"),
        (
            'level = "hold1_level"',
            'level = "hold1_levle"',
            "spaces.hold1.level",
            'Did you mean "hold1_level"?',
        ),
        ('level = "hold1_level"', 'level = "store_wet"', "spaces.hold1.level", "analogue signal is needed"),
        ('level = "hold1_level"', "", "spaces.hold1.level", "pre_switch and main_switch"),
        ('pre_switch = "hold2_low"', "", "spaces.hold2.pre_switch", "both levels"),
        ("depth_m = 18.0", "", "spaces.hold1.depth_m", "is missing"),
        ("depth_m = 18.0", "depth_m = 1800", "spaces.hold1.depth_m", "in metres"),
        ("ten_percent_level_m = 1.8", "", "spaces.forepeak.ten_percent_level_m", "is missing"),
        ('"dry-space"', '"dry-space"\nballast = true', "spaces.store.ballast", "overridden"),
        ('"dry-space"', '"dry-space"\npre_switch = "hold2_low"', "spaces.store.pre_switch", "only a main"),
        ("ballast = true", "ballast = 1", "spaces.hold3.ballast", "true or false"),
        ('running = "ows_running"', 'running = "ows_flow"', "separators.ows.running", "digital signal is"),
        ('["ows_not_flushing"]', '"ows_not_flushing"', "separators.ows.healthy", "square brackets"),
        ('flow = "odme_flow"', "", "odme.slop.flow", "is missing"),
        ('permit = "odme_permit"', 'permit = "ows_permit"', "odme.slop.permit", "separators.ows.permit"),
        ('permit = "odme_permit"', 'permit = "horn"', "odme.slop.permit", "used twice"),
        ('permit = "odme_permit"', 'horn = "heartbeat"', "odme.slop.horn", "used twice"),
        ('permit = "odme_permit"', 'tank = "slops"', "odme.slop.tank", "is not in [tanks]"),
        (
            "unit = 2, coil = 0",
            "unit = 1, coil = 0",
            "outputs.odme_permit",
            "same coil as outputs.ows_permit",
        ),
        ('"hull_bus", unit = 1', '"hull_bus", unit = 0', "signals.hold1_level.unit", "1 to 247"),
        ('"hull_bus", unit = 1', '"gps", unit = 1', "signals.hold1_level.link", "Name a Modbus link"),
        ('["gps"]', '["hull_bus"]', "navigation.sources", "Name an NMEA link"),
        ('["gps"]', '["gps", "gps"]', "navigation.sources", "twice"),
        ('["gps"]', '["gps"]\nen_route_kn = 0', "navigation.en_route_kn", "above 0"),
        ("[doors.side]", "[doors.hold1]", "doors.hold1", "same name as spaces.hold1"),
        ("[doors.side]", "[doors.horn]", "doors.horn", "same name as outputs.horn"),
        ("[doors.side]", "[doors.clock]", "doors.clock", "reserved"),
        ("[doors.side]", '[doors."Side door"]', 'doors."Side door"', "not a valid name"),
        ('open = "tunnel_open"', 'open = "tunnel_closed"', "doors.tunnel.open", "same signal"),
        ("when = false", "", "alarms.supply", "has no limit"),
        ("when = false", "above = 1", "alarms.supply.signal", "analogue signal is needed"),
        ("when = false", 'when = false\npriority = "emergency"', "alarms.supply.priority", "water ingress"),
        ("below = 90.0", "below = 90\nabove = 80", "alarms.hydraulics.above", "no normal band"),
        ("below = 90.0", "below = 90\nwhen = true", "alarms.hydraulics.when", "cannot be combined"),
    ],
)
def test_one_slip_gives_one_message(ship, old, new, place, words):
    problem = ship.replace(old, new).problem()
    assert problem.startswith(f"{place}: ")
    assert words in problem


@pytest.mark.parametrize(
    ("keys", "start"),
    [
        ("invert = true", ": has no address"),
        ("coil = 1, input_register = 1", ": has both coil and input_register"),
        ("coil = 65536", ".coil: is 65536"),
        ("coil = 1.5", ".coil: is 1.5"),
        ("coil = 1, scale = 2", ".scale: is for a register"),
        ("input_register = 1, bit = 16", ".bit: is 16"),
        ("input_register = 1, bit = 1, scale = 2", ".scale: is for an analogue signal"),
        ("input_register = 1, invert = true", ".invert: is for a digital signal"),
        ('input_register = 1, type = "float32"', ".order: is missing"),
        ('input_register = 1, order = "CDAB"', ".order: is for 32 bits"),
        ('input_register = 65535, type = "int32", order = "ABCD"', ".input_register: leaves no room"),
        ("input_register = 1, scale = 0", ".scale: is 0"),
        ("input_register = 1, offset = nan", ".offset: is nan"),
        ("input_register = 1, raw = [4, 20]", ".range: is missing"),
        ("input_register = 1, raw = [4, 4], range = [0, 1]", ".raw: does not rise"),
        ("input_register = 1, raw = [4, 20], range = [1, 1]", ".range: has 1 twice"),
        ("input_register = 1, raw = [4, 20], range = [0, inf]", ".range: is inf"),
        ("input_register = 1, raw = [4, 20], range = [0, 1], scale = 2", ".scale: cannot be combined"),
        ("input_register = 1, valid = [9, 1]", ".valid: does not rise"),
        ("input_register = 1, no_value = [65.535]", ".no_value: has 65.535"),
        ("input_register = 1, fault_bits = 1", ".fault_bits: has bits that are not"),
    ],
)
def test_a_slip_in_a_signal(ship, keys, start):
    assert ship.signal(keys).problem().startswith(f"signals.extra{start}")


def test_all_problems_come_in_one_run(ship):
    ship.replace("1234567", "1234560").replace("baud = 19200", "baud = -1").replace(
        "scale = 0.01", "scale = 0"
    )
    ship.add("separators.ows", "trip_ppm = 20\ncolour = 1").replace('"side_locked"', '"nowhere"')
    assert [problem.split(": ")[0] for problem in ship.problems()] == [
        "ship.imo",
        "links.hull_bus.baud",
        "signals.ows_flow.scale",
        "separators.ows.trip_ppm",
        "separators.ows.colour",
        "doors.side.locked",
    ]


def test_sludge_may_have_no_line_overboard(ship):
    (ship.folder / "t.csv").write_text("level_m,volume_m3\n0,0\n1,5\n")
    ship.add("tanks.t", 'kind = "sludge"\nlevel = "hold1_level"\ntable = "t.csv"')
    assert "sludge tank" in ship.add("separators.ows", 'tank = "t"').problem()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("delay_s = 1,5", "decimal point"),
        ("horn = “horn”", "straight quotes"),
        ('horn = "C:\\ship"', "backslash"),
        ("ballast =\u00a0true", "no-break"),
        ("ballast = True", "lower case"),
        ("a = 1\na = 2", "given twice"),
    ],
)
def test_broken_toml_names_its_line(ship, line, words):
    ship.path.write_text(f"[ship]\n{line}\n")
    assert ship.problem().startswith(f"line {2 + line.count(chr(10))}: ")
    assert words in ship.problem()


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"a = " + b"[" * 100_000, "nested too deeply"),
        (b"a = " + b"{b = " * 100_000, "nested too deeply"),
        (b"a." * 1_000_000 + b"a = 1", "nested too deeply"),
        (b"[" + b'"a".' * 1_000_000 + b"a]", "nested too deeply"),
        (b"a = " + b"9" * 100_000, "thousands of digits"),
        (b"#" * 10_000_001, "limit of 10 MB"),
        ('\n\nname = "Måløy"'.encode("cp1252"), "line 3: is not UTF-8"),
        ('name = "日本丸"'.encode("cp932"), "legacy code page"),
    ],
    ids=lambda value: str(value[:12]),
)
def test_a_file_that_cannot_be_read_names_the_cause(ship, content, words):
    ship.path.write_bytes(content)
    assert words in ship.problem()


def test_dots_in_text_are_not_nesting(ship):
    label = "a." * 40
    assert (
        ship.replace('"No. 1 hold"', f'"{label}" # {label}').load().tables["spaces"]["hold1"].label == label
    )


@pytest.mark.parametrize("written", ['"mqtt://ship:hunter2@host:1883"', '"mqtt://ship:hunter2@host:1883'])
def test_a_password_in_the_url_is_not_repeated(ship, written):
    assert "hunter2" not in ship.replace('"mqtt://127.0.0.1:1883"', written).problem()


def test_a_message_holds_nothing_that_a_terminal_would_obey(ship):
    ship.add("doors.side", '"\\u001b[2J" = 1\nopen = "\\u009b2J\\n"')
    assert all(problem.isprintable() for problem in ship.problems())


def test_a_missing_certificate_stops_the_check_but_not_the_watch(ship):
    assert ship.add("panel", 'cert_file = "gone.pem"').load().panel.cert_file.name == "gone.pem"
    with pytest.raises(BadInput, match=r"panel\.cert_file: .*gone\.pem: cannot be read"):
        load_ship(ship.path, checks_files=True)


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {as_toml(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(as_toml, value))}]"
    return repr(value) if isinstance(value, float) else json.dumps(value)


def slots(table):
    for key, value in table.items():
        yield table, key
        if isinstance(value, dict):
            yield from slots(value)


ODD_VALUES = st.recursive(
    st.booleans()
    | st.integers()
    | st.floats()
    | st.sampled_from(["", "\0", ".", "x.toml", "horn", "gps1", "ows_oil", "store_wet", "sludge_tank"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["kind", ""]), inner),
    max_leaves=3,
)


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return write_example("tanker", tmp_path_factory.mktemp("tanker"))


@settings(max_examples=250)
@given(changes=st.lists(st.tuples(st.integers(0, 10_000), st.none() | ODD_VALUES), min_size=1, max_size=4))
def test_any_value_anywhere_is_loaded_or_explained(example, changes):
    document = tomllib.loads(example.read_text())
    for index, value in changes:
        everywhere = list(slots(document))
        table, key = everywhere[index % len(everywhere)]
        if value is None:
            del table[key]
        else:
            table[key] = value
    path = example.with_name("changed.toml")
    path.write_text("\n".join(f"{key} = {as_toml(value)}" for key, value in document.items()))
    with suppress(BadInput):
        loaded = load_ship(path)
        assert all(isinstance(line, str) for line in (*summary_of(loaded), *map(str, further_doubts(loaded))))
        assert set(loaded.permits) <= set(loaded.outputs)
        assert {signal.link for signal in loaded.signals.values()} <= set(loaded.links)
        assert {use.signal for use in loaded.uses()} <= set(loaded.signals)
