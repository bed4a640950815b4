from math import sin, tau

import pytest

from keelwatch.tests.alarms.systems.test_tanks import with_tank


def cargo_tank():
    """The marks are at 3.8 m and 3.92 m."""
    return with_tank(5, kind="cargo", high_percent=95, overfill_percent=98)


@pytest.mark.parametrize(
    ("level_m", "marks"),
    [(3.79, []), (3.8, ["high"]), (3.92, ["high", "overfill"]), (4.5, ["high", "overfill"])],
)
def test_a_mark_sounds_after_3_s_even_above_the_table(level_m, marks):
    trip = cargo_tank()
    trip.hold(10, bilge_level=level_m)
    for mark in ("high", "overfill"):
        assert trip.history(f"bilge.{mark}") == ([(8, "active")] if mark in marks else [])


def test_splashes_sound_nothing():
    trip = cargo_tank()
    for _ in range(20):
        trip.hold(2, bilge_level=3.95)
        trip.hold(8, bilge_level=3.5)
    assert trip.data("alert") == []


@pytest.mark.parametrize("period_s", [4, 6, 12, 30])
def test_sloshing_neither_hides_an_overfill_nor_makes_it_chatter(period_s):
    trip = cargo_tank()
    for step in range(1200):
        trip.hold(0.25, bilge_level=3.93 + 0.06 * sin(tau * step / 4 / period_s))
    history = trip.history("bilge.overfill")
    assert history[0][0] < 20
    assert history[-1][1] == "active"
    assert history[-1][0] < 20 + period_s


def test_neither_a_failed_gauge_nor_a_restart_ends_an_overfill():
    trip = cargo_tank()
    trip.hold(5, bilge_level=3.95)
    trip.hold(10, bilge_level="fault")
    trip.restart(kill=True)
    trip.run_for(60)
    assert trip.history("bilge.overfill") == [(8, "active")]
    trip.hold(4, bilge_level=3.0)
    assert trip.state("bilge.overfill") == "rectified"


@pytest.mark.parametrize("kind", ["cargo", "sewage", "fuel"])
def test_only_oily_water_must_be_accounted_for(kind):
    trip = with_tank(kind=kind)
    trip.hold(600, bilge_level=0.5)
    assert trip.data("alert") == []


def test_the_high_level_is_folded_under_the_overfill():
    trip = cargo_tank()
    trip.hold(5, bilge_level=3.85)
    assert trip.engine.status().alerts["bilge.high"].follows is None
    trip.hold(5, bilge_level=3.95)
    assert trip.engine.status().alerts["bilge.high"].follows == "bilge.overfill"
    assert trip.text("bilge.overfill").endswith("overfill level, 98 % or more")
