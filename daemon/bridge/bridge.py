"""Keeps one bridge port told of alerts and states, and takes its commands if the ship's file allows."""

import asyncio
import logging
import time
from collections.abc import Awaitable, Callable
from contextlib import closing, suppress
from ipaddress import ip_address, ip_network

from msgspec.structs import astuple

from ...alarms.readings import Bad, health_of_bridge_port
from ...config.wiring import Address, BridgePort, SerialPort
from ...drivers.nmea.codec import Decoder, Sentence, tag_block
from ...drivers.nmea.datagrams import Datagrams
from ...drivers.stream import Stream, StreamError, open_stream
from ..watch import Watch
from .announcer import Announcer
from .requests import Request, is_addressed_to, request_of

logger = logging.getLogger(__name__)

_DATAGRAM_HEADER = b"UdPbC\0"  # IEC 61162-450
_MAX_DATAGRAM_BYTES = 1500
_DATAGRAM_GAP_S = 0.002
_COMMAND_GAP_S = 0.05  # each is a record, so a runaway talker must not fill the logbook at wire speed
_UPDATE_S = 1.0
_RETRY_S = 1.0


class Bridge:
    def __init__(self, watch: Watch, port: BridgePort) -> None:
        self._watch = watch
        self._port = port
        self._announcer = Announcer(watch.ship, port)
        self._senders = [ip_network(sender, strict=False) for sender in port.senders]
        self._has_news = asyncio.Event()
        self._counts = {"sent": 0, "commands": 0, "refused": 0}
        self._faults: dict[str, str] = {}
        self._has_worked = False
        watch.subscribe(lambda _: self._has_news.set())
        watch.report(f"bridge.{port.name}", lambda: {**self._counts, "faults": list(self._faults.values())})

    async def run(self) -> None:
        endpoint, listen = self._port.endpoint, self._port.listen
        async with asyncio.TaskGroup() as tasks:
            tasks.create_task(self._follow_engine())
            if isinstance(endpoint, SerialPort):
                tasks.create_task(self._keep("output", lambda: self._serve_line(endpoint)))
            else:
                tasks.create_task(self._keep("output", lambda: self._send_datagrams(endpoint)))
            if listen:
                tasks.create_task(self._keep("input", lambda: self._receive_datagrams(listen)))

    async def _follow_engine(self) -> None:
        while True:
            self._has_news.clear()
            self._update()
            with suppress(TimeoutError):
                async with asyncio.timeout(_UPDATE_S):
                    await self._has_news.wait()

    def _update(self) -> None:
        self._announcer.update(self._watch.engine_status(), self._watch.is_stepping, time.monotonic())

    async def _keep(self, side: str, serve: Callable[[], Awaitable[None]]) -> None:
        while True:
            try:
                await serve()
            except* StreamError as errors:
                if side not in self._faults:
                    logger.warning("bridge %s: %s", self._port.name, errors.exceptions[0])
                self._faults[side] = str(errors.exceptions[0])
                self._tell_health()
            await asyncio.sleep(_RETRY_S)

    def _works(self, side: str) -> None:
        if former_fault := self._faults.pop(side, None):
            logger.info("bridge %s: its %s works again", self._port.name, side)
        if former_fault or not self._has_worked:
            self._has_worked = True
            self._tell_health()

    def _tell_health(self) -> None:
        reason = "; ".join(self._faults.values())
        self._watch.deliver({health_of_bridge_port(self._port.name): Bad(reason) if reason else True})

    async def _serve_line(self, port: SerialPort) -> None:
        with closing(await open_stream(port)) as stream:
            async with asyncio.TaskGroup() as tasks:
                tasks.create_task(self._send(stream.write, lambda size: size * port.character_s))
                tasks.create_task(self._receive_line(stream))

    async def _send_datagrams(self, address: Address) -> None:
        with closing(await Datagrams.open(address, listen=False)) as datagrams:

            def write(sentence: bytes) -> None:
                tags = tag_block({"s": self._port.system_id, "n": self._counts["sent"] % 999 + 1})
                datagrams.write(_DATAGRAM_HEADER + tags + sentence)

            await self._send(write, lambda _: _DATAGRAM_GAP_S)

    async def _send(self, write: Callable[[bytes], None], takes_s: Callable[[int], float]) -> None:
        """Goes no faster than the line, so that an emergency never queues behind the system's buffer."""
        self._announcer.start_over()
        self._update()
        while True:
            for sentence in await self._announcer.outbox.take():
                write(sentence)
                self._counts["sent"] += 1
                self._works("output")
                await asyncio.sleep(takes_s(len(sentence)))

    async def _receive_line(self, stream: Stream) -> None:
        decoder = Decoder()
        while True:
            await self._hear(decoder.feed(await stream.read()), is_trusted=True)

    async def _receive_datagrams(self, address: Address) -> None:
        with closing(await Datagrams.open(address, listen=True)) as datagrams:
            self._works("input")
            while True:
                data, sender = await datagrams.receive()
                if len(data) <= _MAX_DATAGRAM_BYTES and is_addressed_to(self._port.system_id, data):
                    await self._hear(Decoder().feed(data), self._is_listed(sender))

    def _is_listed(self, sender: str) -> bool:
        address = ip_address(sender)
        return any((getattr(address, "ipv4_mapped", None) or address) in network for network in self._senders)

    async def _hear(self, sentences: list[Sentence], is_trusted: bool) -> None:
        for request in filter(None, map(request_of, sentences)):
            self._counts["commands"] += 1
            if not (is_trusted and await self._obey(request)):
                self._counts["refused"] += 1
                self._announcer.refuse(astuple(request), time.time())
            await asyncio.sleep(0)

    async def _obey(self, request: Request) -> bool:
        self._update()
        announcer = self._announcer
        named = [each for each in announcer.alerts.raised if request.names(announcer.entries[each])]
        if request.command == "Q":
            for alert_id in named:
                announcer.repeat(alert_id)
            return bool(named) or request.is_for_all
        if not self._port.accept_commands:
            return False
        if request.command == "A" and request.is_for_one and named:
            return await self._give(f"ack {named[0]}")
        if request.command == "S":
            return await self._give("silence") if named else request.is_for_all
        return False

    async def _give(self, text: str) -> bool:
        verdict = await self._watch.command(text, f"bridge:{self._port.name}")
        await asyncio.sleep(_COMMAND_GAP_S)
        return verdict.accepted
