"""What a sound ship file loads as, however it was saved."""

import codecs
from datetime import date

import pytest

from keelwatch.config.ship import Annunciator, Navigation
from keelwatch.config.wiring import Address, SerialPort


def test_levels_follow_from_kind_and_depth(ship):
    levels = {
        name: (space.pre_alarm_m, space.main_alarm_m) for name, space in ship.load().tables["spaces"].items()
    }
    assert levels == {
        "hold1": (0.5, 2.0),
        "hold2": (0.5, 2.0),
        "hold3": (0.5, 1.5),
        "forepeak": (None, 1.8),
        "store": (None, 0.1),
    }


def test_paths_start_at_the_files_folder_even_after_a_change_of_directory(ship, monkeypatch):
    monkeypatch.chdir(ship.folder)
    ship.path = ship.path.relative_to(ship.folder)
    loaded = ship.load()
    assert loaded.logbook_directory == ship.folder / "data"
    assert loaded.links["hull_bus"].endpoint == SerialPort(device=ship.folder / "hull-bus", baud=19200)


def test_a_file_needs_only_the_ship_and_its_logbook(ship):
    ship.path.write_text('[ship]\nname = "A"\nimo = "IMO 1234567"\n[logbook]\ndirectory = "d"\n')
    loaded = ship.load()
    assert (loaded.imo, loaded.panel, loaded.uplink, loaded.warnings) == (1234567, None, None, ())
    assert (loaded.navigation, loaded.annunciator) == (Navigation(), Annunciator())


def test_defaults_that_depend_on_other_keys(ship):
    loaded = ship.add("links.hull_bus", "poll_s = 2").replace('label = "No. 1 hold"\n', "").load()
    assert (loaded.links["hull_bus"].stale_s, loaded.links["engine_io"].stale_s) == (6, 3)
    assert (loaded.tables["doors"]["tunnel"].max_open_s, loaded.tables["doors"]["side"].max_open_s) == (
        120,
        0,
    )
    assert loaded.tables["spaces"]["hold1"].label == "hold1"


@pytest.mark.parametrize(
    ("table", "key", "written", "value"),
    [
        ("spaces.hold1", "delay_s", "30", 30),
        ("spaces.hold1", "delay_s", "0", 0),
        ("spaces.hold1", "horn", '"horn"', "horn"),
        ("separators.ows", "trip_ppm", "5", 5),
        ("separators.ows", "trip_ppm", "15.0", 15),
        ("separators.ows", "lag_s", "0", 0),
        ("separators.ows", "calibration_months", "60", 60),
        ("separators.ows", "calibrated", "2024-02-29", date(2024, 2, 29)),
        ("separators.ows", "calibrated", '"2024-02-29"', date(2024, 2, 29)),
        ("odme.slop", "total_ratio", "15000", 15000),
        ("odme.slop", "total_ratio", "60000", 60000),
        ("odme.slop", "average_s", "20", 20),
        ("odme.slop", "margin_nm", "0", 0),
        ("doors.side", "max_open_s", "900", 900),
        ("doors.tunnel", "stuck_s", "90", 90),
        ("alarms.hydraulics", "above", "200", 200),
        ("alarms.supply", "priority", '"caution"', "caution"),
    ],
)
def test_what_the_rules_allow_is_kept(ship, table, key, written, value):
    group, name = table.split(".")
    monitor = getattr(ship.add(table, f"{key} = {written}").load(), group)[name]
    assert getattr(monitor, key) == value


def test_readings_and_their_limits_may_be_negative_or_inverted(ship):
    ship.signal(
        'input_register = 0, type = "int16", raw = [-100, 100], range = [50, -50], no_value = [0x8000]'
    )
    loaded = (
        ship.replace("below = 90.0", "below = -5").replace("scale = 0.1", "scale = -1, offset = -4").load()
    )
    assert loaded.signals["extra"].range == (50, -50)
    assert loaded.tables["alarms"]["hydraulics"].below == -5
    assert (loaded.signals["door_pressure"].scale, loaded.signals["door_pressure"].offset) == (-1, -4)


def test_a_separator_needs_no_permit_and_a_signal_may_share_a_monitors_name(ship):
    ship.replace('permit = "ows_permit"', "own_stop = true")
    loaded = ship.add("signals", 'ows = { link = "engine_io", unit = 1, coil = 0 }').load()
    assert loaded.permits == ["odme_permit"]
    assert loaded.signals["ows"].is_digital


def test_panel_uplink_and_bridge(ship):
    ship.replace("mqtt://127.0.0.1:1883", "mqtts://[2001:db8::1]").add("uplink", 'ca_file = "ca.pem"')
    ship.add("panel", 'hosts = ["Panel.Example.com"]\nstations = ["192.0.2.0/28"]')
    ship.add("bridge.vdr", 'device = "vdr"')
    ship.add(
        "bridge.bam",
        'address = "127.0.0.1:60001"\naccept_commands = true\n'
        'listen = "127.0.0.1:60002"\nsenders = ["127.0.0.1"]',
    )
    loaded = ship.load()
    assert (loaded.uplink.address, loaded.uplink.tls) == (Address("2001:db8::1", 8883), True)
    assert loaded.uplink.ca_file == ship.folder / "ca.pem"
    assert (loaded.panel.listen, loaded.panel.hosts) == (Address("127.0.0.1", 8080), ("panel.example.com",))
    assert loaded.bridge["vdr"].endpoint.baud == 38400
    assert loaded.bridge["bam"].listen == Address("127.0.0.1", 60002)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_file_saved_by_notepad_loads_the_same(ship, encoding):
    clean = ship.replace("No. 1 hold", "第一貨物倉 Αμπάρι Трюм").load()
    ship.path.write_bytes(codecs.encode(ship.path.read_text().replace("\n", "\r\n"), encoding))
    assert ship.load() == clean
    assert clean.spaces["hold1"].label == "第一貨物倉 Αμπάρι Трюм"


def test_ten_thousand_signals_each_with_an_alarm(ship):
    numbers = range(10_000)
    ship.add("signals", "\n".join(f's{n} = {{ link = "engine_io", unit = 9, coil = {n} }}' for n in numbers))
    ship.add("alarms", "\n".join(f'a{n} = {{ signal = "s{n}", when = true }}' for n in numbers))
    assert ship.load().tables["alarms"]["a9999"].signal == "s9999"
    ship.path.write_text(ship.path.read_text().replace('{ signal = "s', '{ signal = "z'))
    assert len(ship.problems()) == 10_000
