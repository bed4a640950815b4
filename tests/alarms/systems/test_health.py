from keelwatch.alarms.readings import LOGBOOK_DAMAGE, Bad
from keelwatch.tests.alarms.ships import Trip


def unanswered(trip):
    return {name for name, alert in trip.engine.alerts().items() if alert.state != "acknowledged"}


def test_acknowledging_a_dead_link_takes_the_faults_that_it_caused_and_no_other_alert():
    trip = Trip()
    trip.hold(20, hold1_level=0.6, hold3_level="fault")
    trip.hold(10, {"hull_bus.down": True}, main_supply="fault")
    assert {"hold1.fault", "tunnel.fault", "hydraulics.fault"} < unanswered(trip)
    trip.do("ack hull_bus.down")
    assert unanswered(trip) == {"hold1.pre_alarm", "hold3.fault", "supply.fault"} | {
        f"{door}.open_in_flooding" for door in ("tunnel", "side", "workshop")
    }


def test_acknowledging_a_link_that_is_back_clears_what_it_caused():
    trip = Trip()
    trip.hold(10, {"engine_io.down": True})
    assert trip.state("ows_permit.fault") == "active"
    trip.hold(5, {"engine_io.down": False})
    trip.set(main_supply="fault")
    trip.do("ack engine_io.down")
    assert unanswered(trip) == {"supply.fault"}


def test_a_coil_that_stays_wrong_is_an_alarm():
    trip = Trip()
    trip.hold(14, {"ows_permit.stuck": True}, ows_running=True)
    assert trip.engine.alerts()["ows_permit.fault"].priority == "alarm"


def test_a_failing_logbook_stops_both_permits_but_no_alert():
    trip = Trip()
    trip.do("mode slop clean")
    trip.hold(20, ows_running=True)
    trip.hold(20, {"logbook.full": True}, store_wet=True)
    trip.hold(20, {"logbook.full": False})
    assert trip.history("logbook.fault") == [(20, "active"), (40, "rectified")]
    assert trip.history("ows_permit") == trip.history("odme_permit") == [(10, True), (20, False), (50, True)]
    assert trip.state("store.main_alarm") == "active"


def test_a_damaged_logbook_sounds_until_it_is_acknowledged():
    trip = Trip()
    trip.engine.step(trip.now, {LOGBOOK_DAMAGE: Bad("was damaged")})
    trip.run_for(60)
    assert trip.state("horn") == "on"
    trip.do("ack logbook.fault")
    assert trip.state("logbook.fault") == "normal"


def test_the_uplink_is_missed_after_a_quarter_of_an_hour():
    trip = Trip()
    trip.hold(1000, {"uplink.down": True})
    trip.set({"uplink.down": False})
    assert trip.history("uplink.down") == [(900, "active"), (1000, "normal")]


def test_a_clock_step_is_recorded_and_changes_no_delay():
    trip = Trip()
    trip.hold(5, hold1_level=0.6)
    trip.hold(4.9, {"clock.step_s": 3600})
    assert (trip.state("hold1.pre_alarm"), trip.state("clock.fault")) == ("normal", "active")
    trip.hold(0.1, {"clock.step_s": -3591})
    trip.run_for(1)
    assert (trip.state("hold1.pre_alarm"), trip.state("clock.fault")) == ("active", "normal")
    assert trip.data("system", "clock") == [{"step_s": 3600}, {"step_s": -3591}]
