import json

import pytest

from keelwatch.tests.alarms.ships import Trip

QUANTITIES = ["0", "-5", "nan", "inf", "1e999", "1e-999", "1_000", "90,000", "0x10", "٣", "9" * 500]


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("", "no command"),
        ("launch lifeboat", "no command"),
        ("ack", "ack ALERT"),
        ("ack hold1.pre_alarm hold1.fault", "ack ALERT"),
        ("ack hold1.prealarm", "Did you mean hold1.pre_alarm?"),
        ("silence now", "Write it as"),
        ("note", "note TEXT"),
        ("voyage dock", "sea|port"),
        ("override tunnel on", "no space"),
        ("override hold3", "override SPACE on, or override SPACE off"),
        ("cargo ows 100", "no ODME"),
        ("cargo slop 100 again", "[correct]"),
        ("mode slop manual 100", "PPM M3_PER_H"),
        ("transfer bilge 2 landed", "no command on this ship"),
        ("note " + "x" * 5000, "characters at most"),
        *((f"cargo slop {word}", "not a number") for word in QUANTITIES),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_command_is_refused_and_recorded(text, why):
    trip = Trip()
    assert why in trip.refusal(text)
    [record] = trip.data("command")
    assert (record["by"], record["accepted"]) == ("scenario", False)
    assert text.startswith(record["text"]) and why in record["reason"]


def test_words_may_be_in_any_case_and_a_note_keeps_its_own():
    trip = Trip()
    trip.do(" Mode  SLOP clean ", "Note Ballast: 第3倉, <b>ok</b>")
    assert trip.data("command", "note")[0]["text"] == "Note Ballast: 第3倉, <b>ok</b>"


def test_bytes_that_are_no_text_still_give_a_record_that_can_be_stored():
    trip = Trip()
    trip.do("note caf\udce9")
    assert json.dumps(trip.data("command"), ensure_ascii=False).encode()


def test_a_command_is_recorded_before_what_it_causes():
    trip = Trip()
    trip.set(main_supply=False)
    trip.do("ack supply.limit")
    assert [record["kind"] for record in trip.records[-3:]] == ["command", "alert", "output"]
