"""With a child that does as its report's name says, in place of the real one."""

import asyncio
import os
import tempfile
from pathlib import Path

import pytest
from aiohttp import web

from keelwatch.tests.support import PATIENCE_S, eventually
from keelwatch.web import export_job, exports

CHILD = """
import pathlib, sys, time
report, output, since, until = sys.argv[1:]
print("chatter", '{"progress": 0.25}', sep="\\n", flush=True)
if report == "records":
    time.sleep(600)
if report == "doors":
    sys.exit(print('{"error": "The disk is full."}') or 2)
pathlib.Path(output).write_text(f"{since} to {until}")
print('{"done": true, "verified": true}')
"""
ENDLESS, FAILING, SOUND = "records", "doors", "alerts"


@pytest.fixture
async def site(serve, tmp_path, monkeypatch):
    (tmp_path / "scripted_child.py").write_text(CHILD)
    (tmp_path / "scratch").mkdir()
    monkeypatch.setenv("PYTHONPATH", os.fspath(tmp_path))
    monkeypatch.setattr(tempfile, "tempdir", os.fspath(tmp_path / "scratch"))
    jobs = exports.Exports()

    async def start(request):
        return await jobs.start(request, 1234567, ["scripted_child"])

    site = await serve(lambda server: [web.post("/start", start), *jobs.routes])
    site.leftovers = lambda: list(Path(tempfile.gettempdir()).iterdir())
    yield site
    await jobs.close()
    await eventually(lambda: not site.leftovers())


async def start(site, report, **more):
    response = await site.client.post("/start", json={"report": report, "format": "csv", **more})
    return f"/api/exports/{(await response.json())['id']}" if response.ok else response.status


async def job_when(site, address, holds):
    async with asyncio.timeout(PATIENCE_S):
        while True:
            if holds(job := await (await site.client.get(address)).json()):
                return job
            await asyncio.sleep(0.02)


async def ended(site, address):
    return await job_when(site, address, lambda job: job["state"] != "running")


async def test_the_file_covers_whole_days(site):
    address = await start(site, SOUND, since="2026-03-01", until="2026-03-02")
    await ended(site, address)
    response = await site.client.get(f"{address}/file")
    assert await response.text() == "2026-03-01T00:00:00.000Z to 2026-03-02T23:59:59.999Z"
    assert response.headers["Content-Disposition"] == 'attachment; filename="1234567-alerts.csv"'


async def test_progress_shows_and_cancelling_leaves_nothing(site):
    address = await start(site, ENDLESS)
    await job_when(site, address, lambda job: job["progress"] == 0.25)
    assert (await site.client.get(f"{address}/file")).status == 409
    await site.client.delete(address)
    await eventually(lambda: not site.leftovers())
    assert (await site.client.get(address)).status == 404


async def test_a_failure_gives_its_reason(site):
    job = await ended(site, await start(site, FAILING))
    assert (job["state"], job["reason"]) == ("failed", "The disk is full.")


async def test_an_endless_export_is_stopped(site, monkeypatch):
    monkeypatch.setattr(export_job, "LONGEST_EXPORT_S", 0.1)
    assert "stopped before its end" in (await ended(site, await start(site, ENDLESS)))["reason"]


async def test_only_two_run_at_once(site):
    assert [await start(site, ENDLESS) for _ in range(3)][2] == 429


async def test_the_oldest_file_makes_way(site, monkeypatch):
    monkeypatch.setattr(exports, "MAX_KEPT", 2)
    addresses = []
    for _ in range(3):
        addresses.append(await start(site, SOUND))
        await ended(site, addresses[-1])
    assert [(await site.client.get(f"{address}/file")).status for address in addresses] == [404, 200, 200]
    await eventually(lambda: len(site.leftovers()) == 2)
