import pytest

from keelwatch.tests.alarms.ships import Trip


@pytest.mark.parametrize(
    ("keys", "alert", "level_m"),
    [
        ({"kind": "hold"}, "pre_alarm", 0.5),
        ({"kind": "general-hold"}, "pre_alarm", 0.3),
        ({"depth_m": 11.0}, "main_alarm", 1.65),
        ({"depth_m": 13.4}, "main_alarm", 2.0),
        ({"kind": "dry-space"}, "main_alarm", 0.1),
        ({"kind": "ballast-tank", "ten_percent_level_m": 2.6}, "main_alarm", 2.6),
    ],
)
def test_alarms_at_the_level_and_not_a_millimetre_below(keys, alert, level_m):
    trip = Trip(hold1=keys)
    trip.hold(20, hold1_level=level_m - 0.001)
    trip.hold(20, hold1_level=level_m)
    assert trip.history(f"hold1.{alert}") == [(30, "active")]
    assert "No. 1 hold" in trip.text(f"hold1.{alert}")


def test_a_good_switch_raises_its_alert_beside_a_bad_one():
    trip = Trip()
    trip.hold(10, hold2_low="fault", hold2_high=True)
    assert [trip.state(f"hold2.{each}") for each in ("pre_alarm", "main_alarm")] == ["normal", "active"]
    assert "hold2_low" in trip.data("alert", "hold2.fault")[0]["diagnosis"]


def test_an_override_waits_for_the_acknowledgement_and_says_what_it_hides():
    trip = Trip()
    trip.hold(10, hold3_level=0.7)
    trip.do("silence")
    assert "acknowledge" in trip.refusal("override hold3 on")
    trip.do("ack hold3.pre_alarm", "override hold3 on")
    assert trip.state("hold3.pre_alarm") == "normal"
    assert "already at an alarm level" in trip.text("hold3.overridden")
    assert trip.data("command", "override")[-1]["level_m"] == 0.7


def test_an_override_leaves_the_fault_and_the_other_spaces_working():
    trip = Trip()
    trip.do("override hold3 on")
    trip.hold(10, hold3_level="fault", forepeak_level=2)
    assert trip.state("hold3.fault") == trip.state("forepeak.main_alarm") == "active"


def test_ending_an_override_over_standing_water_alarms_at_once():
    trip = Trip()
    trip.do("override forepeak on")
    trip.hold(60, forepeak_level=5)
    trip.do("override forepeak off")
    assert trip.history("forepeak.main_alarm") == [(60, "active")]


def test_an_override_that_is_never_used_ends_after_its_hours_whatever_happens_between():
    trip = Trip(hold3={"override_h": 1.0})
    trip.do("override hold3 on")
    trip.run_for(1000)
    trip.do("override hold3 on")
    trip.restart(kill=True, down_s=500)
    trip.run_for(3000)
    assert trip.history("hold3.overridden") == [(0, "active"), (4100, "normal")]


def test_a_filled_override_has_no_time_limit_and_is_still_filled_after_a_restart():
    trip = Trip(hold3={"override_h": 0.1})
    trip.do("override hold3 on")
    trip.hold(1000, hold3_level=8)
    trip.set(hold3_level=0)
    trip.restart()
    trip.run_for(20)
    assert trip.history("hold3.overridden") == [(0, "active"), (1010, "normal")]


def test_a_filled_override_is_recalled_after_each_of_its_spans_until_it_is_given_again():
    trip = Trip(hold3={"override_h": 0.05})
    trip.command("override hold3 on", "mate")
    trip.run_for(30)
    status = trip.engine.status_of("hold3")
    assert (status.override_by, status.override_ends_in_s) == ("mate", 150)
    trip.hold(170, hold3_level=6)
    trip.do("ack hold3.override_old")
    trip.restart(kill=True)
    trip.run_for(200)
    trip.do("ack hold3.override_old", "override hold3 on")
    trip.run_for(190)
    raised_s = [time_s for time_s, state in trip.history("hold3.override_old") if state == "active"]
    assert raised_s == [180, 360, 580]
    assert trip.engine.status_of("hold3").override_ends_in_s is None


def test_a_bad_reading_is_a_fault_after_two_seconds():
    trip = Trip()
    trip.hold(1.9, hold1_level="fault")
    trip.hold(1.1, hold1_level=0)
    trip.hold(5, hold1_level="fault")
    assert trip.history("hold1.fault") == [(5, "active")]
