"""What the example ships' sensors read of a flood, and how the trials judge the forecast."""

import subprocess
import sys

import pytest
from msgspec import structs

from keelwatch.alarms.readings import Bad
from keelwatch.config.errors import BadInput
from keelwatch.config.load import load_ship
from keelwatch.simulators.names import Names
from keelwatch.simulators.physics.vessel import Vessel
from keelwatch.simulators.quiet import quiet_values
from keelwatch.simulators.systems.stability.disaster import Disaster
from keelwatch.simulators.systems.stability.flood import Flood
from keelwatch.simulators.systems.stability.holes import Hole
from keelwatch.simulators.systems.stability.tally import tally
from keelwatch.simulators.systems.stability.trial import Trial
from keelwatch.stability.onboard.forecast import Forecaster
from keelwatch.tests.simulators.ships import ROOT, SHIPS

HOLED = {"hold2.hole_m2": 2}


def after(ship, *spells):
    """Each spell is some values, and the seconds for which she then floods."""
    vessel, names = Vessel(ship), Names(ship)
    for values, duration_s in ((quiet_values(ship), 0), *spells):
        for name, value in values.items():
            vessel.set(name, names.checked(name, value))
        vessel.advance(vessel.time_s)
        for _ in range(0, duration_s, 5):
            vessel.advance(vessel.time_s + 5)
    return vessel.values


def test_the_draught_gauges_show_her_loading_and_then_her_flood(bulker):
    assert after(bulker, ({"stability.loading": "ballast.toml"}, 5))["draught_fore"] == pytest.approx(
        4, abs=0.1
    )
    quiet, ended = after(bulker), after(bulker, (HOLED, 1500))
    assert (quiet["draught_aft"], quiet["draught_fore"]) == pytest.approx((14.04, 13.46), abs=0.03)
    assert (ended["draught_aft"], ended["draught_fore"]) == pytest.approx((12.73, 17.88), abs=0.03)
    at_the_gauge_m = 12.73 + (17.88 - 12.73) * 156 / 217 - 1.7
    assert (ended["hold2_level"], ended["hold1_level"]) == pytest.approx((at_the_gauge_m, 0), abs=0.03)


def test_water_that_is_put_in_a_hold_goes_on_rising_whether_it_or_the_hole_is_named_first(bulker):
    wet = {"hold2.water_m": 0.7}
    levels_m = [after(bulker, (values, 30))["hold2_level"] for values in (wet | HOLED, HOLED | wet)]
    assert levels_m[0] == pytest.approx(levels_m[1]) and levels_m[0] > 1


def test_a_flood_with_a_tank_pressed_full_comes_to_an_end(monkeypatch):
    turns, end_turn = iter(range(2000)), Flood._end_turn
    monkeypatch.setattr(Flood, "_end_turn", lambda flood: (next(turns), end_turn(flood)))
    found = Trial(load_ship(ROOT / "config/examples/ferry/ship.toml"), 150).run()
    assert (found.holes, found.verdict) == (["engine_bottom_port", "engine_room"], "lost")
    assert "stern_ramp" in found.loss


def test_a_slow_flood_that_fills_joined_rooms_has_a_forecast():
    found = Trial(load_ship(ROOT / "config/examples/ferry/ship.toml"), 281).run()
    assert (found.holes, found.verdict, found.wrong) == (["lower_hold", "car_deck"], "marginal", None)


def test_a_hole_is_not_forgotten_when_its_level_stalls_beside_one_that_rises(bulker):
    found = Trial(bulker, 259).run()
    assert (found.holes, found.verdict, found.wrong) == (["hold6", "hold7"], "lost", None)


def test_water_passes_the_door_as_it_truly_stands_whatever_its_switch_says(bulker):
    lying = {**HOLED, "tunnel.move": "open", "tunnel_closed.stuck_at": True}
    opened = after(bulker, (lying, 120), ({"tunnel.move": "close"}, 30))
    later = after(bulker, (lying, 120), ({"tunnel.move": "close"}, 90))
    assert opened["hold1_level"] > 0.3
    # It stops rising. As she trims by the head, it runs away from the gauge at its aft end.
    assert opened["hold1_level"] - 0.05 < later["hold1_level"] < opened["hold1_level"]


def test_a_running_pump_takes_its_rating_out_once(bulker):
    wet = {"hold2.water_m": 1, "hold2.hole_m2": 0}
    fall_m = 1 - after(bulker, ({**wet, "bilge_pump.run": True}, 1800))["hold2_level"]
    assert fall_m == pytest.approx(250 / 2 / (25 * 24.3 * 0.9), abs=0.03)


def test_a_gauge_tops_out_or_drowns_for_good(bulker):
    assert after(bulker, ({**HOLED, "hold2_level.tops_out_at": 1}, 60))["hold2_level"] == 1
    dried = {"hold2.hole_m2": 0, "hold2.water_m": 0}
    assert isinstance(
        after(bulker, ({**HOLED, "hold2_level.drowns_at": 1}, 60), (dried, 5))["hold2_level"], Bad
    )


def test_the_roll_swings_the_inclinometer(bulker):
    rolling = {"stability.roll_deg": 10, "nav.sea": "regular", "nav.roll_period_s": 20}
    assert [after(bulker, (rolling, time_s))["heel"] for time_s in (5, 15)] == [10, -10]


def test_a_loading_that_cannot_be_read_is_refused_with_the_scenario(bulker):
    with pytest.raises(ValueError, match=r"nowhere\.toml"):
        Names(bulker).read("stability.loading", "nowhere.toml")


def test_with_no_hole_and_no_sensor_of_its_own_the_model_is_never_read():
    script = f"""
import pathlib, sys
from keelwatch.config.load import load_ship
from keelwatch.simulators.physics.vessel import Vessel
from keelwatch.simulators.quiet import quiet_values
ship = load_ship(pathlib.Path({str(SHIPS["tanker"])!r}))
quiet_values(ship), Vessel(ship).advance(60)
sys.exit("keelwatch.stability.flotation" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], timeout=600).returncode == 0


def tried(ship, monkeypatch, **holes):
    monkeypatch.setattr(Disaster, "_holes", lambda _: holes)
    monkeypatch.setattr(Disaster, "_chance", lambda *_: False)
    trial = Trial(ship, 0)
    return trial, trial.run()


def test_a_forecast_is_measured_against_the_truth(bulker, monkeypatch):
    _, found = tried(bulker, monkeypatch, hold2=Hole(1))
    assert (found.loss, found.verdict, found.wrong, found.within_spread) == (None, "survives", None, True)
    assert found.draught_error_m < 0.05
    assert abs(found.time_error) < 0.15
    assert "lost in 0 of 1 floods" in next(tally([found]))


def test_a_forecast_that_calls_a_lost_ship_safe_fails(bulker, monkeypatch):
    honest = Forecaster._outlook
    monkeypatch.setattr(
        Forecaster, "_outlook", lambda *given: structs.replace(honest(*given), verdict="survives")
    )
    trial, found = tried(bulker, monkeypatch, hold1=Hole(3), hold2=Hole(3))
    assert 'the verdict was "survives"' in found.wrong
    assert (trial.rows[-1].kind, trial.rows[-1].name) == ("expect", "stability.danger")
    assert "wrongly called safe in 1" in next(tally([found]))


def test_a_hole_that_is_still_above_the_sea_is_excused_and_counted(bulker, monkeypatch):
    _, found = tried(bulker, monkeypatch, hold2=Hole(1), hold1=Hole(3, 14))
    assert found.loss
    assert (found.verdict, found.wrong, found.excused) == ("survives", None, True)


def test_a_ship_with_no_stability_table_has_no_trial(trader):
    with pytest.raises(BadInput, match="no forecast to judge"):
        Trial(trader, 0)
