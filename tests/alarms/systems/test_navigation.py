from keelwatch.tests.alarms.ships import Trip, with_second_receiver, with_signal

SPEED = "nav.speed_kn"


def states(trip):
    return list(zip(trip.times_s("voyage"), (each["state"] for each in trip.data("voyage")), strict=True))


def in_port():
    trip = Trip()
    trip.set({SPEED: 0})
    trip.do("voyage port")
    return trip


def test_ten_unbroken_seconds_at_two_knots_are_a_departure_which_lists_the_open_doors():
    trip = in_port()
    trip.hold(9, {SPEED: 2}, workshop_closed=False, side_locked="fault")
    trip.hold(1, {SPEED: 1.9})
    trip.hold(20, {SPEED: 2})
    assert states(trip) == [(0, "port"), (20, "sea")]
    assert trip.data("voyage")[-1]["doors_not_shut"] == ["side", "workshop"]


def test_the_last_known_speed_decides_also_after_a_restart():
    trip = Trip()
    trip.hold(10, {"nav.position": "fault"})
    trip.restart()
    assert "last known" in trip.refusal("voyage port")


def test_in_port_a_lost_receiver_says_that_a_departure_cannot_be_seen():
    trip = in_port()
    trip.hold(6, {"nav.position": "fault"})
    assert trip.history("nav.fault") == [(5, "active")]
    assert "departure cannot be seen" in trip.text("nav.fault")


def test_berthed_waits_for_the_ship_to_slow_and_a_stuck_one_does_not_berth_a_drifting_ship():
    trip = Trip(with_signal("moored"), navigation={"berthed": "moored"})
    trip.hold(30, moored=True)
    trip.hold(10, {SPEED: 1})
    trip.hold(10, moored=False)
    trip.hold(10, moored=True)
    trip.hold(20, {SPEED: 8})
    trip.restart()
    trip.hold(20, {SPEED: 0})
    assert states(trip) == [(30, "port"), (40, "sea"), (50, "port"), (70, "sea")]


def test_a_berthed_that_comes_on_during_a_surge_in_port_takes_effect_after_it():
    trip = Trip(with_signal("moored"), navigation={"berthed": "moored"})
    trip.set({SPEED: 1})
    trip.do("voyage port")
    trip.hold(5, {SPEED: 2.1})
    trip.hold(25, moored=True)
    trip.set({SPEED: 0})
    assert states(trip) == [(0, "port"), (10, "sea"), (30, "port")]


def test_a_bad_berthed_signal_is_a_fault_and_changes_nothing():
    trip = Trip(with_signal("moored"), navigation={"berthed": "moored"})
    trip.hold(1, {SPEED: 0}, moored=True)
    trip.hold(1, moored="fault")
    assert (trip.engine.status().voyage, trip.state("nav.fault")) == ("port", "active")


def test_a_record_has_no_position_once_it_is_stale():
    trip = Trip()
    trip.hold(4.9, {"nav.position": "fault"})
    trip.do("note before")
    trip.run_for(0.1)
    trip.do("note after")
    positions = [record["position"] for record in trip.records if record["subject"] == "note"]
    assert positions == [{"lat": 45, "lon": -40}, None]


def test_the_position_is_recorded_hourly_at_sea():
    trip = Trip()
    trip.run_for(7300)
    assert trip.times_s("position") == [0, 3600, 7200]


def test_a_jump_drops_the_permit_until_the_fix_has_been_steady():
    trip = Trip()
    trip.hold(20, ows_running=True)
    trip.hold(5, {"nav.position": "45.01 -40"})
    trip.hold(30, {"nav.position": "45.02 -40"})
    assert trip.history("ows_permit") == [(10, True), (20, False), (45, True)]
    assert "jumped" in trip.text("nav.fault")


def test_the_next_receiver_takes_over_with_no_break():
    trip = Trip(with_second_receiver())
    trip.hold(20, ows_running=True)
    trip.hold(30, {"gps.void": True})
    assert trip.history("ows_permit") == [(10, True)]
    assert trip.history("nav.fault") == []


def test_receivers_that_disagree_are_named_and_the_discharge_must_be_lawful_at_both():
    for offset_nm, permit in ((5, "on"), (-20, "off")):
        trip = Trip(with_second_receiver())
        trip.hold(30, {"nav.position": "-59.8 20", "backup.offset_nm": offset_nm}, ows_running=True)
        assert "gps and backup disagree" in trip.text("nav.disagree")
        assert trip.state("ows_permit") == permit


def test_entering_and_leaving_an_area_is_recorded_once():
    trip = Trip()
    trip.hold(20, {"nav.position": "36 18"})
    trip.restart()
    trip.hold(20, {"nav.position": "45 -40"})
    assert [each["event"] for each in trip.data("area", "mediterranean")] == ["entered", "left"]


def test_a_clock_from_before_an_areas_date_does_not_turn_it_off():
    trip = Trip(start_utc_s=0)
    trip.hold(30, {"nav.position": "-61 -65"}, ows_running=True)
    assert trip.state("ows_permit") == "off"


def test_a_speed_that_no_ship_makes_is_no_speed():
    trip = Trip()
    trip.hold(6, {SPEED: 400})
    assert "no speed" in trip.text("nav.fault")


def test_an_early_berthed_that_has_gone_bad_clears_no_door_alarm_until_it_is_read_again():
    trip = Trip(with_signal("moored"), navigation={"berthed": "moored"})
    trip.hold(10, moored=True, side_closed=False)
    trip.hold(10, {SPEED: 1}, moored="fault")
    assert trip.state("side.open_at_sea") == "active"
    trip.set(moored=True)
    assert states(trip) == [(20, "port")]
