"""Which findings and notifications are made. Each test runs on SQLite and on PostgreSQL."""

import time

import pytest

from keelwatch.shore.page.overview import Overview
from keelwatch.shore.store.findings import FindingKey, findings_of, review_findings
from keelwatch.tests.shore.fleets import FLOOD, IMO


def flood(ship, state):
    return ship.write("alert", "hold1.main_alarm", **FLOOD | {"state": state})


def test_an_emergency_heard_by_status_and_by_record_is_told_once(desk, ship):
    raised = flood(ship, "active")["time"]
    for state in ("active", "silenced", "active", "acknowledged"):
        desk.hear_status(ship.status(alerts={"hold1.main_alarm": FLOOD | {"state": state, "raised": raised}}))
    for state in ("silenced", "active", "acknowledged", "normal"):
        flood(ship, state)
    desk.hear(ship.records)
    desk.hear(ship.records)
    [notice] = desk.notices()
    assert (notice["event"], notice["imo"], notice["time"]) == ("emergency", ship.imo, raised)
    assert notice["text"] == "Petrel (IMO 1234567): EMERGENCY. Water in No. 1 hold"


def test_each_emergency_in_a_backlog_is_told_and_no_lesser_alert(desk, ship):
    for state in ("active", "rectified", "active", "acknowledged", "normal", "active"):
        flood(ship, state)
    ship.write("alert", "hold1.pre_alarm", **FLOOD | {"priority": "alarm"})
    desk.hear(ship.records)
    assert sorted(notice["time"] for notice in desk.notices()) == [ship.records[i]["time"] for i in (0, 2, 5)]


def test_an_emergency_with_no_time_of_its_own_is_told_once_while_it_lasts(desk, ship):
    for minute, alerts in enumerate([{"a.main_alarm": FLOOD}] * 3 + [{}, {"a.main_alarm": FLOOD}]):
        desk.hear_status(ship.status(time=f"2026-01-01T00:0{minute}:00Z", alerts=alerts))
    assert sorted(notice["time"][11:16] for notice in desk.notices()) == ["00:00", "00:04"]


def test_only_a_discharge_over_its_limit_is_told(desk, ship):
    ship.write("discharge", "ows", event="end", max_ppm=15, exceedance=False)
    over = ship.write("discharge", "ows", event="end", max_ppm=22, exceedance=True)
    desk.hear(ship.records, ship.records)
    assert [(each["event"], each["details"]) for each in desk.notices()] == [("exceedance", {"record": over})]


def test_an_exceedance_says_why_and_how_it_ended(desk, ship):
    for facts in ({"stopped_in_time": True}, {"stopped_in_time": False, "exceeded_because": ["in port"]}, {}):
        ship.write("discharge", "ows", event="end", exceedance=True, **facts)
    desk.hear(ship.records)
    reasons = desk.database.run("SELECT reason FROM findings ORDER BY seq")
    assert [reason.partition("its limit")[2] for (reason,) in reasons] == [
        ". Its valve shut in time.",
        ": in port. Its valve did not shut in time.",
        ".",
    ]


def summary(desk):
    return Overview(desk.database, time.time(), 3600).by_need(3)[0]


def test_each_doubt_about_the_logbook_is_a_finding_and_the_routine_is_none(desk, ship):
    ship.write("system", "start", last_stop_clean=True)
    ship.write("system", "gnss", ahead_s=0.2)
    ship.write("system", "stop")
    ship.write("discharge", "ows", event="end", exceedance=False, stopped_in_time=True)
    ship.write("command", "disown", text="disown ows", accepted=False)
    ship.write("command", "cargo", text="cargo slop 90000", accepted=True, no_port_call=False)
    change = {"key": "signals.ows_oil.range", "old": [0, 30], "new": [0, 15]}
    doubts = {
        "damage": ship.write("system", "damage", cause="it is gone"),
        "altered": ship.write("system", "altered", first_bad_seq=2, reason="record 2 was edited"),
        "config": ship.write("system", "config", changes=[change]),
        "clock": ship.write("system", "clock", step_s=-10800),
        "kill": ship.write("system", "start", last_stop_clean=False),
        "cargo": ship.write("command", "cargo", text="cargo slop 90000", accepted=True, no_port_call=True),
        "late_stop": ship.write("discharge", "ows", event="end", exceedance=False, stopped_in_time=False),
        "disown": ship.write("command", "disown", text="disown ows it was shut", accepted=True),
        "loss": ship.write("system", "loss", count=3),
    }
    desk.hear(ship.records, ship.records)
    doubts["restore"] = ship.restore(len(ship.records))
    desk.hear([doubts["restore"]])
    desk.hear_status(ship.status())
    assert desk.findings() == [(record["seq"], problem) for problem, record in doubts.items()]
    assert sorted((each["event"], each["details"]["problem"]) for each in desk.notices()) == [
        ("finding", problem) for problem in sorted(doubts)
    ]
    [(reason,)] = desk.database.run("SELECT reason FROM findings WHERE problem = 'config'")
    assert "signals.ows_oil.range from [0, 30] to [0, 15]" in reason
    assert (summary(desk).need, summary(desk).logbook.verifies) == ("finding", True)


@pytest.mark.parametrize("by_status", [True, False])
def test_a_ship_is_not_well_until_each_has_been_reviewed(desk, ship, by_status):
    raised = flood(ship, "active")["time"]
    if by_status:
        desk.hear_status(ship.status(alerts={"hold1.main_alarm": FLOOD | {"raised": raised}}))
    flood(ship, "normal")
    ship.write("discharge", "ows", event="end", exceedance=True)
    ship.write("system", "clock", step_s=60)
    desk.hear(ship.records)
    desk.hear_status(ship.status())
    needs = []
    for finding in findings_of(desk.database, IMO, 20):
        needs.append(summary(desk).need)
        review_findings(
            desk.database, IMO, "Super", "9999", FindingKey(finding.log_id, finding.seq, finding.digest)
        )
    desk.hear(ship.records)
    assert [*needs, summary(desk).need] == ["past_emergency", "exceedance", "finding", "none"]
    assert all(each.reviewed and each.reviewed_by == "Super" for each in findings_of(desk.database, IMO, 20))


def test_a_reviewed_gap_needs_nobody_but_never_verifies(desk, ship):
    records = ship.notes(5)
    desk.hear(*[records[:2] + records[3:]] * 3)
    desk.hear_status(ship.status())
    assert summary(desk).need == "unverified"
    review_findings(desk.database, IMO, "Super", "9999")
    logbook = summary(desk).logbook
    assert (summary(desk).need, logbook.verifies, logbook.records, logbook.lacking) == ("none", False, 4, 1)
