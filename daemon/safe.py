"""Turns every permit off without the daemon."""

import asyncio
from collections.abc import Sequence

from ..alarms.readings import Bad, Readings, health_of
from ..config.wiring import Link, Output
from ..drivers.modbus.link import ModbusLink
from .last_permits import Permits

_PATIENCE_S = 2.0
"""Beside the time that timeouts take: enough to connect, or for a port to be let go."""


async def turn_permits_off(wired: Permits) -> dict[str, str | None]:
    """For each permit, None if it was read back off, or else why not. No link waits for another."""
    outcome: dict[str, str | None] = dict.fromkeys(wired.outputs)
    permits = wired.outputs.values()
    permits_on = {name: [p for p in permits if p.link == name] for name in {p.link for p in permits}}
    for failures in await asyncio.gather(*(_turn_off(wired.links[n], own) for n, own in permits_on.items())):
        outcome |= failures
    return outcome


async def _turn_off(link: Link, permits: Sequence[Output]) -> dict[str, str]:
    reasons: dict[str, str] = {}

    def note(readings: Readings) -> None:
        reasons.update({name: value.reason for name, value in readings.items() if isinstance(value, Bad)})

    driver = ModbusLink(link, (), permits, note, [permit.name for permit in permits])
    running = asyncio.create_task(driver.run())
    try:
        left = await driver.settle(_PATIENCE_S + len(permits) * 3 * (link.timeout_s + link.gap_s))
    finally:
        running.cancel()
        await asyncio.wait([running])
    return {name: reasons.get(health_of(name), "no answer") for name in left}
