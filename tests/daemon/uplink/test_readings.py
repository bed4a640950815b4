"""What is sent of the ship's systems, and when. The system here is one that keelwatch does not have."""

import msgspec

from keelwatch.alarms.description import MonitorDescription, SystemDescription
from keelwatch.alarms.figures import Figure, switch
from keelwatch.daemon.uplink.readings import MAX_BYTES, Readings

FIGURES = [
    Figure("heat_c", "Heat", "°C", 1, ashore=True),
    Figure("lit", "Burner", words=switch("lit", "out"), ashore=True),
    Figure("secret", "For the panel only"),
]


def boilers(count=1):
    monitors = [MonitorDescription(f"b{n}", f"Boiler {n}", FIGURES, [], {}) for n in range(count)]
    return Readings([SystemDescription("boilers", "Boilers", monitors)])


def status(heat_c=80.04, lit=True, **alerts):
    alerts = {name: {"priority": priority} for name, priority in alerts.items()}
    return {"time": "now", "alerts": alerts, "boilers": {"b0": {"heat_c": heat_c, "lit": lit, "secret": 1}}}


def test_they_go_as_the_system_words_them():
    assert msgspec.to_builtins(boilers().take(status())) == {
        "time": "now",
        "systems": [
            {
                "title": "Boilers",
                "labels": ["Heat", "Burner"],
                "monitors": {"b0": ["Boiler 0", "80.0 °C", "lit"]},
            }
        ],
    }


def test_a_quiet_day_sends_them_once():
    readings = boilers()
    assert sum(bool(readings.take(status(80 + minute % 7, a="caution"))) for minute in range(1440)) == 1


def test_a_state_a_lost_figure_an_alert_a_figure_in_alarm_and_a_request_are_each_news():
    readings = boilers()
    for news in (status(), status(lit=False), status(None, False), status(a="alarm"), status(90, a="alarm")):
        assert readings.take(news)
        assert not readings.take(news)
    readings.is_asked_for = True
    assert [bool(readings.take(news)) for _ in range(2)] == [True, False]


def test_a_very_large_ship_says_how_many_are_left_out():
    [system] = boilers(1000).take(status()).systems
    assert len(msgspec.json.encode(system)) < MAX_BYTES + 200
    assert len(system.monitors) + system.left_out == 1000
