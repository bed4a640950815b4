"""The real engine on the simulated ship, in virtual time."""

import tracemalloc

import pytest

from keelwatch.config.examples import KINDS, write_example
from keelwatch.config.load import load_ship
from keelwatch.simulators.local import write_local_copy
from keelwatch.simulators.replay import Replay
from keelwatch.simulators.scenario import load_scenario
from keelwatch.tests.support import ROOT, SHIP_FILE


def at_sea(ship, values=None):
    replay = Replay(ship)
    replay.quiet()
    replay.set(values)
    return replay


def raised(replay):
    return {record["subject"] for record in replay.records if record["kind"] == "alert"}


@pytest.fixture
def play(scenario, trader):
    return lambda *rows: Replay(trader).play(load_scenario(scenario("0,quiet ship,", *rows), trader))


@pytest.mark.parametrize("kind", KINDS)
def test_a_quiet_ship_raises_nothing(tmp_path, kind):
    replay = at_sea(load_ship(write_example(kind, tmp_path)))
    replay.run_for(1000)
    assert not raised(replay)
    assert None not in replay.engine.status().signals.values()


@pytest.mark.parametrize(
    "limits", [[{"above": -5}], [{"below": 20}, {"above": 21}], [{"below": -3}], [{"above": 0}]]
)
def test_a_quiet_ship_keeps_within_any_limits(tmp_path, limits):
    alarms = {f"limit{n}": {"label": "Limit", "signal": "door_pressure", **x} for n, x in enumerate(limits)}
    replay = at_sea(write_local_copy(SHIP_FILE, tmp_path, {"alarms": {"hydraulics": None, **alarms}}))
    replay.run_for(10)
    assert not raised(replay)


def test_the_scenario_in_the_docs_holds(tmp_path, bulker):
    manual = (ROOT / "docs/simulators.md").read_text()
    (tmp_path / "flood.csv").write_text(manual.split("```csv\n")[1].split("```")[0])
    assert not Replay(bulker).play(load_scenario(tmp_path / "flood.csv", bulker))


def test_rows_of_one_moment_take_effect_together(play):
    assert not play(
        "5,expect command,accepted",
        "5,command,voyage port",
        "5,nav.speed_kn,0",
        "5,main_supply,off",
        "5,main_supply,on",
        "5,expect supply.limit,normal",
    )


def test_a_failed_expect_names_its_line_and_the_run_goes_on(play):
    first, second = play("5,expect horn,on", "9,expect command,refused")
    assert first.endswith("scenario.csv: line 3: at 5 s, horn should be on, but is off.")
    assert second.endswith("line 4: at 9 s, command should be refused, but is not given.")


def test_a_feed_that_stops_was_last_heard_at_that_moment(play):
    assert not play("7.7,nav.position,fault", "12.6,expect nav.fault,normal", "12.8,expect nav.fault,active")


def test_downtime_in_a_row_counts_towards_no_delay(play):
    rows = "0,tunnel_closed,off", "100,restart,kill 50", "169,expect tunnel.open_at_sea,normal"
    assert not play(*rows, "171,expect tunnel.open_at_sea,active")


def test_a_signal_with_no_value_has_not_arrived(trader):
    replay = Replay(trader)
    replay.set(hold1_level=0)
    replay.run_for(10)
    assert (replay.state("hold1.fault"), replay.state("hold3.fault")) == ("normal", "active")


@pytest.mark.parametrize(
    ("fault", "alerts"),
    [
        ({"hull_bus.silent": "unit 2"}, {"hold2.fault", "store.fault"}),
        ({"hull_bus.exception": "unit 2"}, {"hold2.fault", "store.fault"}),
        ({"hull_bus.split": True, "gps.noise": True}, set()),
        ({"hold1_level.broken_loop": True}, {"hold1.fault"}),
        ({"hold1_level": "nan"}, {"hold1.fault"}),
        ({"odme_oil": 15, "odme_oil.swapped": True, "odme_overboard": True}, {"slop.fault"}),
        ({"gps.down": True}, {"gps.down", "nav.fault"}),
        ({"gps.void": True}, {"nav.fault"}),
        ({"nav.position": "fault"}, {"nav.fault"}),
        ({"heartbeat.stuck": True, "horn.stuck": True, "horn.forced": True}, {"horn.fault"}),
        ({"logbook.full": True}, {"logbook.fault"}),
        ({"clock.step_s": -3600}, {"clock.fault"}),
    ],
)
def test_each_fault_raises_what_it_should(trader, fault, alerts):
    replay = at_sea(trader, fault)
    replay.run_for(15)
    assert raised(replay) - {"heartbeat.fault"} == alerts


def test_a_coil_behind_a_dead_link_stays_on_until_the_link_is_back(trader):
    replay = at_sea(trader, {"ows.pump_m3_per_h": 2})
    replay.run_for(20)
    replay.set({"engine_io.down": True})
    replay.run_for(20)
    assert (replay.state("engine_io.down"), replay.state("ows_permit")) == ("active", "off")
    assert replay.vessel.models["ows"].valve_is_open
    replay.set({"engine_io.down": False})
    assert not replay.vessel.coils["ows_permit"]


@pytest.mark.parametrize("kill", [False, True])
def test_a_restart_keeps_alerts_and_says_how_the_last_run_ended(trader, kill):
    replay = at_sea(trader, {"hold1_level": 0.6})
    replay.run_for(20)
    replay.restart(kill=kill, down_s=100)
    start = [record for record in replay.records if record["subject"] == "start"][-1]
    assert (start["time"], start["data"]["last_stop_clean"]) == ("2026-01-01T00:02:00.000Z", not kill)
    assert replay.state("hold1.pre_alarm") == "active"
    assert [record["seq"] for record in replay.records] == list(range(1, len(replay.records) + 1))


def test_the_loop_closes_from_dirty_effluent_to_a_shut_valve(trader):
    replay = at_sea(trader, {"ows.pump_m3_per_h": 3.6})
    replay.run_until(100)
    replay.set({"ows.effluent_ppm": 25})
    replay.run_until(200)
    start, end = (record for record in replay.records if record["kind"] == "discharge")
    assert (start["time"][14:19], end["time"][14:19], end["data"]["stop_s"]) == ("00:13", "01:53", 3)
    assert end["data"]["volume_m3"] == pytest.approx(replay.vessel.models["ows"].overboard_m3)


HEAVY_ROLLING = {"bilge_tank.volume_m3": 12, "bilge_tank.slosh_m": 0.4, "sludge_tank.slosh_m": 0.4}


def test_a_bypass_pipe_raises_unaccounted(bulker):
    replay = at_sea(bulker, HEAVY_ROLLING)
    replay.run_for(1800)
    replay.set({"bilge_tank.bypass_m3_per_h": 1})
    replay.run_for(3000)
    assert not raised(replay)
    replay.run_for(2400)
    assert raised(replay) == {"bilge_tank.unaccounted"}


def test_a_day_of_heavy_rolling_with_a_metered_discharge_raises_nothing(bulker):
    replay = at_sea(bulker, HEAVY_ROLLING)
    replay.run_until(6 * 3600)
    replay.set({"ows.pump_m3_per_h": 3})
    replay.run_for(3600)
    replay.set({"ows.pump_m3_per_h": 0, "nav.roll_period_s": 23})
    replay.run_until(86400)
    assert replay.vessel.models["bilge_tank"].volume_m3 == pytest.approx(9, abs=0.1)
    assert raised(replay) == {"ows.frozen"}  # a caution, as the simulated oil reading never moves


def test_memory_stays_flat(trader):
    replay = Replay(trader, on_record=lambda record: None)
    replay.quiet()
    replay.set({"ows.pump_m3_per_h": 2, "hold1.water_m": 0.1, "hold1.slosh_m": 0.1})
    tracemalloc.start()
    try:
        replay.run_for(500)
        before, _ = tracemalloc.get_traced_memory()
        replay.run_for(4000)
        after, _ = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert after - before < 20_000


def test_a_misspelt_name_is_an_error(trader):
    with pytest.raises(ValueError, match="Did you mean hold1_level"):
        Replay(trader).set(hold1_levle=1)
    with pytest.raises(ValueError, match="no alert or output"):
        Replay(trader).state("hold1.flood")
