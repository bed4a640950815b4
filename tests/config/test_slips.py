"""Ordinary slips in a ship file, none of which may pass in silence."""

import json

import pytest

from keelwatch.config.load import load_ship
from keelwatch.simulators.replay import Replay
from keelwatch.tests.support import keelwatch

HOLD3 = 'level = "hold3_level"'
HOLD1_SIGNAL = 'input_register = 0, type = "uint16", scale = 0.001'
RTU = 'protocol = "modbus-rtu"\ndevice = "hull-bus"\nbaud = 19200\nparity = "N"'
FORGOTTEN_HOLD = '[signals]\nhold4_level = { link = "hull_bus", unit = 1, input_register = 30 }'
SUPPLY_AGAIN = '[alarms.emergency]\nsignal = "main_supply"\nwhen = false\n\n[alarms.supply]'

BLINDING = [
    (HOLD3, 'level = "hold1_level"', "spaces.hold3.level:shared"),
    ('main_switch = "store_wet"', 'main_switch = "hold2_high"', "spaces.store.main_switch:shared"),
    ('main_switch = "hold2_high"', 'main_switch = "hold2_low"', "spaces.hold2.main_switch:shared"),
    ('closed = "workshop_closed"', 'closed = "side_closed"', "doors.workshop.closed:shared"),
    ('locked = "side_locked"', 'locked = "side_closed"', "doors.side.locked:shared"),
    ('overboard = "odme_overboard"', 'overboard = "ows_overboard"', "odme.slop.overboard:shared"),
    ("[alarms.supply]", SUPPLY_AGAIN, "alarms.supply.signal:shared"),
    ("input_register = 10", "input_register = 0", "signals.hold3_level:same-address"),
    ("holding_register = 2", "holding_register = 1", "signals.odme_flow:same-address"),
    (RTU, 'protocol = "modbus-tcp"\naddress = "localhost:5020"', "links.hull_bus.address:same-address"),
    ("[signals]", FORGOTTEN_HOLD, "signals.hold4_level:unused"),
    ("range = [0, 30]", "range = [4, 20]", "signals.ows_oil.range:current"),
    ("range = [0, 30]", "range = [15, 30]", "separators.ows.oil:out-of-reach"),
    (HOLD1_SIGNAL, HOLD1_SIGNAL.replace("0.001", "0.00001"), "spaces.hold1.level:out-of-reach"),
    ("below = 90.0", "above = 9000.0", "alarms.hydraulics.above:out-of-reach"),
    ("baud = 19200", "poll_s = 3600", "links.hull_bus.poll_s:slow"),
    ("baud = 19200", "stale_s = 3600", "links.hull_bus.stale_s:slow"),
]  # fmt: skip
UNWISE = [
    ("[signals]", '[signals]\nspare = { link = "hull_bus", unit = 9, coil = 0 }', "signals.spare:unused"),
    ('"No. 3 hold"', '"No 1 Hold"', "spaces.hold3.label:equal"),
    ("[doors.side]", "[doors.side]\nfrom_stern_m = 230", "doors.side.from_stern_m:beyond-the-bow"),
    ("[spaces.store]", "[spaces.store]\nfrom_stern_m = 190\nlength_m = 20",
     "spaces.store.from_stern_m:beyond-the-bow"),
    ("[spaces.hold1]", '[spaces.hold1]\nhorn = "emergency_horn"', "spaces.hold3.horn:missing"),
    ("[doors.tunnel]", "[doors.tunnel]\nmax_open_s = 12000", "doors.tunnel.max_open_s:long"),
    ('heartbeat = "heartbeat"', "", "annunciator.heartbeat:missing"),
    ("[separators.ows]", "[separators.ows]\nresume_s = 0", "separators.ows.resume_s:short"),
    ("[navigation]", "[navigation]\nen_route_kn = 0.01", "navigation.en_route_kn:low"),
    ("[separators.ows]", "[separators.ows]\ncalibrated = 2152-01-01", "separators.ows.calibrated:future"),
]  # fmt: skip


@pytest.mark.parametrize(("old", "new", "doubt"), BLINDING + UNWISE, ids=lambda text: text[-40:])
def test_a_slip_is_doubted_but_the_file_still_loads(ship, old, new, doubt):
    loaded = ship.add("ship", "length_m = 200").replace(old, new).load()
    assert {each.id: each.blinds for each in loaded.doubts}[doubt] == ((old, new, doubt) in BLINDING)


def test_what_may_be_shared_earns_no_doubt(ship):
    ship.add("alarms.hydraulics_gone", 'signal = "door_pressure"\nbelow = 40')
    ship.add("alarms.hold_damp", 'signal = "hold1_level"\nabove = 0.1')
    for bit in (0, 1):
        ship.add(
            "signals", f'flag{bit} = {{ link = "engine_io", unit = 9, input_register = 0, bit = {bit} }}'
        )
        ship.add(f"alarms.flagged{bit}", f'signal = "flag{bit}"\nwhen = true')
    assert ship.load().doubts == ()


def test_a_hold_on_its_neighbours_sensor_fails_the_strict_check_and_the_survey(ship):
    assert keelwatch("check", "--strict", ship.path).returncode == 0
    ship.replace(HOLD3, 'level = "hold1_level"')
    assert keelwatch("check", ship.path).returncode == 0
    strict = keelwatch("check", "--strict", ship.path)
    assert strict.returncode == 1
    line = ship.path.read_text().split("\n").index("ballast = true")
    assert (
        f"line {line}: spaces.hold3.level: reads hold1_level, and so does spaces.hold1.level" in strict.stderr
    )

    survey = keelwatch("survey", ship.path, "--json")
    failed = [each["test"] for each in map(json.loads, survey.stdout.splitlines()) if not each["passed"]]
    assert survey.returncode == 1
    assert "spaces.hold3.level:shared" in failed


def test_it_stands_as_a_caution_until_it_is_mended(ship):
    sound = ship.load()
    trip = Replay(ship.replace(HOLD3, 'level = "hold1_level"').load())
    trip.quiet()
    assert (trip.state("ship_file.doubt"), trip.state("horn")) == ("active", "off")
    assert "spaces.hold3.level" in trip.engine.alerts()["ship_file.doubt"].text
    trip.ship = sound
    trip.restart()
    assert trip.state("ship_file.doubt") == "normal"


def test_a_doubt_that_is_meant_is_dropped_and_no_other(ship):
    ship.replace("input_register = 10", "input_register = 0").replace('"No. 3 hold"', '"No. 1 hold"')
    ship.add("ship", 'meant = ["signals.hold3_level:same-address"]')
    assert [doubt.id for doubt in ship.load().doubts] == ["spaces.hold3.label:equal"]


def test_what_is_meant_but_no_longer_there_is_doubted(ship):
    ship.add("ship", 'meant = ["spaces.hold3.level:shared"]')
    assert [doubt.id for doubt in load_ship(ship.path, further_doubts=lambda _: ()).doubts] == [
        "ship.meant:idle"
    ]


def test_one_wrong_link_name_is_one_error(ship):
    problem = ship.replace("[links.hull_bus]", "[links.hullbus]").problem()
    assert problem.startswith(
        'signals.hold1_level.link: "hull_bus" is not in [links]. Did you mean "hullbus"?'
    )
    assert problem.endswith("The same name stands in signals.hold3_level.link and 11 more.")


def test_every_error_has_its_line(ship):
    ship.path.write_text(
        'logbook.directory = 7\n[ship]\nname = """A\n[links.no]\nimo = 1\n"""\nmeant = [\n "x = 1", # ]\n]\n'
        "imo = 5\n\n[ links . 'io' ]\nprotocol = \"modbus-tcp\"\n[signals]\r\n"
        'a = { link = "io", unit = 1, coil = -1 }\n'
    )
    places = {tuple(problem.split(": ")[:2]) for problem in ship.problems_with_lines()}
    assert places == {
        ("line 1", "logbook.directory"),
        ("line 10", "ship.imo"),
        ("line 12", "links.io.address"),
        ("line 15", "signals.a.coil"),
    }


def test_a_table_that_check_refuses_does_not_keep_the_daemon_from_starting(ship):
    (ship.folder / "tank.csv").write_text("Level (m),Volume (m3)\n0,0\n2,40\n300 litres,5 tonnes\n")
    ship.signal("input_register = 0").add(
        "tanks.bilge", 'kind = "bilge"\nlevel = "extra"\ntable = "tank.csv"'
    )
    assert [(doubt.id, doubt.blinds) for doubt in ship.load().doubts] == [("tanks.bilge.table:unread", True)]
    assert keelwatch("check", ship.path).returncode == 2
