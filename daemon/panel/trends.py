"""Samples the gauges for the last hour and day. They are written down now and then, to outlast a restart."""

import asyncio
import time

import msgspec
from aiohttp import web

from ...alarms.records import format_time
from ...web.kept_file import KeptFile
from ...web.messages import Denied, json_response
from ..beat import until_beat
from ..watch import Watch
from .gauges import Gauge, gauges_of
from .history import History, KeptHistory

SPANS_S = {"hour": 3600, "day": 86400}
VIEWS = {"minutes": ("hour", 600), **{span: (span, span_s) for span, span_s in SPANS_S.items()}}
"""What may be asked for: of which history, and how much."""
SLICES = 720
FILE_NAME = "trends.bin"
KEEP_EVERY_S = 60.0
SHORTEST_INTERVAL_S, LONGEST_INTERVAL_S = 0.05, 2.0


class _Kept(msgspec.Struct):
    clock_s: float
    utc_s: float
    histories: dict[str, KeptHistory]


class Trends:
    def __init__(self, watch: Watch) -> None:
        ship = watch.ship
        self._watch = watch
        self._trends = [
            (gauge, {span: History(span_s, SLICES) for span, span_s in SPANS_S.items()})
            for gauge in gauges_of(ship)
        ]
        # In step with the fastest poll, so that no reading comes and goes unseen.
        polls_s = [
            ship.links[ship.signals[gauge.signal].link].poll_s for gauge, _ in self._trends if gauge.signal
        ]
        self._interval_s = max(min([LONGEST_INTERVAL_S, *polls_s]), SHORTEST_INTERVAL_S)
        self._file = KeptFile(ship.logbook_directory / FILE_NAME, _Kept)
        self._clock_offset_s: float | None = None
        """Added to the monotonic clock, it gives one that goes on from run to run. None until it is known."""
        watch.subscribe(lambda _records: self._sample())  # so that what tripped an alert always shows

    async def run(self) -> None:
        if not self._trends:
            return
        if self._clock_offset_s is None:
            self._restore(await self._file.read())
        try:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._keep_now_and_then())
                while True:
                    self._sample()
                    await until_beat(self._interval_s)
        finally:
            await self._keep()

    @property
    def _clock_s(self) -> float:
        return time.monotonic() + (self._clock_offset_s or 0.0)

    def _by_key(self) -> dict[str, History]:
        """A gauge that now reads another signal, or in another unit, begins anew."""
        return {
            f"{gauge.monitor} {gauge.figure or gauge.signal} {gauge.measured_in} {span}": history
            for gauge, histories in self._trends
            for span, history in histories.items()
        }

    def _restore(self, kept: _Kept | None) -> None:
        """If the clock has gone back, nobody knows how old the readings are."""
        self._clock_offset_s = 0.0
        if kept and 0 <= (down_s := time.time() - kept.utc_s) < max(SPANS_S.values()):
            self._clock_offset_s = kept.clock_s + down_s - time.monotonic()
            for key, history in self._by_key().items():
                if key in kept.histories:
                    history.restore(kept.histories[key])

    async def _keep_now_and_then(self) -> None:
        while True:
            await until_beat(KEEP_EVERY_S)
            await self._keep()

    async def _keep(self) -> None:
        histories = {key: history.kept() for key, history in self._by_key().items()}
        await self._file.write(_Kept(self._clock_s, time.time(), histories))

    async def answer(self, request: web.Request) -> web.Response:
        span = request.query.get("span", "hour")
        if span not in VIEWS:
            raise Denied(400, f"span: must be {' or '.join(VIEWS)}.")
        of, span_s = VIEWS[span]
        trends = []
        for gauge, histories in self._trends:
            trend = msgspec.structs.asdict(gauge) | {"runs": histories[of].runs(self._clock_s, span_s)}
            trends.append(msgspec.Raw(msgspec.json.encode(trend)))
            await asyncio.sleep(0)  # the links get their turn
        return json_response({"time": format_time(time.time()), "span_s": span_s, "trends": trends})

    def _sample(self) -> None:
        if self._clock_offset_s is None:
            return
        now_s, is_stepping = self._clock_s, self._watch.is_stepping
        for gauge, histories in self._trends:
            value = self._read(gauge) if is_stepping else None
            for history in histories.values():
                history.add(now_s, value)

    def _read(self, gauge: Gauge) -> float | None:
        if gauge.figure is None:
            return self._watch.value_of(gauge.signal) if gauge.signal else None
        value: float | None = getattr(self._watch.status_of(gauge.monitor), gauge.figure)
        return value
