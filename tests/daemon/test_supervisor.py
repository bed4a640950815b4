import asyncio
import socket

import pytest

from keelwatch.daemon.supervisor import Supervisor
from keelwatch.daemon.systemd import feed_watchdog
from keelwatch.tests.support import eventually


@pytest.mark.parametrize("death", [ValueError("a bug"), asyncio.CancelledError(), None])
async def test_a_task_that_dies_or_ends_is_started_again_and_logged_once(death, caplog):
    runs = []

    async def fragile():
        runs.append(len(runs))
        if len(runs) == 3:
            await asyncio.Event().wait()
        if death:
            raise death

    supervisor = Supervisor()
    supervisor.keep_running("fragile", fragile)
    await eventually(lambda: len(runs) == 3)
    await supervisor.stop(5)
    assert asyncio.all_tasks() == {asyncio.current_task()}
    assert sum("fragile has failed" in message for message in caplog.messages) == 1


async def test_the_watchdog_goes_hungry_once_the_engine_stops(tmp_path, monkeypatch):
    answers = [True, True, False, False, False]
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NOTIFY_SOCKET", "notify")
    monkeypatch.setenv("WATCHDOG_USEC", "4000")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM | socket.SOCK_NONBLOCK) as receiver:
        receiver.bind("notify")
        feeding = asyncio.create_task(feed_watchdog(lambda: bool(answers) and answers.pop(0)))
        await eventually(lambda: not answers)
        feeding.cancel()
        assert [receiver.recv(100), receiver.recv(100)] == [b"WATCHDOG=1"] * 2
        with pytest.raises(BlockingIOError):
            receiver.recv(100)
