import pytest

from keelwatch.alarms.position import Position
from keelwatch.alarms.readings import Bad
from keelwatch.tests.simulators.aboard import change, shown_at, vessel_of


def test_plain_values_hold_exactly_whatever_the_coils_and_orders(trader):
    values = {"hold1_level": 0.123456789, "tunnel_closed": False, "close_all": True, "ows_running": True}
    vessel = vessel_of(trader, values)
    before = dict(vessel.values), vessel.track.position
    vessel.coils["ows_permit"] = True
    vessel.advance(1000)
    assert (vessel.values, vessel.track.position) == before
    assert values.items() <= vessel.values.items()


def test_the_truth_goes_on_behind_a_failed_or_lying_sensor(trader):
    vessel = vessel_of(trader, {"hold1.inflow_m_per_min": 0.6})
    change(vessel, {"hold1_level": "fault", "hold1.slosh_m": 0.0})
    assert isinstance(*shown_at(vessel, "hold1_level", 50), Bad)
    change(vessel, {"hold1_level": 0.1})
    assert shown_at(vessel, "hold1_level", 100) == [0.1]
    change(vessel, {"hold1_level": "auto"})
    assert vessel.values["hold1_level"] == vessel.models["hold1"].water_m == 1


@pytest.mark.parametrize(
    ("start", "course_deg", "end"), [((10, 20), 0, (11, 20)), ((0, 179.5), 90, (0, -179.5))]
)
def test_the_ship_keeps_her_course(trader, start, course_deg, end):
    vessel = vessel_of(trader, {"nav.position": Position(*start), "nav.course_deg": course_deg})
    vessel.advance(5 * 3600)
    assert vessel.track.position.distance_nm(Position(*end)) < 0.1


def test_the_ship_follows_her_track_and_stops_at_its_end(trader):
    corner, end = Position(45.2, -40.0), Position(45.2, -39.0)
    vessel = vessel_of(trader, {"nav.track": (corner, end)})
    vessel.advance(3600)
    assert vessel.track.position.distance_nm(corner) < 0.1
    vessel.advance(86400)
    assert (vessel.track.position, vessel.track.speed_kn) == (end, 0)
