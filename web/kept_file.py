"""A small file of what is good to have after a restart, and harmless to lose.

The disk is touched only by a thread that nobody has to wait for, not even at exit.
"""

import asyncio
import logging
import threading
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Generic, TypeVar

import msgspec

from .operators import open_private

PATIENCE_S = 2.0
MAX_BYTES = 2_000_000

T = TypeVar("T")

log = logging.getLogger(__name__)


class KeptFile(Generic[T]):
    """MessagePack under zlib, whose checksum shows a file that a power cut has torn."""

    def __init__(self, path: Path, shape: type[T]) -> None:
        self._path, self._shape = path, shape
        self._waiting: T | None = None
        self._writing: asyncio.Task[None] | None = None
        self._is_failing = False

    async def read(self) -> T | None:
        """None if it is missing, damaged or slow to come."""
        try:
            async with asyncio.timeout(PATIENCE_S):
                return await _in_a_thread(self._read)
        except TimeoutError:
            log.warning("%s is slow to read, and is done without", self._path)
            return None

    async def write(self, content: T) -> None:
        """Waits a little for the disk. While that hangs, only the newest content is held."""
        self._waiting = content
        if self._writing is None or self._writing.done():
            self._writing = asyncio.create_task(self._write_what_waits())
        await asyncio.wait([self._writing], timeout=PATIENCE_S)

    async def _write_what_waits(self) -> None:
        while self._waiting is not None:
            encoded, self._waiting = msgspec.msgpack.encode(self._waiting), None
            await _in_a_thread(lambda: self._write(encoded))  # noqa: B023

    def _read(self) -> T | None:
        try:
            with self._path.open("rb") as file:
                unpacker = zlib.decompressobj()
                encoded = unpacker.decompress(file.read(MAX_BYTES), MAX_BYTES)
            if not unpacker.eof:
                raise zlib.error("it is cut short")
            return msgspec.msgpack.decode(encoded, type=self._shape)
        except FileNotFoundError:
            return None
        except (OSError, zlib.error, msgspec.DecodeError, RecursionError) as error:
            log.warning("%s cannot be read, and is done without: %s", self._path, error)
            return None

    def _write(self, encoded: bytes) -> None:
        draft = self._path.with_suffix(".new")
        try:
            with open_private(draft) as file:
                packer = zlib.compressobj(1, wbits=12, memLevel=3)  # 20 kB of memory, not 256
                file.write(packer.compress(encoded) + packer.flush())
            draft.replace(self._path)
            self._is_failing = False
        except OSError as error:
            if not self._is_failing:
                log.warning("%s cannot be written, so a restart will do without it: %s", self._path, error)
            self._is_failing = True
            for path in (draft, self._path):  # the old file could bring back a login that has been ended
                with suppress(OSError):
                    path.unlink()


async def _in_a_thread(work: Callable[[], T | None]) -> T | None:
    loop = asyncio.get_running_loop()
    done: asyncio.Future[T | None] = loop.create_future()

    def hand_over(result: T | None) -> None:
        if not done.cancelled():
            done.set_result(result)

    def run() -> None:
        result = None
        try:
            result = work()
        finally:
            with suppress(RuntimeError):  # the loop has closed meanwhile
                loop.call_soon_threadsafe(hand_over, result)

    threading.Thread(target=run, name="kept file", daemon=True).start()
    return await done
