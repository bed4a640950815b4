from keelwatch.tests.alarms.ships import Trip


def test_both_limits_are_exclusive_and_the_hysteresis_is_inclusive():
    trip = Trip(hydraulics={"above": 160.1, "hysteresis": 0.3, "delay_s": 0.0})
    for pressure in (90, 89.9, 90.29, 90.3, 160.1, 160.2, 159.81, 159.8):
        trip.hold(1, door_pressure=pressure)
    assert trip.history("hydraulics.limit") == [
        (1, "active"),
        (3, "rectified"),
        (5, "active"),
        (7, "rectified"),
    ]
    assert trip.data("alert", "hydraulics.limit")[2]["text"].endswith("high, 160.2; the limit is 160.1")
    assert trip.text("hydraulics.limit").endswith("159.81, not yet clear of its limit")


def test_a_good_value_breaks_the_delay():
    trip = Trip()
    for pressure in (80, 92, 80, 80):
        trip.hold(2, door_pressure=pressure)
    assert trip.history("hydraulics.limit") == [(7, "active")]


def test_a_bad_reading_raises_its_own_warning_and_clears_nothing():
    trip = Trip()
    trip.hold(1, main_supply=False)
    trip.hold(1, main_supply="fault")
    assert trip.state("supply.limit") == trip.state("supply.fault") == "active"
    trip.set(main_supply=True)
    assert trip.state("supply.limit") == trip.state("supply.fault") == "rectified"
