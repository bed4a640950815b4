"""Why a read failed, in words for an electrician."""

import errno
import grp
from collections.abc import Iterator
from contextlib import suppress

from ...config.wiring import Address, SerialPort, Table
from ..modbus.blocks import Run
from ..modbus.failures import ILLEGAL_ADDRESS, ILLEGAL_FUNCTION, ILLEGAL_VALUE, NoAnswer, Refusal
from ..stream import StreamError
from .line import Line

_OTHER_TABLE: dict[Table, Table] = {
    "coil": "discrete_input",
    "discrete_input": "coil",
    "input_register": "holding_register",
    "holding_register": "input_register",
}
_FIRST_REFERENCE = {"discrete_input": 10001, "input_register": 30001, "holding_register": 40001}
"""Many manuals put the table in front of an address that counts from 1."""


async def cause_of_failure(failure: Exception, run: Run, read: Run, line: Line) -> str:
    """`run` is what one signal needs of `read`."""
    if isinstance(failure, StreamError):
        return _cause_of_loss(failure, line)
    if isinstance(failure, NoAnswer):
        return _cause_of_silence(failure, read, line)
    if isinstance(failure, Refusal) and failure.code in (ILLEGAL_FUNCTION, ILLEGAL_ADDRESS, ILLEGAL_VALUE):
        return await _cause_of_refusal(run, read, line)
    if isinstance(failure, Refusal):
        return f"Unit {read.unit} reports a fault of its own. Look at its lamps, and at its manual."
    return (
        f"Unit {read.unit} is there, but busy or garbled. Check the termination and the screen, or try gap_s."
    )


def remark_on_line(unit: int, line: Line) -> str | None:
    if line.holders:
        return _second_reader(line)
    if unit in line.longest_reads:
        return f"Unit {unit} refuses long reads. keelwatch reads {line.longest_reads[unit]} at a time."
    if unit in line.hesitant and line.was_slow_to_wake:
        return (
            f"Unit {unit} missed the first request. If it is deaf for a while after a connect, keelwatch "
            "waits for it. If it is deaf after each reply, set gap_s = 0.1."
        )
    if unit in line.hesitant:
        return (
            f"Unit {unit} missed a request, and answered when asked again. "
            f"If it is deaf after each reply, set gap_s = 0.1 on {line.link.name}."
        )
    if line.echoes:
        return f"The adapter on {line.link.name} sends an echo of each request. keelwatch reads past it."
    return None


def _cause_of_loss(loss: StreamError, line: Line) -> str:
    endpoint = line.link.endpoint
    if isinstance(endpoint, Address):
        if loss.code == errno.ECONNREFUSED:
            return f"Nothing listens at {endpoint}. Check the port, and that the device has Modbus on."
        return (
            f"There is no connection to {endpoint}. Check the address, the cable and the device's power, "
            "and that other masters have not taken all of its connections."
        )
    if loss.code in (errno.EACCES, errno.EPERM):
        return (
            f"This user has no permission on the port {endpoint}. "
            f"Add the user to the group {_group_of(endpoint)}, and log in again."
        )
    if loss.code in (errno.EBUSY, errno.EAGAIN):
        return _second_reader(line) or f"Another program has the port {endpoint} open. Use sudo to see which."
    if loss.code is None and "gone" not in loss.cause:
        return f"{endpoint} {loss.cause}. Check the link's device and its settings."
    return f"Check that the adapter is plugged in, and that {endpoint} is its name in /dev/serial/by-id."


def _second_reader(line: Line) -> str | None:
    if not line.holders:
        return None
    return (
        f"Another program has the port {line.link.endpoint} open: {', '.join(line.holders)}. "
        "It can take the replies. Stop it, or tell it to leave this port alone."
    )


def _group_of(port: SerialPort) -> str:
    with suppress(OSError, KeyError):
        if group_id := port.device.stat().st_gid:
            return grp.getgrgid(group_id).gr_name
    return "dialout"


def _cause_of_silence(failure: NoAnswer, read: Run, line: Line) -> str:
    unit, link = read.unit, line.link
    if second_reader := _second_reader(line):
        return second_reader
    if failure.heard == "header":
        return (
            f"Unit {unit} answers, but the header of its reply is wrong, with {failure.detail}, so the reply "
            "could be another's. Check the gateway's mode and unit mapping, or update its firmware."
        )
    if unit in line.late_s:
        return f"Unit {unit} answers later than timeout_s = {link.timeout_s:g}. Raise that, and stale_s."
    if unit in line.answering:
        return f"No answer from {read}, though the unit answers other reads. Check the address."
    mend = "Check its power, its wiring and its unit number"
    if failure.heard == "echo":
        return (
            f"No answer from unit {unit}: only the adapter's echo of the request comes back. {mend}, "
            "and switch the adapter's echo off."
        )
    if unit in line.held_up_s:
        return (
            f"No answer from unit {unit}, though the link works. {mend}. The gateway waits "
            f"{line.held_up_s[unit]:.1f} s for it, and the other units wait too: set its own timeout "
            f"below {link.timeout_s:g} s."
        )
    if failure.heard == "noise" and link.protocol == "modbus-tcp":
        return f"No answer from unit {unit} that is Modbus TCP. Check the port, and the device's protocol."
    if failure.heard == "noise":
        return (
            f"No answer from unit {unit} that can be read. Check the baud rate, the parity and the "
            "termination, that no other unit has its number, and whether it needs more than "
            f"timeout_s = {link.timeout_s:g}."
        )
    if failure.heard == "hang-up" and not line.answering:
        return f"No answer: {link.endpoint} hangs up at once. Other masters may have all of its connections."
    if line.answering or failure.heard == "gateway":
        return f"No answer from unit {unit}, though the link works. {mend}."
    if link.protocol == "modbus-tcp":
        return f"No answer from any unit at {link.endpoint}. Check the unit numbers and the protocol."
    return (
        f"No answer from any unit on {link.name}. Check the power, the baud rate, the parity, A and B, "
        "and whether they speak RTU or ASCII."
    )


async def _cause_of_refusal(run: Run, read: Run, line: Line) -> str:
    for other, cause in _likely_slips(read):
        if other.start >= 0 and other.end <= 0x10000 and not isinstance(await line.read(other), Exception):
            return f"{cause}: unit {read.unit} refuses {read.addresses}, but answers for {other.addresses}."
    if run != read and not isinstance(await line.read(run), Exception):
        return f"It answers alone, but not as part of {read.addresses}. Mend the neighbour that is refused."
    return f"Unit {run.unit} refuses {run.addresses}. Check the address and the table against its manual."


def _likely_slips(read: Run) -> Iterator[tuple[Run, str]]:
    first = _FIRST_REFERENCE.get(read.table)
    if first and first <= read.start < first + 9999:
        yield read.shifted(-first), f"The manual's {first} is address 0"
    yield read.shifted(-1), "The address may be off by one, as addresses here count from 0"
    yield read.shifted(1), "The address may be off by one"
    yield read._replace(table=_OTHER_TABLE[read.table]), "The table may be wrong"
