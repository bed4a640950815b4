import pytest
from msgspec.structs import replace

from keelwatch.config.wiring import Output
from keelwatch.tests.alarms.ships import Trip, refit, usual_ship

REACH = {
    "normal": [],
    "active": ["lose"],
    "silenced": ["lose", "silence"],
    "acknowledged": ["lose", "ack"],
    "rectified": ["lose", "regain"],
}


def act(trip, event):
    if event in ("lose", "regain"):
        return trip.set(main_supply=event == "regain")
    return trip.command("ack supply.limit" if event == "ack" else "silence")


@pytest.mark.parametrize(
    ("state", "after"),
    [
        ("normal", ["active", "normal", "normal", "normal"]),
        ("active", ["active", "rectified", "acknowledged", "silenced"]),
        ("silenced", ["silenced", "rectified", "acknowledged", "silenced"]),
        ("acknowledged", ["acknowledged", "normal", "acknowledged", "acknowledged"]),
        ("rectified", ["active", "rectified", "normal", "rectified"]),
    ],
)
def test_every_event_in_every_state(state, after):
    for event, expected in zip(["lose", "regain", "ack", "silence"], after, strict=True):
        trip = Trip()
        for step in REACH[state]:
            act(trip, step)
        verdict = act(trip, event)
        assert trip.state("supply.limit") == expected
        assert trip.state("horn") == ("on" if expected == "active" else "off")
        if event == "ack":
            assert verdict.accepted == (state not in ("normal", "acknowledged"))


def test_silence_starts_over_and_spares_no_later_alert():
    trip = Trip()
    trip.set(main_supply=False)
    trip.do("silence")
    trip.run_until(20)
    trip.do("silence")
    trip.hold(40, hold1_level="fault")
    assert trip.history("supply.limit") == [(0, "active"), (0, "silenced"), (50, "active")]
    assert trip.history("horn")[-1] == (22, True)


def test_an_unanswered_warning_is_an_alarm_until_it_is_normal():
    trip = Trip()
    trip.hold(290, door_pressure="fault")
    trip.do("silence")
    trip.run_for(11)
    trip.set(door_pressure=140)
    trip.do("ack hydraulics.fault")
    trip.set(door_pressure="fault")
    changes = [(each["state"], each["priority"]) for each in trip.data("alert", "hydraulics.fault")]
    assert changes[1:4] == [("silenced", "warning"), ("silenced", "alarm"), ("rectified", "alarm")]
    assert trip.times_s("alert", "hydraulics.fault")[2] == 300
    assert changes[-1] == ("active", "warning")


def test_an_acknowledged_warning_stays_a_warning():
    trip = Trip()
    trip.set(door_pressure="fault")
    trip.do("ack hydraulics.fault")
    trip.run_for(400)
    assert trip.engine.alerts()["hydraulics.fault"].priority == "warning"


def ship_with_more_outputs():
    ship = usual_ship()
    outputs = {
        name: Output(name=name, link="engine_io", unit=1, coil=9 + i)
        for i, name in enumerate(["lamp", "bell"])
    }
    return refit(
        replace(ship, outputs=ship.outputs | outputs), annunciator={"lamp": "lamp"}, hold1={"horn": "bell"}
    )


def outputs_on(trip):
    return {name for name, on in trip.engine.outputs.items() if on} - {"heartbeat"}


def test_a_monitors_own_horn_sounds_in_place_of_the_common_one():
    trip = Trip(ship_with_more_outputs())
    trip.hold(10, hold1_level=1)
    assert outputs_on(trip) == {"bell", "lamp"}
    trip.do("ack hold1.pre_alarm")
    trip.hold(10, hold1_level=3)
    assert outputs_on(trip) == {"emergency_horn", "lamp"}


def test_an_emergency_is_heard_on_a_ship_with_no_emergency_horn():
    trip = Trip(annunciator={"emergency_horn": None})
    trip.hold(10, store_wet=True)
    assert outputs_on(trip) == {"horn"}


def test_a_caution_makes_no_sound_and_lights_no_lamp():
    trip = Trip(ship_with_more_outputs())
    trip.do("override hold3 on", "silence")
    assert (trip.state("hold3.overridden"), outputs_on(trip)) == ("active", set())


def test_the_test_sounds_everything_for_five_seconds():
    trip = Trip(ship_with_more_outputs())
    trip.do("test")
    trip.run_for(9)
    for output in ("horn", "emergency_horn", "lamp", "bell"):
        assert trip.history(output) == [(0, True), (5, False)]


def test_the_heartbeat_changes_once_a_second_and_is_not_recorded():
    trip, beats = Trip(), []
    trip.run_for(0.5)
    for _ in range(4):
        beats.append(trip.state("heartbeat"))
        trip.run_for(1)
    assert beats == ["on", "off", "on", "off"]
    assert trip.history("heartbeat") == []


def test_the_worst_alert_is_listed_first():
    trip = Trip()
    trip.do("override hold3 on")
    trip.hold(10, door_pressure="fault", main_supply=False, store_wet=True)
    assert list(trip.engine.alerts()) == [
        "store.main_alarm",
        "supply.limit",
        "hydraulics.fault",
        "hold3.overridden",
    ]


def test_a_flood_that_is_over_is_listed_after_an_alarm_that_is_sounding():
    trip = Trip()
    trip.hold(10, store_wet=True)
    trip.hold(10, store_wet=False, main_supply=False)
    assert list(trip.engine.alerts()) == ["supply.limit", "store.main_alarm"]


def test_an_acknowledgement_names_who_gave_it():
    trip = Trip()
    trip.set(main_supply=False)
    trip.command("ack supply.limit", "second mate")
    assert [each.get("by") for each in trip.data("alert")] == [None, "second mate"]


def test_another_horn_sounds_for_one_that_is_stuck():
    trip = Trip()
    trip.set({"emergency_horn.stuck": True})
    trip.hold(20, store_wet=True)
    trip.do("ack emergency_horn.fault")
    assert trip.state("horn") == "on"
    trip.do("ack store.main_alarm")
    assert trip.state("horn") == "off"
