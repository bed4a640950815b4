"""Reads each signal as the daemon would, and says what it found."""

import asyncio
from collections.abc import Callable
from contextlib import closing
from typing import Literal

from msgspec import Struct

from ...alarms.readings import Bad
from ...config.errors import BadInput
from ...config.ship import Ship
from ...config.wiring import Link, SerialPort, Signal, Table
from ..modbus.blocks import Run, edges_of, merged, status_run, value_run
from ..modbus.values import status_fault
from .line import Line
from .line_causes import cause_of_failure, remark_on_line
from .value_causes import Judge, cause_of_value, remark_on_value, values_by_order


class Finding(Struct, kw_only=True):
    signal: str
    link: str
    unit: int
    table: Table
    address: int
    raw: list[int] | None = None
    value: float | bool | None = None
    measured_in: str
    quality: Literal["good", "bad", "unread"] = "bad"
    reason: str | None = None
    """Why it is not good, as an alert would have it."""
    cause: str | None = None
    """The likely cause and its mend, or a remark on a good reading."""
    orders: dict[str, float | None] | None = None
    """A 32-bit signal's value under each word order."""


async def probe_ship(ship: Ship, daemon_is_running: Callable[[Ship], bool]) -> list[Finding]:
    """In the order of the ship's file. No port is held afterwards, so a daemon that starts can have it."""
    findings = {name: _blank(signal) for name, signal in ship.signals.items()}
    links = [link for link in ship.links.values() if ship.signals_on(link.name)]
    taken = {link.name for link in links if _is_the_daemons(link, ship, daemon_is_running)}
    for finding in findings.values():
        if finding.link in taken:
            _leave_unread(finding)
    judge = Judge(ship)
    free = [link for link in links if link.name not in taken]
    await asyncio.gather(*(_probe_link(link, ship.signals_on(link.name), judge, findings) for link in free))
    return list(findings.values())


def _is_the_daemons(link: Link, ship: Ship, daemon_is_running: Callable[[Ship], bool]) -> bool:
    if link.protocol == "modbus-tcp":
        return False
    try:
        return daemon_is_running(ship)
    except PermissionError:
        if isinstance(link.endpoint, SerialPort):
            return False  # the port's own lock will tell
        raise BadInput(
            f"{ship.logbook_directory}: this user cannot see whether the daemon is using {link.name}. "
            "Use sudo, or join the folder's group."
        ) from None


def _blank(signal: Signal) -> Finding:
    return Finding(
        signal=signal.name,
        link=signal.link,
        unit=signal.unit,
        table=signal.table,
        address=signal.address,
        measured_in=signal.measured_in,
    )


def _leave_unread(finding: Finding) -> None:
    finding.quality, finding.reason = "unread", "the daemon is running"
    finding.cause = (
        f"A serial line can have only one master, and the daemon is using {finding.link}. "
        "See its readings with `keelwatch status`, or stop it first."
    )


async def _probe_link(link: Link, signals: list[Signal], judge: Judge, findings: dict[str, Finding]) -> None:
    read_of = merged(run for signal in signals for run in (value_run(signal), status_run(signal)) if run)
    with closing(Line(link)) as line:
        # All is read before any is explained, as a cause depends on which other units answer.
        for read in dict.fromkeys(read_of.values()):
            await line.read_block(read, edges_of(read, (run for run in read_of if read_of[run] == read)))
        for signal in signals:
            await _examine(signal, read_of, line, judge, findings[signal.name])


async def _examine(
    signal: Signal, read_of: dict[Run, Run], line: Line, judge: Judge, finding: Finding
) -> None:
    found: list[list[int]] = []
    for run in filter(None, (value_run(signal), status_run(signal))):
        read = read_of[run]
        outcome = await line.read(read)
        if isinstance(outcome, Exception):
            finding.reason = str(outcome)
            finding.cause = await cause_of_failure(outcome, run, read, line)
            return
        found.append([int(word) for word in outcome[run.start - read.start : run.end - read.start]])
        finding.raw = found[0]
    words, *status = found
    fault = status_fault(signal, status[0][0] if status else words[0] & signal.fault_bits)
    value = fault or judge.value_of(signal, words)
    finding.orders = values_by_order(signal, words)
    if isinstance(value, Bad):
        finding.reason = value.reason
        finding.cause = await cause_of_value(signal, words, value, fault is not None, judge, line)
    else:
        finding.value, finding.quality = value, "good"
        finding.cause = remark_on_value(signal, words, value, judge) or remark_on_line(signal.unit, line)
