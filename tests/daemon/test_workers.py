"""A real worker, killed and hung."""

import asyncio
import os
import signal
from pathlib import Path

import pytest

from keelwatch.alarms.readings import Bad, Done
from keelwatch.config.errors import Refused
from keelwatch.daemon.workers import process
from keelwatch.tests.support import ROOT, eventually, keelwatch, wait_for

BARGE = ROOT / "tests/scenarios/barge"


def worker_of(rig):
    return rig.status()["workers"]["stability"]["pid"]


def shown(rig):
    return rig.status()["stability"]["stability"]


def is_running(pid):
    try:
        return "zombie" not in Path(f"/proc/{pid}/status").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False


def test_the_watch_goes_on_without_its_worker_which_never_outlives_it(simulated_ship):
    rig = simulated_ship(BARGE / "ship.toml", {"spaces": {"hold3": {"delay_s": 0}}})
    wait_for(lambda: shown(rig)["gm_m"])
    first, daemon = worker_of(rig), rig.daemon.process.pid
    assert os.getpriority(os.PRIO_PROCESS, first) > os.getpriority(os.PRIO_PROCESS, daemon)
    assert "numpy" not in Path(f"/proc/{daemon}/maps").read_text()

    os.kill(first, signal.SIGKILL)
    rig.expect("stability.fault", "rectified")
    assert rig.status()["workers"]["stability"]["restarts"] == 1
    assert keelwatch("ctl", rig.ship.path, "condition", BARGE / "loaded.toml").stdout == "Accepted.\n"

    second = worker_of(rig)
    os.kill(second, signal.SIGSTOP)
    rig.set(hold3_low=True)
    rig.expect("hold3.pre_alarm", "active")
    rig.expect("stability.fault", "active")
    assert (shown(rig)["gm_m"], shown(rig)["verdict"]) == (None, "unknown")

    rig.stop_daemon(kill=True)
    wait_for(lambda: not is_running(second))


async def test_a_worker_that_hangs_is_killed_and_its_job_is_done_by_the_next(monkeypatch):
    heard = []
    monkeypatch.setattr(process, "FIRST_PAUSE_S", 0.01)
    worker = process.WorkerProcess(
        "echo", "base64:b16encode", lambda readings: heard.extend(readings.values())
    )
    running = asyncio.create_task(worker.run())
    monkeypatch.setattr(process, "PATIENCE_S", 0.2)
    worker.give(b"1")
    await eventually(lambda: heard)
    hung = worker.counters()["pid"]
    os.kill(hung, signal.SIGSTOP)
    worker.give(b"2")
    with pytest.raises(Refused):
        await worker.consult(b"3")
    await eventually(lambda: len(heard) == 3)
    assert heard == [Done(b"1", b"310A"), Bad("it hung"), Done(b"2", b"320A")]
    last = worker.counters()["pid"]
    running.cancel()
    await asyncio.wait([running])
    assert (is_running(hung), is_running(last)) == (False, False)
