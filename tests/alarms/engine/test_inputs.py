from math import inf, nan

import pytest

from keelwatch.alarms.fitting import engine_for
from keelwatch.alarms.readings import Bad
from keelwatch.alarms.records import Now
from keelwatch.tests.alarms.ships import Trip, usual_ship


def started():
    engine = engine_for(usual_ship(), {})
    engine.start(Now(0, 0))
    return engine


@pytest.mark.parametrize("value", [nan, inf, -inf, 1e300, 2.3e-41, -2.3e-41, -1.01, Bad("broken loop")])
def test_an_oil_content_that_cannot_be_true_is_bad(value):
    engine = started()
    engine.step(Now(0, 0), {"odme_oil": value})
    assert engine.status().signals["odme_oil"] is None


@pytest.mark.parametrize(("signal", "read"), [("odme_oil", 0), ("odme_flow", 0), ("door_pressure", -1)])
def test_only_oil_and_flow_read_a_small_negative_as_zero(signal, read):
    engine = started()
    engine.step(Now(0, 0), {signal: -1.0})
    assert engine.value_of(signal) == read


def test_a_ship_that_never_speaks_raises_nothing_for_stale_s_and_then_everything():
    engine, raised_s, now_s = started(), {}, 0.0
    while now_s < 10:
        step = engine.step(Now(now_s, now_s))
        raised_s |= {record.subject: now_s for record in step.records if record.kind == "alert"}
        now_s = step.deadline_s
    assert raised_s.pop("nav.fault") == raised_s.pop("ows.not_permitted") == 5
    assert set(raised_s.values()) == {3}
    assert {"hold1.fault", "ows.fault", "slop.fault", "side.fault", "gps.down", "horn.fault"} <= set(raised_s)


def test_a_reading_goes_stale_by_the_deadline_alone():
    engine, now_s = started(), 1.3
    step = engine.step(Now(now_s, now_s), {"hold1_level": 0.0})
    while engine.value_of("hold1_level") is not None:
        now_s = step.deadline_s
        step = engine.step(Now(now_s, now_s))
    assert now_s == 4.3


def test_a_bad_reading_lets_a_raise_delay_run_and_starts_a_clear_delay_over():
    trip = Trip()
    trip.hold(4, hold1_level=0.6)
    trip.hold(16, hold1_level="fault")
    trip.hold(9, hold1_level=0)
    trip.hold(1, hold1_level="fault")
    trip.hold(20, hold1_level=0)
    assert trip.history("hold1.pre_alarm") == [(10, "active"), (40, "rectified")]
