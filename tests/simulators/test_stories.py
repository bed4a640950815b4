"""Each demo's whole story, in virtual time."""

from functools import cache
from itertools import groupby

import pytest

from keelwatch.alarms.geo.chart import Chart
from keelwatch.alarms.position import Position
from keelwatch.config.examples import KINDS, write_example
from keelwatch.config.load import load_ship
from keelwatch.simulators.demo.narration import Narrator, narrate
from keelwatch.simulators.demo.stories import STORIES
from keelwatch.simulators.quiet import quiet_values
from keelwatch.simulators.replay import Replay

ALERTS = {
    "bulk-carrier": {
        "hold2.pre_alarm",
        "hold2.main_alarm",
        "ows.high_oil",
        "tunnel.open_in_flooding",
        *("stability.danger", "bilge_pump.losing", "bilge_pump.long_run"),
        "main_fuel.change_now",
    },
    "tanker": {
        "store.main_alarm",
        "slop.not_permitted",
        "slop.rate",
        "scrubber.pah",
        "deck_main.oxygen",
        "deck_main.not_permitted",
    },
    "chemical-tanker": {"cargo3p.high", "cargo3p.overfill", "washings.not_permitted", "washings.rate"},
    "ferry": {
        "holding.not_permitted",
        *("bow_door.open_at_sea", "lower_hold.pre_alarm", "lower_hold.main_alarm", "hydraulics.limit"),
        *("bow_door.open_in_flooding", "wtd3.open_in_flooding", "wtd7.open_in_flooding", "wtd7.close_failed"),
        *("wtd7.open_at_sea", "bilge_pump.losing", "bilge_pump.long_run", "stability.danger"),
    },
}


@pytest.fixture(scope="module")
def told(tmp_path_factory):
    return cache(lambda kind: played(kind, tmp_path_factory.mktemp(kind)))


def played(kind, folder):
    replay = Replay(load_ship(write_example(kind, folder)))
    replay.set(quiet_values(replay.ship) | STORIES[kind].setting)
    for scene in STORIES[kind].scenes:
        replay.run_until(scene.at_s)
        replay.set(scene.values)
        assert all(replay.command(text).accepted for text in scene.commands)
    replay.run_for(600)
    return replay


@pytest.mark.parametrize("kind", KINDS)
def test_a_story_raises_its_own_alerts_and_the_first_alarm_soon(told, kind):
    replay = told(kind)
    alerts = [record for record in replay.records if record["kind"] == "alert"]
    assert {record["subject"] for record in alerts} == ALERTS[kind]
    assert alerts[0]["time"] < "2026-01-01T00:00:14"
    narration = [narrate(record, replay.ship) for record in replay.records]
    assert f"{alerts[0]['data']['priority'].upper()}: {alerts[0]['data']['text']}" in narration


def test_the_tanker_loses_her_permit_52_miles_from_land(told):
    permits = [record for record in told("tanker").records if record["subject"] == "odme_permit"]
    assert [record["data"]["on"] for record in permits] == [True, False, True, False]
    place = Chart((), with_land=True).place(Position(**permits[1]["position"]))
    assert place.nearest_land_nm == pytest.approx(52, abs=0.02)


@pytest.mark.parametrize(("kind", "door"), [("bulk-carrier", "tunnel"), ("ferry", "wtd7")])
def test_she_is_lost_with_the_door_open_and_truly_survives_with_it_shut(told, kind, door):
    replay = told(kind)
    narrator = Narrator(replay.ship)
    said = [words for record in replay.records if "FORECAST" in (words := narrator.tell(record) or "")]
    label = replay.ship.monitors[door].label
    assert any("m3/h" in each and f"{label} open she is lost in about" in each for each in said)
    verdicts = [each["data"]["verdict"] for each in replay.records if each["subject"] == "forecast"]
    assert [verdict for verdict, _ in groupby(verdicts)] in (
        ["lost", "survives"],
        ["lost", "survives", "held"],
    )
    assert len(said) <= 3
    flood = replay.vessel.models["stability"].flood
    flood.run_to_the_end()
    assert flood.loss is None
