"""The real daemon, heard and commanded over ptys and loopback sockets."""

import os
import re
import socket
import time
import tty
from contextlib import ExitStack, suppress

import pytest
from pynmeagps import NMEAReader

from keelwatch.simulators.rig import Rig
from keelwatch.tests.drivers.nmea.speech import framed
from keelwatch.tests.support import SHIP_FILE, free_port, wait_for

SUPPLY = "KWT,10601,1"


class Display:
    """The other end of a bridge port."""

    def __init__(self, descriptor):
        self.descriptor = descriptor
        self.chunks = []
        self._seen = 0
        os.set_blocking(descriptor, False)

    def sentences(self):
        with suppress(BlockingIOError):
            while True:
                self.chunks.append(os.read(self.descriptor, 65536))
        return re.findall(rb"\$.*\r\n", b"".join(self.chunks))

    def forget(self):
        self._seen = len(self.sentences())

    def hears(self, pattern):
        """Waits for a sentence later than the last one waited for. Returns those on the way."""

        def found():
            fresh = [each.decode() for each in self.sentences()[self._seen :]]
            return next((fresh[: n + 1] for n, each in enumerate(fresh) if re.search(pattern, each)), None)

        passed = wait_for(found)
        self._seen += len(passed)
        return "".join(passed)

    def says(self, body):
        os.write(self.descriptor, framed(body))


def plug_in(path, cleanup):
    master, slave = os.openpty()
    cleanup.callback(os.close, master)
    cleanup.callback(os.close, slave)
    tty.setraw(slave)
    path.unlink(missing_ok=True)
    path.symlink_to(os.ttyname(slave))
    return Display(master)


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bridge")
    with ExitStack() as cleanup:
        udp = cleanup.enter_context(socket.socket(type=socket.SOCK_DGRAM))
        udp.bind(("127.0.0.1", 0))
        udp.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 2**20)
        ports = {
            "bam": {"device": str(folder / "bam"), "accept_commands": True},
            "vdr": {"device": str(folder / "vdr"), "talker": "WD"},
            "late": {"device": str(folder / "late"), "baud": 2400},
            "lan": {
                "address": f"127.0.0.1:{udp.getsockname()[1]}",
                "listen": f"127.0.0.1:{free_port()}",
                "accept_commands": True,
                "senders": ["127.0.0.1"],
            },
        }
        changes = {"bridge": ports, "doors": {"side": {"label": "Tür, $aft*"}}}
        rig = Rig(SHIP_FILE, folder / "ship", changes)
        rig.bam, rig.vdr = (plug_in(folder / name, cleanup) for name in ("bam", "vdr"))
        rig.lan = Display(udp.fileno())
        cleanup.enter_context(rig).quiet()
        rig.start_daemon()
        yield rig


@pytest.fixture
def rig(running):
    """With the alarm of the main supply newly raised, and heard on each port."""
    displays = running.bam, running.vdr, running.lan
    for display in displays:
        display.forget()
    running.set(main_supply=False)
    for display in displays:
        display.hears(f"ALF,2,1,.*,A,V,{SUPPLY},")
    yield running
    running.command("ack supply.limit")
    running.set(main_supply=True)
    for display in displays:
        display.hears(f"ALF,2,1,.*,N,{SUPPLY},")


def send(rig, body, source="127.0.0.1", tags="s:CA0001,d:WL0001"):
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.bind((source, 0))
        sender.sendto(b"UdPbC\0\\" + framed(tags)[1:-2] + b"\\" + framed(body), rig.ship.bridge["lan"].listen)


def test_a_serial_port_acknowledges_and_the_logbook_names_it(rig):
    rig.bam.says(f"CAACN,120000.00,{SUPPLY},A,C")
    rig.bam.hears(rf"^\$WLALF,2,1,.*,B,A,A,{SUPPLY},")
    rig.vdr.hears(rf"^\$WDALF,2,1,.*,C,A,A,{SUPPLY},")
    data = wait_for(
        lambda: [each["data"] for each in rig.records("command") if each["data"]["by"] == "bridge:bam"]
    )
    assert ("ack supply.limit", True) in [(each["text"], each["accepted"]) for each in data]


def test_a_listed_sender_silences_and_acknowledges_over_udp(rig):
    send(rig, "CAACN,,,0,0,S,C")
    rig.lan.hears(f"ALF,2,1,.*,S,{SUPPLY},")
    send(rig, f"CAACN,,{SUPPLY},A,C", tags="s:CA0001")
    rig.lan.hears(f"ALF,2,1,.*,A,A,{SUPPLY},")


def test_what_the_engine_refuses_is_answered_with_arc(rig):
    assert rig.command("ack supply.limit").accepted
    rig.bam.says(f"CAACN,,{SUPPLY},A,C")
    rig.bam.hears(rf"^\$WLARC,\d{{6}}\.\d\d,{SUPPLY},A\*")


def test_requests_that_name_no_one_alert_or_hand_it_over_are_refused(rig):
    for request in (
        f"{SUPPLY},O",
        ",0,0,A",
        "KWT,10601,0,A",
        "KWT,10601,9,A",
        "KWT,10102,1,S",
        "KWT,10102,1,Q",
    ):
        rig.bam.says(f"CAACN,,{request},C")
        rig.bam.hears(rf"ARC,[\d.]+,{request}\*")
    assert rig.state("supply.limit") == "active"


def test_a_port_that_is_not_allowed_commands_refuses_them_but_repeats(rig):
    for command in "AS":
        rig.vdr.says(f"CAACN,,{SUPPLY},{command},C")
        rig.vdr.hears(rf"ARC,[\d.]+,{SUPPLY},{command}\*")
    rig.vdr.says(f"CAACN,,{SUPPLY},Q,C")
    rig.vdr.says("CAACN,,KWT,1,1,O,C")
    assert f"V,{SUPPLY},1," in rig.vdr.hears("ARC,.*,O")
    assert rig.state("supply.limit") == "active"


def test_a_sender_that_is_not_listed_is_refused(rig):
    send(rig, f"CAACN,,{SUPPLY},A,C", source="127.0.0.2")
    rig.lan.hears(rf"ARC,[\d.]+,{SUPPLY},A\*")
    assert rig.state("supply.limit") == "active"


def test_what_is_no_command_for_us_is_passed_over(rig):
    send(rig, f"CAACN,,{SUPPLY},A,C", tags="s:CA0001,d:RA0001")
    send(rig, f"CAACN,,{SUPPLY},A,C", tags="s:CA0001,t:" + "x" * 1500)
    for request in (f"{SUPPLY},A", f"{SUPPLY},A,R", "XYZ,10601,1,A,C", "KWT,1e9,1,A,C", f"{SUPPLY},,C"):
        send(rig, f"CAACN,,{request}")
    send(rig, "CAACN,,KWT,1,1,O,C")
    assert rig.lan.hears("ARC,.*,O").count("ARC") == 1
    assert rig.state("supply.limit") == "active"


def test_each_datagram_is_a_header_a_tag_block_and_one_sound_sentence(rig):
    numbers, kinds = [], set()
    for datagram in rig.lan.chunks:
        tags, number, sentence = re.fullmatch(
            rb"UdPbC\0\\(s:WL0001,n:(\d+)\*..)\\(\$.{5,79}\r\n)", datagram
        ).groups()
        assert framed(tags[:-3].decode()) == b"$%s\r\n" % tags
        assert framed(sentence[1:-5].decode()) == sentence
        numbers.append(int(number))
        kinds.add(sentence[3:6].decode())
        if sentence[3:6] in (b"ALF", b"HBT"):
            assert NMEAReader.parse(sentence).msgID == sentence[3:6].decode()
    assert numbers == [n % 999 + 1 for n in range(len(numbers))]
    assert kinds >= {"ALF", "ALC", "HBT", "DOR", "WAT"}


def test_a_slow_port_that_is_plugged_in_late_or_again_is_told_everything_at_its_own_pace(rig):
    port = rig.ship.bridge["late"].endpoint
    for _ in range(2):
        wait_for(lambda: rig.status()["bridge.late"]["faults"])
        wait_for(lambda: "late" in rig.status()["alerts"].get("bridge_port.dead", {}).get("text", ""))
        with ExitStack() as cleanup:
            plugged_s = time.monotonic()
            late = plug_in(port.device, cleanup)
            for pattern in ("HBT,10,A,", f"A,V,{SUPPLY},", r",002,C,C,T\^FCr\^2C \^24aft\^2A\*", ",005,N,N,"):
                late.hears(pattern)
            assert len(b"".join(late.sentences()[:-1])) * port.character_s <= time.monotonic() - plugged_s
            assert rig.status()["bridge.late"]["faults"] == []
            wait_for(lambda: rig.state("bridge_port.dead") in ("rectified", "normal"))
            port.device.unlink()
