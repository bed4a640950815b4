"""Which notifications are made. Each test runs on SQLite and on PostgreSQL."""

from keelwatch.tests.shore.fleets import FLOOD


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
