from functools import cache
from pathlib import Path

import pytest

from keelwatch.alarms.wording import describe
from keelwatch.config.errors import BadInput
from keelwatch.config.load import load_ship
from keelwatch.simulators.physics.model import SEAS
from keelwatch.tests.alarms.ships import Trip
from keelwatch.tests.simulators.voyages.scripts import sailed, stuck

FILE = Path(__file__).with_name("pumps.toml")
OPENED = {"valve_closed": False, "valve_open": True}


@cache
def ship():
    return load_ship(FILE)


def running(values=None, **changes):
    trip = Trip(ship(), **changes)
    trip.hold(130, values)
    trip.set(pump_running=True)
    return trip


def started(trip, times):
    for _ in range(times):
        trip.hold(20, pump_running=True)
        trip.hold(40, pump_running=False)


@pytest.mark.parametrize(("kind", "history"), [("bilge", [(730, "active")]), ("dewatering", [])])
def test_only_a_bilge_pump_runs_too_long_and_a_restart_does_not_put_that_off(kind, history):
    trip = running(bilge_pump={"kind": kind})
    trip.run_for(300)
    trip.restart()
    trip.run_for(310)
    assert trip.history("bilge_pump.long_run") == history
    trip.hold(1, pump_running=False)
    assert [describe("pump", data) for data in trip.data("pump")] == ["started", "stopped after 10 min"]


def test_the_seventh_start_in_an_hour_sounds_over_a_kill_and_goes_with_the_first():
    trip = Trip(ship())
    started(trip, 6)
    trip.restart(kill=True)
    trip.run_for(600)
    assert trip.state("bilge_pump.frequent") == "normal"
    started(trip, 1)
    trip.do("ack bilge_pump.frequent")
    trip.run_until(3595)
    assert trip.state("bilge_pump.frequent") == "acknowledged"
    trip.run_until(3665)
    assert trip.state("bilge_pump.frequent") == "normal"


def test_a_lost_reading_is_no_new_start():
    trip = running()
    for _ in range(10):
        trip.hold(5, pump_running=True)
        trip.hold(1, pump_running="fault")
    assert (trip.data("pump"), trip.data("alert")) == ([{"event": "start"}], [])


@pytest.mark.parametrize(("m_per_min", "by_s"), [(0.5, 120), (0.035, 120), (0.01, 330)])
def test_a_pump_is_losing_once_it_has_had_two_minutes_and_the_water_has_risen(m_per_min, by_s):
    trip = running()
    trip.hold(400, {"engine_room.inflow_m_per_min": m_per_min})
    [(time_s, _)] = trip.history("bilge_pump.losing")
    assert 120 <= time_s - 130 <= by_s


def test_losing_ends_when_the_pump_gains_and_comes_back_from_the_new_low():
    trip = running({"engine_room.water_m": 2})
    for m_per_min, state in ((0.1, "active"), (-0.3, "rectified"), (0.1, "active")):
        trip.hold(150, {"engine_room.inflow_m_per_min": m_per_min})
        assert trip.state("bilge_pump.losing") == state


def test_a_restart_forgets_neither_the_level_at_the_start_nor_the_alarm():
    trip = running()
    trip.hold(200, {"engine_room.inflow_m_per_min": 0.01})
    trip.restart(kill=True)
    trip.run_for(140)
    trip.restart(kill=True)
    trip.run_for(100)
    assert [state for _, state in trip.history("bilge_pump.losing")] == ["active"]


@pytest.mark.parametrize("sea", SEAS)
@pytest.mark.parametrize("period_s", [7, 30])
def test_a_sea_that_gets_up_is_no_rise_and_hides_none(sea, period_s):
    trip = running({"engine_room.water_m": 2, "nav.sea": sea, "nav.roll_period_s": period_s})
    trip.run_for(150)
    trip.hold(500, {"engine_room.slosh_m": 1})
    assert trip.history("bilge_pump.losing") == []
    trip.hold(180, {"engine_room.inflow_m_per_min": 0.1})
    assert trip.state("bilge_pump.losing") == "active"


@pytest.mark.parametrize("values", [{"pump_ready": False}, {"pump_running": "fault"}])
def test_a_trip_or_a_lost_signal_is_a_fault(values):
    trip = Trip(ship())
    trip.hold(3, values)
    assert trip.state("bilge_pump.fault") == "active"


@pytest.mark.parametrize(
    "ending", [{"pump_running": False}, {"pump_running": "fault"}, {"pump_ready": False}]
)
def test_a_valve_may_be_open_in_a_flood_only_while_its_pump_is_known_to_draw(ending):
    trip = running()
    trip.hold(20, OPENED, well_level=1)
    trip.restart(kill=True)
    trip.run_for(5)
    assert trip.history("peak_valve.open_in_flooding") == []
    assert trip.state("peak_valve.open_at_sea") == "active"
    trip.hold(1, ending)
    assert trip.state("peak_valve.open_in_flooding") == "active"


def test_a_valve_that_may_be_open_is_watched_only_for_its_travel():
    trip = Trip(ship(), peak_valve={"at_sea": "any"})
    trip.hold(20, OPENED, well_level=1)
    trip.hold(91, valve_open=False)
    trip.hold(3, valve_open=True, valve_closed=True)
    raised = {alert for alert in trip.engine.alerts() if alert.startswith("peak_valve")}
    assert raised == {"peak_valve.stuck", "peak_valve.fault"}
    assert [data["state"] for data in trip.data("valve")][-3:] == ["open", "between", "unknown"]


@pytest.mark.parametrize(("move", "water_m"), [("open", 0.5), ("close", 1)])
def test_a_simulated_pump_lowers_the_water_through_an_open_valve(move, water_m):
    trip = Trip(ship())
    trip.hold(30, {"peak_valve.move": move, "engine_room.water_m": 1, "engine_room.floor_m2": 20})
    trip.hold(600, {"bilge_pump.run": True})
    assert trip.vessel.values["well_level"] == pytest.approx(water_m, abs=0.002)


@pytest.mark.parametrize(
    ("failure", "values", "excuse"),
    [
        (stuck("pump_running", False), {"bilge_pump.run": True}, "pump switch"),
        (
            stuck("valve_closed", True),
            {"peak_valve.move": "open", "peak_valve.travel_s": 999},
            "valve switch",
        ),
    ],
)
def test_a_stuck_switch_is_a_blind_spot(failure, values, excuse):
    outcome = sailed(ship(), failure, values, 700)
    assert (outcome.breach, outcome.excused) == (None, {excuse: 1})


def loaded(folder, keys, particulars=""):
    text = FILE.read_text().replace("rated_m3_per_h = 60", keys).replace("[ship]", f"[ship]\n{particulars}")
    (folder / "ship.toml").write_text(text)
    return load_ship(folder / "ship.toml")


HULL = "length_m = 100\nbreadth_m = 16\ndepth_m = 9"  # a main of 109 mm, and so 67.2 m3/h


@pytest.mark.parametrize(
    ("keys", "particulars", "doubted"),
    [
        ("rated_m3_per_h = 64\nair_pipe_m2 = 0.2", "", []),
        ("rated_m3_per_h = 63\nair_pipe_m2 = 0.2", "", ["rated_m3_per_h"]),
        ("rated_m3_per_h = 57\nmain_bore_mm = 100", "", []),
        ("rated_m3_per_h = 56\nmain_bore_mm = 100", "", ["rated_m3_per_h"]),
        ("rated_m3_per_h = 68\nmain_bore_mm = 125", HULL, []),
        ("rated_m3_per_h = 67\nmain_bore_mm = 100", HULL, ["rated_m3_per_h", "main_bore_mm"]),
    ],
)
def test_check_holds_a_pump_against_the_rules(tmp_path, keys, particulars, doubted):
    assert [doubt.key for doubt in loaded(tmp_path, keys, particulars).doubts] == doubted


def test_a_bore_needs_a_capacity(tmp_path):
    with pytest.raises(BadInput, match="rated_m3_per_h: is missing"):
        loaded(tmp_path, "main_bore_mm = 100")
