"""When the uplink is well, and how soon it tries again, in virtual time."""

import random
from math import inf
from types import SimpleNamespace

import pytest

from keelwatch.daemon.uplink.health import Health, Progress
from keelwatch.web.mqtt import retry
from keelwatch.web.mqtt.connection import HungUp


def test_a_slow_backlog_is_well_and_one_that_stands_is_not():
    health = Health(expects_receipts=True, patience_s=20)
    for second in range(1000):
        health.judge(Progress(5000, second // 15, second), False, second)
        assert health.fault is None
    overdue = [health.judge(Progress(5000, 66, second), False, second) for second in range(1000, 2000)]
    assert overdue.count(True) == 1
    assert health.fault.startswith("shore answers but stores nothing more")


def test_only_an_arrival_ends_a_fault_and_no_new_connection_does():
    health = Health(expects_receipts=True, patience_s=20)
    for second in range(30):
        health.judge(Progress(9, 0, -inf), False, second)
    assert health.fault.startswith("no receipt from shore")
    health.lose("gone")
    health.judge(Progress(9, 0, -inf), False, 40)
    assert health.fault
    health.judge(Progress(4, 5, 41), False, 41)
    assert health.fault is None


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now_s=0.0)
    monkeypatch.setattr(retry, "time", SimpleNamespace(monotonic=lambda: clock.now_s))
    monkeypatch.setattr(retry, "random", random.Random(1))
    return clock


def throw_off(client, clock):
    pause_s = client.pause_after(HungUp(), clock.now_s)
    client.is_connected = False
    return pause_s


def test_a_ship_that_is_thrown_off_at_once_connects_ever_more_rarely(clock):
    ship, times_s = retry.Retry("ship"), []
    while clock.now_s < 86400:
        ship.note_connected()
        times_s.append(clock.now_s)
        clock.now_s += 1
        clock.now_s += throw_off(ship, clock)
    assert ship.is_thrown_off
    assert sum(time_s < 16 * 60 for time_s in times_s) < 16
    assert len(times_s) < 220


def test_of_two_computers_with_one_number_one_always_knows(clock):
    connected, waiting = retry.Retry("one"), retry.Retry("other")
    connected.note_connected()
    connections, knowing = 0, []
    while clock.now_s < 16 * 60:
        pause_s = throw_off(connected, clock)
        waiting.note_connected()
        connected, waiting = waiting, connected
        connections += 1
        clock.now_s += pause_s
        knowing.append({each for each in (connected, waiting) if each.is_thrown_off})
    assert set.intersection(*knowing[6:])
    assert connections < 60
