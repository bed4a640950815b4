"""Opens a serial port for this process alone, and closes it. Either can take a USB adapter half a second."""

import asyncio
import fcntl
import os
import struct
import termios
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

import serial
from serial.serialposix import (
    SER_RS485_ENABLED,
    SER_RS485_RTS_AFTER_SEND,
    SER_RS485_RTS_ON_SEND,
    TIOCGRS485,
    TIOCSRS485,
)

from ..config.wiring import SerialPort

_RS485_SETTINGS = struct.Struct("I28s")
"""The flags of the kernel's `serial_rs485`, and the rest of it."""


class UnfitPort(Exception):
    """The device is there, but will not take the settings."""


async def open_port(port: SerialPort) -> serial.Serial:
    """Raises OSError or UnfitPort."""
    opening = _thread_of(port.device).submit(_open, port)
    try:
        return await asyncio.wrap_future(opening)
    except asyncio.CancelledError:
        _thread_of(port.device).submit(_close_unwanted, opening)
        raise


def close_port(port: SerialPort, opened: serial.Serial) -> None:
    """Returns at once."""
    _thread_of(port.device).submit(_close, opened)


def has_unsent_bytes(descriptor: int) -> bool:
    return any(fcntl.ioctl(descriptor, termios.TIOCOUTQ, bytes(4)))


def other_holders(port: SerialPort) -> list[str]:
    """Such as "gpsd (process 412)". Only root sees the programs of other users. This takes a while."""
    device, holders = str(port.device.resolve()), []
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            held = _files_of(process)
            is_far_end = _is_pty(port) and not held.isdisjoint(("/dev/ptmx", "/dev/pts/ptmx"))
            if device in held and not is_far_end and int(process.name) != os.getpid():
                name = (process / "comm").read_text(errors="replace").strip()
                holders.append(f"{name} (process {process.name})")
    return holders


@lru_cache(maxsize=64)
def _thread_of(device: Path) -> ThreadPoolExecutor:
    """One each, so that a port is closed before it is opened again, and waits for no other."""
    return ThreadPoolExecutor(1, f"port {device.name}")


def _open(port: SerialPort) -> serial.Serial:
    try:
        opened = serial.Serial(
            str(port.device),
            port.baud,
            bytesize=port.data_bits,
            parity=port.parity,
            stopbits=port.stop_bits,
            exclusive=True,  # only a lock, which getty, gpsd and ModemManager do not look at
            inter_byte_timeout=0,  # sets VMIN, without which an idle port reads like one that has gone
        )
    except (serial.SerialException, termios.error, ValueError) as error:
        if getattr(error, "errno", None):
            raise
        settings = f"{port.baud} baud, {port.data_bits}{port.parity}{port.stop_bits}"
        raise UnfitPort(f"is no serial port, or cannot be set to {settings}") from None
    try:
        _shut_others_out(port, opened.fileno())
        if port.rs485:
            _switch_to_rs485(opened.fileno())
    except BaseException:
        _close(opened)
        raise
    return opened


def _shut_others_out(port: SerialPort, descriptor: int) -> None:
    fcntl.ioctl(descriptor, termios.TIOCEXCL)
    if _is_pty(port):
        # A pty stays shut after a kill. Unless we may pass, as root does, that would lock out `safe`.
        try:
            os.close(os.open(port.device, os.O_RDWR | os.O_NOCTTY | os.O_NONBLOCK))
        except OSError:
            fcntl.ioctl(descriptor, termios.TIOCNXCL)


def _switch_to_rs485(descriptor: int) -> None:
    """pyserial's own way would overwrite the polarity and delays that the board has set."""
    try:
        flags, rest = _RS485_SETTINGS.unpack(fcntl.ioctl(descriptor, TIOCGRS485, bytes(_RS485_SETTINGS.size)))
        if not flags & (SER_RS485_RTS_ON_SEND | SER_RS485_RTS_AFTER_SEND):
            flags |= SER_RS485_RTS_ON_SEND
        fcntl.ioctl(descriptor, TIOCSRS485, _RS485_SETTINGS.pack(flags | SER_RS485_ENABLED, rest))
    except OSError:
        raise UnfitPort("has no RS-485 mode; remove rs485 if the adapter turns the line by itself") from None


def _close(opened: serial.Serial) -> None:
    """Drops what is unsent, for which the system would make us wait."""
    with suppress(OSError, termios.error), opened:
        fcntl.ioctl(opened.fileno(), termios.TIOCNXCL)
        if has_unsent_bytes(opened.fileno()):
            opened.reset_output_buffer()


def _close_unwanted(opening: Future[serial.Serial]) -> None:
    if not opening.cancelled() and not opening.exception():
        _close(opening.result())


def _is_pty(port: SerialPort) -> bool:
    return port.device.resolve().is_relative_to("/dev/pts")


def _files_of(process: Path) -> set[str]:
    files = set()
    for entry in (process / "fd").iterdir():
        with suppress(FileNotFoundError):
            files.add(str(entry.readlink()))
    return files
