"""The routes of the real daemon, as a script would use them."""

import asyncio
import json
import socket
import time

from prometheus_client.parser import text_string_to_metric_families

from keelwatch.alarms.records import Record, format_time
from keelwatch.logbook.recorder import Recorder
from keelwatch.tests.daemon.panel.client import Client
from keelwatch.tests.daemon.panel.ships import PASSWORD, QUICK
from keelwatch.tests.support import SHIP_FILE, keelwatch
from keelwatch.web.queries import MAX_PAGE_RECORDS

GUARDED = [
    "override hold3 on",
    "voyage sea",
    "cargo slop 90000",
    "mode slop dirty",
    "transfer tank 1 ashore",
    "note hello",
    "testing",
    "",
]


def givers(rig):
    return [
        (each["data"]["text"], each["data"]["by"], each["data"]["accepted"])
        for each in rig.records("command")
    ]


def test_a_station_may_acknowledge_silence_and_test_but_no_more(crewed_ship):
    rig = crewed_ship()
    plain, own_page = Client(rig), Client(rig, {"Origin": rig.panel_url.rstrip("/")})
    rig.set(hold1_level=0.6)
    rig.expect("hold1.pre_alarm", "active")

    assert Client(rig, {"Origin": "http://other.example"}).command("ack hold1.pre_alarm") == 403
    assert Client(rig, {"Host": "other.example"}).command("ack hold1.pre_alarm") == 403
    assert Client(rig, {"Content-Type": "text/plain"}).command("ack hold1.pre_alarm") == 403
    assert Client(rig, {"X-Forwarded-For": "192.0.2.8"}).command("ack hold1.pre_alarm") == 401
    assert {client.command(text) for client in (plain, own_page) for text in GUARDED} == {401}
    assert givers(rig) == []

    assert (plain.command("Silence"), own_page.command("ack hold1.pre_alarm")) == (200, 200)
    assert plain.get("/api/status")["alerts"]["hold1.pre_alarm"]["state"] == "acknowledged"
    status, answer = plain.ask("/api/commands", {"text": "ack hold1.pre_alarm"})
    assert (status, answer["accepted"]) == (409, False)
    assert answer["reason"] == rig.records("command")[-1]["data"]["reason"]
    assert plain.command("test\nnote smuggled") == 409
    assert plain.command("test") == 200
    assert {by for _, by, _ in givers(rig)} == {"panel@127.0.0.1"}


def test_a_station_may_stop_a_discharge_but_not_resume_or_disown_one(crewed_ship):
    rig = crewed_ship()
    station, elsewhere = Client(rig), Client(rig, {"X-Forwarded-For": "192.0.2.8"})
    assert elsewhere.command("stop ows") == 401
    texts = "stop ows", "resume ows", "disown ows it was shut"
    assert [station.command(text) for text in texts] == [200, 401, 401]
    assert station.get("/api/status")["separators"]["ows"]["stopped_by"] == "panel@127.0.0.1"


def test_operators_come_and_go_while_the_daemon_runs(crewed_ship):
    rig = crewed_ship()
    client = Client(rig, {"X-Forwarded-For": "192.0.2.8"})
    assert keelwatch("operator", rig.ship.path, "add", "bosun", stdin=f"{PASSWORD}\n").returncode == 0
    assert client.log_in("bosun") == 200
    assert [client.command(text) for text in ("override hold3 on", "override hold1 on", "silence")] == [
        200,
        409,
        200,
    ]
    assert keelwatch("operator", rig.ship.path, "remove", "bosun").returncode == 0
    assert client.command("override hold3 off") == 401
    assert givers(rig) == [
        ("override hold3 on", "bosun", True),
        ("override hold1 on", "bosun", False),
        ("silence", "bosun", True),
    ]


def test_wrong_passwords_never_block_an_acknowledgement(crewed_ship):
    rig = crewed_ship()
    client = Client(rig)
    rig.set(main_supply=False)
    rig.expect("supply.limit", "active")
    rig.wait_for(lambda: client.log_in(password="wrong") == 429)
    assert (client.command("silence"), client.command("ack supply.limit")) == (200, 200)


def test_events_carry_the_status(crewed_ship):
    rig = crewed_ship()
    with Client(rig).open("/api/events") as stream:
        statuses = (json.loads(line.removeprefix(b"data: ")) for line in stream if line.strip())
        assert next(statuses).keys() == rig.status().keys()
        rig.set(hold1_level="fault")
        status = rig.wait_for(lambda: "hold1.fault" in (each := next(statuses))["alerts"] and each)
        assert status["signals"]["hold1_level"] is None
        assert rig.stop_daemon() == 0
    assert "Traceback" not in rig.daemon.log()


async def add_notes(ship, count):
    recorder, now = Recorder(ship), format_time(time.time())
    recorder.submit([Record(now, "command", "note", None, {"text": f"note {n}"}) for n in range(count)], {})
    await recorder.close()


def test_records_are_filtered_and_come_in_bounded_pages(crewed_ship):
    rig = crewed_ship()
    client = Client(rig)
    rig.set(hold1_level=0.6)
    rig.expect("hold1.pre_alarm", "active")
    rig.stop_daemon()
    asyncio.run(add_notes(rig.ship, MAX_PAGE_RECORDS + 1))
    rig.start_daemon()

    def texts(query):
        return [record["data"]["text"] for record in client.get(f"/api/records?{query}")]

    assert texts("kind=command&limit=2") == ["note 499", "note 500"]
    assert len(texts("kind=command&limit=1000000")) == MAX_PAGE_RECORDS
    second = rig.records("command")[1]["seq"]
    assert texts(f"kind=command&before={second}") == ["note 0"]
    assert texts(f"kind=command&after={second}&limit=1") == ["note 2"]
    assert client.get("/api/records?after=0&limit=3") == rig.records()[:3]
    found = [(record["kind"], record["subject"]) for record in client.get("/api/records?subject=hold1")]
    assert [each for each in found if each != ("sample", "hold1")] == [("alert", "hold1.pre_alarm")]
    assert texts("until=2001-01-01") == texts("kind=%27+OR+1=1+--") == []
    for query in (
        "limit=-1",
        "before=1e3",
        f"after={10**19}",
        "since=yesterday",
        "since=2026-02-01&until=2026-01-01",
    ):
        status, answer = client.ask(f"/api/records?{query}")
        assert status == 400 and answer["reason"].startswith(query.split("=")[0])


def test_trends_keep_a_peak_and_a_gap_and_outlast_a_restart(crewed_ship):
    rig = crewed_ship()
    client = Client(rig)

    def runs():
        [trend] = [
            each for each in client.get("/api/trends?span=hour")["trends"] if each["monitor"] == "hold1"
        ]
        assert trend["limits"] == {"Pre-alarm": 0.5, "Main alarm": 2.0}
        return trend["runs"]

    rig.set(hold1_level=0.4)
    rig.wait_for(lambda: runs() and runs()[-1][-1][2] == 0.4)
    rig.set(hold1_level="fault")
    rig.expect("hold1.fault", "active")
    rig.set(hold1_level=0.1)
    rig.wait_for(lambda: runs()[-1][-1][1:] == [0.1, 0.1] and len(runs()) > 1)
    assert max(high for run in runs()[:-1] for _, _, high in run) == 0.4
    assert client.ask("/api/trends?span=year")[0] == 400

    rig.restart()
    rig.wait_for(lambda: client.is_answered() and runs())
    assert max(high for run in runs() for _, _, high in run) == 0.4
    assert client.get("/api/trends?span=minutes")["span_s"] == 600


def test_metrics_are_read_by_prometheus_own_parser(crewed_ship):
    name = 'The "Odd" \\ Trader'
    with socket.socket() as no_broker:
        no_broker.bind(("127.0.0.1", 0))
        uplink = {"url": f"mqtt://127.0.0.1:{no_broker.getsockname()[1]}"}
        rig = crewed_ship(changes={**QUICK, "ship": {"name": name}, "uplink": uplink})
        rig.set(hold1_level=0.6, hold3_level="fault")
        rig.expect("hold1.pre_alarm", "active")
        rig.expect("horn", "on")
        with Client(rig).open("/metrics") as response:
            families = list(text_string_to_metric_families(response.read().decode()))

    def values(metric, **labels):
        samples = (sample for family in families for sample in family.samples)
        return [
            s.value for s in samples if s.name == f"keelwatch_{metric}" and labels.items() <= s.labels.items()
        ]

    assert values("info", ship=name) == [1]
    assert values("signal_value", signal="hold1_level") == [0.6]
    assert (values("signal_value", signal="hold3_level"), values("signal_good", signal="hold3_level")) == (
        [],
        [0],
    )
    assert values("alert", alert="hold1.pre_alarm", state="active", priority="alarm") == [1]
    assert values("permit") == [0, 0]
    assert values("uplink_backlog_records")[0] > 0
    assert values("link_requests_total", link="hull_bus", unit="1")[0] > 0
    assert values("link_sentences_total", link="gps")[0] > 0
    assert values("reading_to_coil_seconds_bucket", link="engine_io", le="+Inf") == values(
        "reading_to_coil_seconds_count", link="engine_io"
    )


def test_an_export_is_made_by_a_child_and_verifies(crewed_ship, tmp_path):
    rig = crewed_ship()
    client, order = Client(rig), {"report": "records", "format": "jsonl"}
    assert Client(rig, {"X-Forwarded-For": "192.0.2.8"}).ask("/api/exports", order)[0] == 401
    for wrong in ({"report": "../x"}, {"format": "exe"}, {"since": "--help"}):
        assert client.ask("/api/exports", order | wrong)[0] == 400

    status, job = client.ask("/api/exports", order)
    address = f"/api/exports/{job['id']}"
    assert status == 202
    job = rig.wait_for(lambda: (each := client.get(address))["state"] != "running" and each)
    assert (job["state"], job["progress"], job["verified"]) == ("done", 1, True)
    with client.open(f"{address}/file") as response:
        (tmp_path / job["name"]).write_bytes(response.read())
    key = rig.ship.logbook_directory / "ship.pub"
    assert keelwatch("verify", tmp_path / job["name"], "--key", key).returncode == 0


def test_a_busy_port_never_stops_the_watch(simulated_ship):
    rig = simulated_ship(SHIP_FILE, {"panel": {}}, start=False)
    with socket.create_server(rig.ship.panel.listen):
        rig.start_daemon()
        rig.set(main_supply=False)
        rig.expect("horn", "on")
        rig.wait_for(lambda: "keeps trying" in rig.daemon.log())
    rig.wait_for(lambda: "The panel is at" in rig.daemon.log())
    assert "supply.limit" in Client(rig).get("/api/status")["alerts"]
