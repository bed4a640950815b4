"""The `config` record: what changed in the ship file between two runs."""

import json

import msgspec
import pytest
from msgspec.structs import replace

from keelwatch.alarms.fitting import engine_for
from keelwatch.alarms.records import Now
from keelwatch.config.examples import write_example
from keelwatch.config.load import load_ship
from keelwatch.config.ship import Broker
from keelwatch.config.wiring import Address, Link
from keelwatch.tests.support import SHIP_FILE


def records_after(before, after):
    engine = engine_for(before, {})
    engine.start(Now(0, 0))
    memory = json.loads(json.dumps(engine.remember()))
    return [
        each.data for each in engine_for(after, memory).start(Now(0, 0)).records if each.subject == "config"
    ]


def changes(before, after):
    return {
        each["key"]: (each["old"], each["new"])
        for part in records_after(before, after)
        for each in part["changes"]
    }


def edited(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


@pytest.mark.parametrize(
    ("old", "new", "wanted"),
    [
        ("range = [0, 30]", "range = [0, 15]", {"signals.ows_oil.range": ([0, 30], [0, 15])}),
        (":5020", ":5021", {"links.engine_io.endpoint": ("127.0.0.1:5020", "127.0.0.1:5021")}),
        ("baud = 19200", "baud = 9600", {"links.hull_bus.endpoint.baud": (19200, 9600)}),
        ("[separators.ows]", "[separators.ows]\ntrip_ppm = 5", {"separators.ows.trip_ppm": (15, 5)}),
        ("ballast = true", "", {"spaces.hold3.ballast": (True, False)}),
        ("[navigation]", "[navigation]\nen_route_kn = 1", {"navigation.en_route_kn": (3, 1)}),
        ("Example Trader", "Other", {"ship.name": ("Example Trader", "Other")}),
        ("[navigation]", "[panel]\n[navigation]", {"panel": (None, "in use")}),
        ("[separators.ows]", "# a remark\n[separators.ows]\ntrip_ppm = 15", {}),
    ],
)
def test_each_key_is_given_with_its_old_and_new_value(tmp_path, old, new, wanted):
    path = tmp_path / "ship.toml"
    path.write_text(SHIP_FILE.read_text())
    edited(path, old, new)
    before, after = load_ship(SHIP_FILE), load_ship(path)
    assert changes(before, after) == wanted
    assert changes(after, before) == {key: (new, old) for key, (old, new) in wanted.items()}


def test_a_monitor_that_is_taken_out_is_given_with_what_it_had():
    ship = load_ship(SHIP_FILE)
    spaces = {name: each for name, each in ship.tables["spaces"].items() if name != "hold1"}
    found = changes(ship, replace(ship, tables=ship.tables | {"spaces": spaces}))
    assert found["spaces.hold1.level"] == ("hold1_level", None)
    assert {key.rpartition(".")[0] for key in found} == {"spaces.hold1"}


def test_sounding_tables_and_zones_are_included(tmp_path):
    path = write_example("tanker", tmp_path)
    before = load_ship(path)
    table, zones = tmp_path / "bilge-tank.csv", json.loads((tmp_path / "zones.geojson").read_text())
    table.write_text("\n".join(table.read_text().splitlines()[:-1]))
    zones["features"][0]["geometry"]["coordinates"][0][1][0] += 0.01
    (tmp_path / "zones.geojson").write_text(json.dumps(zones))
    found = changes(before, load_ship(path))
    old, new = found["tanks.bilge_tank.volumes_m3"]
    assert new == old[:-1]
    assert f"navigation.zones.{before.navigation.zones[0].name}.polygons" in found


def test_a_long_table_shows_the_part_that_changed_and_a_vast_zone_its_digest(tmp_path):
    ship = load_ship(write_example("tanker", tmp_path))

    def bent(by):
        figures = tuple(number + (by if number == 500 else 0) for number in range(1000))
        tank = replace(ship.tables["tanks"]["bilge_tank"], levels_m=tuple(range(1000)), volumes_m3=figures)
        ring = (*((each / 1000, 0.0) for each in figures), (0.5, 1.0), (0.0, 0.0))
        navigation = replace(ship.navigation, zones=(replace(ship.navigation.zones[0], polygons=((ring,),)),))
        tanks = ship.tables["tanks"] | {"bilge_tank": tank}
        return replace(ship, navigation=navigation, tables=ship.tables | {"tanks": tanks})

    zone, table = changes(bent(0), bent(0.5)).items()
    assert "SHA-256" in zone[1][0]
    assert (table[0], table[1][1][20]) == ("tanks.bilge_tank.volumes_m3[from 481]", 500.5)


def test_many_changes_come_whole_in_small_records():
    ship = load_ship(SHIP_FILE)
    spares = {f"s{n}": replace(ship.signals["ows_oil"], name=f"s{n}", address=n) for n in range(300)}
    more = replace(ship, signals=ship.signals | spares)
    parts = records_after(ship, more)
    assert max(len(msgspec.json.encode(part)) for part in parts) < 8000
    assert [(part["part"], part["parts"]) for part in parts] == [
        (n + 1, len(parts)) for n in range(len(parts))
    ]
    assert changes(ship, more)["signals.s299.address"] == (None, 299)


def test_a_later_versions_new_key_is_a_change_only_if_it_is_set():
    class Later(Link, frozen=True, kw_only=True):
        retries: int = 3

    ship = load_ship(SHIP_FILE)

    def upgraded(**keys):
        return replace(
            ship, links=ship.links | {"gps": Later(**msgspec.structs.asdict(ship.links["gps"]), **keys)}
        )

    assert records_after(ship, upgraded()) == []
    assert changes(ship, upgraded(retries=0)) == {"links.gps.retries": (3, 0)}


def test_no_secret_is_recorded(tmp_path):
    class WithToken(Broker, frozen=True, kw_only=True):
        token: str

    (tmp_path / "password").write_text("swordfish")
    ship = load_ship(SHIP_FILE)
    broker = WithToken(address=Address("shore", 1883), password_file=tmp_path / "password", token="swordfish")
    found = changes(ship, replace(ship, uplink=broker))
    assert {"uplink.password_file", "uplink.token"} <= found.keys()
    assert "swordfish" not in str(found)
