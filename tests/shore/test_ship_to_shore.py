"""A real daemon, a bad link, a real Mosquitto and a real receiver."""

import random
from types import SimpleNamespace

from keelwatch.simulators.bad_link import BadLink
from keelwatch.tests.logbook.books import notes, write
from keelwatch.tests.shore.fleets import Shore, select, stored, write_fleet
from keelwatch.tests.support import SHIP_FILE, wait_for


def fleet_of(rig, path, *where):
    key_file = rig.ship.logbook_directory / "ship.pub"
    return write_fleet(
        path, [SimpleNamespace(imo=rig.ship.imo, name=rig.ship.name, key_file=key_file)], *where
    )


def count_ashore(fleet):
    return select(fleet, "SELECT count(*) FROM records")[0][0]


def test_shore_ends_with_exactly_the_ships_records_whatever_is_killed(
    simulated_ship, tmp_path, broker, store_url
):
    with BadLink(broker.port, bytes_per_s=150_000) as link:
        uplink = {"url": f"mqtt://127.0.0.1:{link.port}", "keepalive_s": 4}
        rig = simulated_ship(SHIP_FILE, changes={"uplink": uplink}, start=False)
        write(rig.ship, notes(6000))
        fleet = fleet_of(rig, tmp_path / "fleet.toml", store_url, broker.url)

        def stall():
            link.is_stalled = True
            wait_for(lambda: not rig.status()["uplink"]["connected"])
            link.is_stalled = False

        with Shore(fleet) as shore:
            rig.start_daemon()
            mishaps = [stall, link.cut, lambda: rig.restart(kill=True)]
            mishaps += [lambda: (broker.kill(), broker.start()), lambda: (shore.child.kill(), shore.start())]
            random.Random(store_url[0]).shuffle(mishaps)
            for mishap in mishaps:
                before = min(count_ashore(fleet), 5999)
                wait_for(lambda before=before: count_ashore(fleet) > before)
                mishap()
                rig.command("note after a mishap")
            link.bytes_per_s = None
            wait_for(lambda: count_ashore(fleet) == rig.status()["logbook"]["last_seq"], 180)
            assert stored(fleet) == rig.records()
    assert select(fleet, "SELECT problem FROM findings") == [("kill",)]


def test_a_receiver_that_is_late_or_has_lost_its_store_gets_all_with_no_new_record(
    simulated_ship, tmp_path, broker
):
    watcher = broker.client("keelwatch/+/records")
    rig = simulated_ship(SHIP_FILE, changes={"uplink": {"url": broker.url, "status_s": 3600}}, start=False)
    write(rig.ship, notes(3000))
    rig.start_daemon()
    wait_for(lambda: rig.records("position"))
    wait_for(lambda: watcher.records() == rig.records())
    records = rig.records()
    for store in ("sqlite:late.db", "sqlite:after-a-loss.db"):
        fleet = fleet_of(rig, tmp_path / "fleet.toml", store, broker.url)
        with Shore(fleet):
            wait_for(lambda fleet=fleet: count_ashore(fleet) == len(records))
        assert stored(fleet) == records == rig.records()
