"""Samples the gauges for the last hour and day. They are kept in memory, so a restart begins them anew."""

import asyncio
import time

import msgspec
from aiohttp import web

from ...alarms.records import format_time
from ...web.messages import Denied, json_response
from ..beat import until_beat
from ..watch import Watch
from .gauges import Gauge, gauges_of
from .history import History

SPANS_S = {"hour": 3600, "day": 86400}
SLICES = 720
SHORTEST_INTERVAL_S, LONGEST_INTERVAL_S = 0.05, 2.0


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
        watch.subscribe(lambda _records: self._sample())  # so that what tripped an alert always shows

    async def run(self) -> None:
        while self._trends:
            self._sample()
            await until_beat(self._interval_s)

    async def answer(self, request: web.Request) -> web.Response:
        span = request.query.get("span", "hour")
        if span not in SPANS_S:
            raise Denied(400, f"span: must be {' or '.join(SPANS_S)}.")
        trends = []
        for gauge, histories in self._trends:
            trend = msgspec.structs.asdict(gauge) | {"runs": histories[span].runs(time.monotonic())}
            trends.append(msgspec.Raw(msgspec.json.encode(trend)))
            await asyncio.sleep(0)  # the links get their turn
        return json_response({"time": format_time(time.time()), "span_s": SPANS_S[span], "trends": trends})

    def _sample(self) -> None:
        now_s, is_stepping = time.monotonic(), self._watch.is_stepping
        for gauge, histories in self._trends:
            value = self._read(gauge) if is_stepping else None
            for history in histories.values():
                history.add(now_s, value)

    def _read(self, gauge: Gauge) -> float | None:
        if gauge.figure is None:
            return self._watch.value_of(gauge.signal) if gauge.signal else None
        value: float | None = getattr(self._watch.status_of(gauge.monitor), gauge.figure)
        return value
