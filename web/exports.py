"""The routes by which a page follows an export and fetches its file."""

import asyncio
from collections.abc import Sequence

from aiohttp import web
from msgspec import Struct

from ..reports.catalogue import FORMATS, REPORTS
from .export_job import Job
from .messages import Denied, json_response, read_json
from .queries import period_from

MAX_RUNNING = 2
MAX_KEPT = 6
KEEP_S = 2 * 3600
CHUNK_BYTES = 65_536

_TYPES = {"zip": "application/zip", "jsonl": "application/jsonl", "csv": "text/csv", "pdf": "application/pdf"}


class _Request(Struct):
    report: str
    format: str
    since: str | None = None
    until: str | None = None


class Exports:
    """A job's id cannot be guessed, so only whoever was allowed to start it can follow it."""

    def __init__(self) -> None:
        self._jobs: dict[str, Job] = {}
        self.routes = [
            web.get("/api/reports", _list_reports),
            web.get("/api/exports/{id}", self._describe),
            web.get("/api/exports/{id}/file", self._send_file),
            web.delete("/api/exports/{id}", self._cancel),
        ]

    async def start(self, request: web.Request, imo: int, child: Sequence[str]) -> web.Response:
        """`child` is a module like `reports.child`, and the arguments that come before the report."""
        asked = await read_json(request, _Request)
        if asked.report not in FORMATS:
            raise Denied(400, f"report: must be one of {', '.join(FORMATS)}.")
        formats = [suffix.removeprefix(".") for suffix in FORMATS[asked.report]]
        if asked.format not in formats:
            raise Denied(400, f"format: must be one of {', '.join(formats)}.")
        period = period_from(asked.since, asked.until)
        self._make_room()
        job = Job(child, asked.report, period, name=f"{imo}-{asked.report}.{asked.format}")
        self._jobs[job.id] = job
        asyncio.get_running_loop().call_later(KEEP_S, self._discard, job.id)
        return json_response(job.describe(), status=202)

    async def close(self) -> None:
        jobs, self._jobs = self._jobs.values(), {}
        for job in jobs:
            job.discard()
        for job in jobs:
            await asyncio.to_thread(job.wait_until_gone, timeout_s=1)

    def _make_room(self) -> None:
        finished = [job for job in self._jobs.values() if job.state != "running"]
        if len(self._jobs) - len(finished) >= MAX_RUNNING:
            raise Denied(429, "Other exports are still being made. Try again when one is done.", 5)
        if len(self._jobs) >= MAX_KEPT:
            self._discard(finished[0].id)

    def _discard(self, job_id: str) -> None:
        if job := self._jobs.pop(job_id, None):
            job.discard()

    def _job_of(self, request: web.Request) -> Job:
        job = self._jobs.get(request.match_info["id"])
        if job is None:
            raise Denied(404, "That export is no longer kept. Make it again.")
        return job

    async def _describe(self, request: web.Request) -> web.Response:
        return json_response(self._job_of(request).describe())

    async def _cancel(self, request: web.Request) -> web.Response:
        self._discard(self._job_of(request).id)
        return json_response({})

    async def _send_file(self, request: web.Request) -> web.StreamResponse:
        job = self._job_of(request)
        if job.state != "done" or job.path is None:
            raise Denied(409, "That export has no file.")
        response = web.StreamResponse(headers={"Content-Disposition": f'attachment; filename="{job.name}"'})
        response.content_type = _TYPES[job.path.suffix[1:]]
        response.content_length = (await asyncio.to_thread(job.path.stat)).st_size
        # Not FileResponse, whose sendfile would read the disk on the event loop.
        with await asyncio.to_thread(job.path.open, "rb") as file:
            await response.prepare(request)
            while chunk := await asyncio.to_thread(file.read, CHUNK_BYTES):
                await response.write(chunk)
        return response


async def _list_reports(_: web.Request) -> web.Response:
    return json_response(
        {
            name: {"title": each.title, "formats": [end[1:] for end in each.suffixes]}
            for name, each in REPORTS.items()
        }
    )
