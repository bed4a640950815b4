"""What is said and when, with the real engine in virtual time."""

import asyncio
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from keelwatch.alarms.fitting import engine_for
from keelwatch.alarms.status import AlertStatus
from keelwatch.config.examples import write_example
from keelwatch.config.load import load_ship
from keelwatch.config.wiring import Address, BridgePort
from keelwatch.daemon.bridge.alerts import Announced
from keelwatch.daemon.bridge.announcer import Announcer
from keelwatch.daemon.bridge.catalogue import Entry, catalogue
from keelwatch.daemon.bridge.sentences import Talker
from keelwatch.drivers.nmea.codec import Decoder
from keelwatch.simulators.replay import Replay
from keelwatch.tests.support import ROOT, SHIP_FILE

PORT = BridgePort(name="bam", endpoint=Address("127.0.0.1", 1), accept_commands=True)
ALERT = AlertStatus(
    state="active", priority="alarm", text="", place="", advice="", raised="", changed="2026-01-01T23:59:59Z"
)


class Watcher:
    def __init__(self, port=PORT):
        self.ship = Replay(load_ship(SHIP_FILE))
        self.ship.quiet()
        self.announcer = Announcer(self.ship.ship, port)

    def wait(self, seconds=0):
        self.ship.run_for(seconds)
        self.announcer.update(self.ship.engine.status(), True, self.ship.time_s)

    async def hear(self, *starts, after_s=0):
        """All that is waiting by then, without checksums. Only those that start as given, if any is."""
        self.wait(after_s)
        lines = []
        with suppress(TimeoutError):
            async with asyncio.timeout(0):
                while True:
                    lines += [line[3:-5].decode() for line in await self.announcer.outbox.take()]
        return [line for line in lines if line.startswith(starts or "")]


@pytest.fixture
async def watcher():
    watcher = Watcher()
    await watcher.hear()
    return watcher


def field(lines, index):
    return [line.split(",")[index] for line in lines]


async def test_a_quiet_ship_begins_with_a_heartbeat_an_empty_list_and_every_door_and_space():
    lines = await Watcher().hear()
    assert lines[:3] == ["HBT,10,A,0", "ALC,01,01,00,0", "DOR,E,000000.00,WT,,,001,C,C,Shaft tunnel door"]
    assert lines[-1] == "WAT,E,000000.00,WL,,,005,N,N,Bosun's store"
    assert len(lines) == 2 + 3 + 5


async def test_an_alert_is_followed_from_its_cause_to_its_end(watcher):
    watcher.ship.set(hold3_level=0.6)
    first, second = await watcher.hear("ALF", after_s=11)
    assert first == "ALF,2,1,0,000010.00,B,A,V,KWT,10101,3,1,0,WATER PRE-ALARM"
    assert second.startswith("ALF,2,2,0,,,,,KWT,10101,3,1,0,No. 3 hold: ")
    lines = []
    for act in (
        lambda: watcher.ship.command("silence"),
        lambda: watcher.ship.set(hold3_level=0),
        lambda: watcher.ship.command("ack hold3.pre_alarm"),
    ):
        act()
        lines += await watcher.hear("ALF,2,1", after_s=11)
    assert (field(lines, 7), field(lines, 11), field(lines, 3)) == (list("SUN"), list("234"), list("123"))


async def test_a_warning_that_is_left_is_escalated(watcher):
    watcher.ship.set({"nav.position": "fault"})
    await watcher.hear(after_s=10)
    [line] = await watcher.hear("ALF,2,1", after_s=300)
    assert line.endswith(",B,A,V,KWT,10801,1,2,1,NO POSITION")


async def test_a_port_that_takes_no_commands_says_so_by_the_category():
    watcher = Watcher(replace(PORT, accept_commands=False))
    watcher.ship.set(main_supply=False)
    assert field(await watcher.hear("ALF,2,1"), 5) == ["C"]


async def test_lists_heartbeats_and_repeats_come_in_time(watcher):
    watcher.ship.set(main_supply=False)
    times = {kind: [0] for kind in ("HBT", "ALC", "DOR", "WAT", "ALF")}
    for second in range(1, 200):
        for line in await watcher.hear(after_s=1):
            times[line[:3]].append(second)
    longest_s = {
        kind: max(b - a for a, b in zip(at, [*at[1:], 200], strict=True)) for kind, at in times.items()
    }
    assert longest_s == {"HBT": 9, "ALC": 19, "DOR": 59, "WAT": 59, "ALF": 59}


async def test_an_emergency_goes_ahead_of_what_was_waiting(watcher):
    watcher.ship.set(main_supply=False, side_locked=False)
    watcher.wait(1)
    watcher.ship.set(store_wet=True)
    assert field(await watcher.hear("ALF,2,1", "DOR", after_s=11), -1)[0] == "WATER MAIN ALARM"


async def test_a_line_that_takes_nothing_is_owed_only_the_latest(watcher):
    for count in range(500):
        watcher.ship.set(workshop_closed=count % 2 == 0)
        watcher.wait(0.01)
        watcher.announcer.refuse(("KWT", str(count), "1", "A"), 0)
    lines = await watcher.hear()
    assert field([line for line in lines if line.startswith("DOR")], 7) == ["O"]
    assert len(lines) == 1 + 16


@pytest.mark.parametrize(
    ("values", "line"),
    [
        ({"tunnel_closed": False}, "WT,,,001,O,C,Shaft tunnel door"),
        ({"tunnel_open": True}, "WT,,,001,X,C,Shaft tunnel door"),
        ({"side_locked": False}, "WT,,,002,O,C,Side shell door"),
        ({"side_locked": "fault"}, "WT,,,002,X,C,Side shell door"),
        ({"hold1_level": 0.6}, "WL,,,001,H,N,No. 1 hold"),
        ({"hold1_level": 2.5}, "WL,,,001,J,N,No. 1 hold"),
        ({"hold1_level": "fault"}, "WL,,,001,X,N,No. 1 hold"),
        ({"hold2_low": True, "hold2_high": "fault"}, "WL,,,002,H,N,No. 2 hold"),
    ],
)
async def test_doors_and_water(watcher, values, line):
    watcher.ship.set(values)
    assert [each.split(",", 3)[3] for each in await watcher.hear("DOR", "WAT", after_s=11)] == [line]


async def test_sloshing_is_not_reported_but_water_in_an_overridden_space_is(watcher):
    watcher.ship.set(hold3_level=5)
    assert await watcher.hear("WAT", after_s=2) == []
    watcher.ship.command("override hold3 on")
    assert await watcher.hear("WAT") == ["WAT,E,000002.00,WL,,,003,J,O,No. 3 hold"]


async def test_in_port_the_doors_are_in_harbour_mode(watcher):
    watcher.ship.set({"nav.speed_kn": 0})
    watcher.ship.command("voyage port")
    assert field(await watcher.hear("DOR"), 8) == ["O"] * 3


@pytest.mark.parametrize("kind", ["bulk-carrier", "tanker", "ferry", None])
def test_every_alert_of_the_engine_has_a_number_of_its_own_and_a_short_title(kind, tmp_path):
    ship = load_ship(write_example(kind, tmp_path) if kind else SHIP_FILE)
    entries = catalogue(ship)
    assert set(engine_for(ship, {}).alert_ids) <= set(entries)
    assert len({(entry.number, entry.instance) for entry in entries.values()}) == len(entries)
    manual = (ROOT / "docs" / "bridge-alerts.md").read_text()
    for entry in entries.values():
        assert len(entry.title) <= 16
        assert f"| {entry.number} | {entry.title} |" in manual


@given(st.text(min_size=1) | st.just("Hold*00\r\n$WLALF,1"), st.text())
def test_labels_stay_text_in_a_sentence_of_lawful_length(label, detail):
    alert = replace(ALERT, place=label, text=f"{label}: {detail}")
    lines = Talker("WL", True).alf(Entry(10101, 999, "WATER MAIN ALARM", "hold1"), alert, 99, 9)
    assert [len(sentence.fields) for sentence in Decoder().feed(b"".join(lines))] == [13, 13]
    assert all(len(line) <= 82 and line.count(b"\n") == 1 for line in lines)


def test_a_label_in_another_script_gives_way_to_the_name():
    alert = replace(ALERT, place="第1貨物倉", text="第1貨物倉: water")
    assert b",hold1: water*" in Talker("WL", True).alf(Entry(10101, 1, "", "hold1"), alert, 1, 0)[1]


@pytest.mark.parametrize("count", [1, 3, 4, 297, 400])
def test_a_long_list_is_split_between_entries(count):
    lines = Talker("WL", True).alc([(Entry(10101, 1000 + n, "", ""), 99) for n in range(count)])
    sentences = Decoder().feed(b"".join(lines))
    assert max(map(len, lines)) <= 82
    assert [each.fields[:2] for each in sentences] == [
        (f"{len(lines):02}", f"{n + 1:02}") for n in range(len(lines))
    ]
    assert all(len(each.fields) == 4 + 4 * int(each[3]) for each in sentences)
    assert [int(n) - 1000 for each in sentences for n in each.fields[6::4]] == list(range(min(count, 297)))


def test_the_revision_goes_from_99_to_1():
    assert Announced(ALERT, revision=99).revised(ALERT).revision == 1
