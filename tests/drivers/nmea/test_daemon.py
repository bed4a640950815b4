"""Receivers' faults, from a real socket and pty to the running daemon's alerts."""

import pytest

from keelwatch.simulators.rig import Rig
from keelwatch.tests.support import SHIP_FILE

TWO_RECEIVERS = {
    "links": {"spare": {"protocol": "nmea-serial", "device": "spare.pty"}},
    "navigation": {"sources": ["gps", "spare"]},
}


@pytest.fixture
def rig(tmp_path):
    with Rig(SHIP_FILE, tmp_path, TWO_RECEIVERS) as rig:
        rig.quiet()
        yield rig


def test_an_old_receiver_on_a_noisy_line_gives_position_speed_and_a_true_date(rig):
    rig.set({f"gps.{habit}": True for habit in ("no_rmc", "tag_block", "noise", "week_rollover")})
    rig.set({"spare.down": True})
    rig.start_daemon()
    rig.wait_for(lambda: rig.status()["position"] and rig.status()["speed_kn"])
    rig.set({"gps.no_rmc": False, "gps.time_error_s": 3600})
    rig.expect("clock.fault", "active")
    rig.set({"gps.time_error_s": 0})
    rig.expect("clock.fault", "normal")


def test_two_receivers_disagree_then_one_freezes_then_the_other_is_void(rig):
    rig.set({"spare.offset_nm": 5})
    rig.start_daemon()
    rig.expect("nav.disagree", "active")
    first = rig.status()["position"]
    rig.set({"gps.frozen": True})
    rig.wait_for(lambda: abs((rig.status()["position"] or first)["lat"] - first["lat"]) > 4 / 60)
    rig.set({"spare.void": True})
    rig.expect("nav.fault", "active")
    assert rig.status()["position"] is None
    links = rig.status()["links"]
    assert links["gps"]["frozen"] > 0 < links["spare"]["void"]
