"""Sleeps until a moment at which the links wake up too."""

import asyncio
import time

from ..config.beat import next_beat_s


async def until_beat(period_s: float) -> None:
    now_s = time.monotonic()
    await asyncio.sleep(next_beat_s(now_s, period_s) - now_s)
