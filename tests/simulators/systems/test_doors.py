from keelwatch.tests.simulators.aboard import change, shown_at, vessel_of


def test_a_door_takes_its_time_to_close_on_an_order(trader):
    vessel = vessel_of(trader, {"tunnel.move": "open", "tunnel.travel_s": 30.0})
    assert shown_at(vessel, "tunnel_closed", 0.1) == [False]
    assert shown_at(vessel, "tunnel_open", 29.9, 30, 100) == [False, True, True]
    change(vessel, {"close_all": True})
    assert shown_at(vessel, "tunnel_open", 100.1) == [False]
    assert shown_at(vessel, "tunnel_closed", 129.9, 130) == [False, True]


def test_a_jammed_door_stays_between_in_spite_of_the_order(trader):
    vessel = vessel_of(trader, {"tunnel.move": "open"})
    vessel.advance(10)
    change(vessel, {"tunnel.move": "jam", "close_all": True})
    vessel.advance(500)
    assert (vessel.values["tunnel_closed"], vessel.values["tunnel_open"]) == (False, False)
