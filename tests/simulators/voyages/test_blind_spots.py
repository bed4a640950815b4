"""Each excuse is in the manual, is given for its own failure alone, and ends with a further sensor."""

import re

import pytest
from msgspec.structs import replace

from keelwatch.alarms.systems.outlets.readiness import Readiness
from keelwatch.alarms.systems.tanks import TankWatch
from keelwatch.config.examples import write_example
from keelwatch.config.load import load_ship
from keelwatch.simulators.local import write_local_copy
from keelwatch.simulators.systems import SYSTEMS
from keelwatch.simulators.voyages.truth import Failure
from keelwatch.tests.simulators.ships import ROOT, TRADER
from keelwatch.tests.simulators.voyages.scripts import sailed, stuck

FLOAT = {"link": "hull_bus", "unit": 2, "discrete_input": 9}
GAUGE = {"link": "hull_bus", "unit": 1, "input_register": 30, "type": "int16", "scale": 0.001}
TWO_FLOATS = {
    "signals": {"low": FLOAT, "high": FLOAT | {"discrete_input": 10}},
    "spaces": {"hold1": {"pre_switch": "low", "main_switch": "high"}},
}
SECOND_RECEIVER = {
    "links": {"gps2": {"protocol": "nmea-tcp", "address": "127.0.0.1:10111"}},
    "navigation": {"sources": ["gps", "gps2"]},
}
FLOOD = {"hold1.water_m": 2.7, "hold1.slosh_m": 1}
WET_STORE = {"store.water_m": 0.5}
BILGES = {"ows.pump_m3_per_h": 3, "ows.effluent_ppm": 5}
OILY_BILGES = BILGES | {"ows.effluent_ppm": 25}
ANTARCTIC = BILGES | {"nav.position": "-62 20"}
SLOPS = {"slop.pump_m3_per_h": 1200, "slop.effluent_ppm": 600}
DISOBEYED = {"workshop_closed": False, "close_all": True, "workshop.move": "jam"}
NO_SWITCH = {"separators": {"ows": {"overboard": None}}}


def gauged(space):
    return {"signals": {"gauge": GAUGE}, "spaces": {space: {"level": "gauge"}}}


CASES = {
    "level gauge": (stuck("hold1_level", 0.0), FLOOD, {}, 70),
    "float switch": (stuck("store_wet", False), WET_STORE, {}, 70),
    "oil meter": (stuck("ows_oil", 3.0), OILY_BILGES, {}, 60),
    "flow meter": (stuck("odme_flow", 100.0), SLOPS, {}, 100),
    "overboard valve": (stuck("ows.valve", "open"), OILY_BILGES, NO_SWITCH, 60),
    "position receiver": (stuck("gps", 150.0), ANTARCTIC, {}, 70),
    "door switch": (stuck("tunnel_closed", True), {"tunnel.move": "open", "tunnel.travel_s": 999}, {}, 200),
    "order to close": (stuck("close_all", False), DISOBEYED, {}, 130),
    "limit sensor": (stuck("main_supply", True), {"main_supply": False}, {}, 70),
}  # fmt: skip


def test_the_manual_has_a_row_for_each_excuse_and_for_no_other():
    rows = re.findall(r"^\| `([^`]+)` \|", (ROOT / "docs/blind-spots.md").read_text(), re.MULTILINE)
    assert sorted(rows) == sorted({name for system in SYSTEMS.values() for name in system.blind_spots})


@pytest.mark.parametrize("name", CASES)
def test_what_no_sensor_shows_is_excused_and_counted(name, tmp_path):
    failure, values, changes, duration_s = CASES[name]
    outcome = sailed(write_local_copy(TRADER, tmp_path, changes), failure, values, duration_s)
    assert (outcome.breach, outcome.excused) == (None, {name: 1})


@pytest.mark.parametrize(("pump_m3_per_h", "excused"), [(10, {"tank gauge": 1}), (0, {})])
def test_a_valve_switch_excuses_only_the_loss_that_it_covers(pump_m3_per_h, excused, bulker, monkeypatch):
    """The pump sends all back to the tank, and the engine is made blind to any loss."""
    monkeypatch.setattr(TankWatch, "_fall_m3", lambda self: 0.0)
    values = {"bilge_tank.volume_m3": 3.5, "bilge_tank.bypass_m3_per_h": 20}
    values |= {"ows.valve": "shut", "ows.pump_m3_per_h": pump_m3_per_h}
    outcome = sailed(bulker, stuck("ows_overboard", True), values, 1500)
    assert (outcome.breach is None, outcome.excused) == (bool(excused), excused)


def test_a_stuck_tank_gauge_hides_a_bypass_that_a_sound_one_shows(bulker):
    bypass = {"bilge_tank.bypass_m3_per_h": 60}
    assert sailed(bulker, stuck("bilge_tank_level", 1.0), bypass, 1100).excused == {"tank gauge": 1}
    assert "unaccounted" in sailed(bulker, stuck("hold1_level", 0.0), bypass, 300).seen


@pytest.mark.parametrize(
    ("failure", "values", "changes", "alert"),
    [
        (stuck("hold1_level", 0.0), FLOOD, TWO_FLOATS, "main_alarm"),
        (stuck("gauge", -0.45), FLOOD, gauged("hold1"), "fault"),
        (stuck("store_wet", False), WET_STORE, gauged("store"), "main_alarm"),
        (stuck("ows.valve", "open"), OILY_BILGES, {}, "stop_failed"),
        (stuck("gps", 150.0), ANTARCTIC, SECOND_RECEIVER, "disagree"),
        (stuck("side_closed", True), {"side.move": "open"}, {}, "open_at_sea"),
        (stuck("hold3_level", 0.0), FLOOD, {}, "main_alarm"),
    ],
    ids=["floats", "below the floor", "gauge", "valve switch", "receiver", "lock", "another's sensor"],
)  # fmt: skip
def test_what_another_sensor_shows_is_told_and_not_excused(failure, values, changes, alert, tmp_path):
    outcome = sailed(write_local_copy(TRADER, tmp_path, changes), failure, values, 220)
    assert (outcome.breach, outcome.excused) == (None, {})
    assert alert in outcome.seen


@pytest.mark.parametrize(("shown_m3_per_h", "alert"), [(100.0, "flow_low"), (0.0, "no_flow")])
def test_a_flow_meter_is_found_out_by_its_tank_or_by_its_open_valve(shown_m3_per_h, alert, tmp_path):
    tanker = write_local_copy(write_example("tanker", tmp_path / "example"), tmp_path / "copy")
    outcome = sailed(tanker, stuck("odme_flow", shown_m3_per_h), SLOPS | {"slop_tank.slosh_m": 0.1}, 650)
    assert outcome.breach is None
    assert alert in outcome.seen


def test_a_permit_that_is_stuck_on_sounds_even_with_no_valve_switch(tmp_path):
    failure = Failure(("ows_permit",), "stuck", {"ows_permit.forced": True, "ows_permit.stuck": True})
    outcome = sailed(write_local_copy(TRADER, tmp_path, NO_SWITCH), failure, OILY_BILGES, 60)
    assert (outcome.breach, outcome.excused) == (None, {"overboard valve": 1})
    assert "fault" in outcome.seen


def test_a_valve_with_no_permit_that_is_opened_unseen_is_excused_only_while_its_fault_sounds(tmp_path):
    ferry = load_ship(write_example("ferry", tmp_path))
    ferry = replace(ferry, tables={name: each for name, each in ferry.tables.items() if name != "stability"})
    unseen = {"plant_overboard": "fault", "plant_running": "fault", "plant.pump_m3_per_h": 5}
    outcome = sailed(ferry, None, unseen, 200)
    assert (outcome.breach, outcome.excused) == (None, {"overboard valve": 1})
    with pytest.MonkeyPatch.context() as spoilt:
        spoilt.setattr(Readiness, "judge", lambda *_: [])
        assert "with no record" in sailed(ferry, None, unseen, 200).breach


def test_another_horn_sounds_for_one_that_is_stuck(trader):
    failure = Failure(("emergency_horn",), "stuck", {"emergency_horn.stuck": True})
    assert sailed(trader, failure, WET_STORE, 60).breach is None
    assert (
        sailed(trader, Failure(("horn",), "stuck", {"horn.stuck": True}), {"main_supply": False}, 60).breach
        is None
    )
