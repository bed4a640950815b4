"""One connection to the broker, for ship and shore alike. This is the only module that knows aiomqtt."""

import asyncio
import logging
import math
import socket
import ssl
import threading
import time
from collections.abc import AsyncIterator, Callable, Coroutine
from concurrent.futures import Future
from contextlib import asynccontextmanager, suppress
from typing import Any

import aiomqtt
from aiomqtt.exceptions import MqttConnectError

from ...config.ship import Broker
from .credentials import Credentials

OnMessage = Callable[[str, bytes, bool], None]
"""Is given the topic, the payload, and whether the broker had retained it from earlier."""

_CLOSED = "the connection was closed"
# The libraries would log each failed read and write, where we log a fault's start and end.
_UNHEARD = logging.Logger("mqtt", logging.CRITICAL)


class Lost(Exception):
    """The broker cannot be reached. The message says why."""


class Rejected(Lost):
    """The broker was reached, but one side would not have the other's certificate or login."""


class HungUp(Lost):
    """The other side closed the connection."""

    def __init__(self) -> None:
        super().__init__(_CLOSED)


class Connection:
    """Is opened once. It speaks before three quarters of the keep-alive have passed in silence, and gives
    the broker the last quarter to answer; MQTT's own ping would notice a dead link only after twice that."""

    def __init__(
        self,
        broker: Broker,
        credentials: Credentials,
        identifier: str,
        on_message: OnMessage,
        will_topic: str | None = None,
    ) -> None:
        self._answer_s = broker.keepalive_s / 4
        self._silence_s = broker.keepalive_s - self._answer_s
        self._answered_s = time.monotonic()
        self._client = _Client(
            *broker.address,
            username=broker.username,
            password=credentials.password,
            tls_context=credentials.tls,
            identifier=identifier,
            will=aiomqtt.Will(will_topic, b"false", qos=1, retain=True) if will_topic else None,
            keepalive=math.ceil(broker.keepalive_s),
            timeout=math.inf,
            logger=_UNHEARD,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
        )
        self._client.prepare(on_message, self._answer_s)

    async def __aenter__(self) -> "Connection":
        try:
            # TCP, TLS and MQTT each have a round trip or two to make.
            async with self._answer(patience=3):
                await self._client.dial()
            async with self._answer():
                await self._client.__aenter__()
        except BaseException:
            self._client.hang_up()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        self._client.hang_up()

    async def subscribe(self, topic: str) -> None:
        async with self._answer():
            [granted] = await self._client.subscribe(topic, qos=1)
        if granted not in (0, 1):
            raise Rejected(f"it refuses a subscription to {topic}")

    async def publish(self, topic: str, payload: bytes, retain: bool = False, patience: float = 1.0) -> None:
        """Returns when the broker has it. `patience` multiplies the time that this may take."""
        async with self._answer(patience):
            await self._client.publish(topic, payload, qos=1, retain=retain)

    async def serve(self, job: Coroutine[Any, Any, object]) -> None:
        """Runs the job, and ends it with Lost as soon as the connection is."""
        await together(job, self._notice_closing(), self._probe())

    async def _notice_closing(self) -> None:
        with suppress(aiomqtt.MqttError):
            await anext(self._client.messages)
        raise HungUp

    async def _probe(self) -> None:
        while True:
            # The half second lets a status that is due at the same moment do the job.
            await asyncio.sleep(self._answered_s + self._silence_s + 0.5 - time.monotonic())
            if time.monotonic() >= self._answered_s + self._silence_s:
                if self._client.is_waiting:
                    await asyncio.sleep(self._answer_s)
                    continue
                async with self._answer():
                    await self._client.unsubscribe("-")

    @asynccontextmanager
    async def _answer(self, patience: float = 1.0) -> AsyncIterator[None]:
        try:
            async with asyncio.timeout(self._answer_s * patience):
                yield
        except TimeoutError:
            raise Lost("it does not answer") from None
        except ssl.SSLCertVerificationError as error:
            raise Rejected(f"its certificate is not trusted: {error.verify_message}") from None
        except MqttConnectError as error:
            if error.rc == "Server unavailable":
                raise Lost("it says that it is unavailable for now") from None
            raise Rejected(f"it refuses the login: {error}") from None
        except aiomqtt.MqttError:
            raise HungUp from None
        except (OSError, ValueError) as error:
            raise Lost(getattr(error, "strerror", None) or str(error)) from None
        self._answered_s = time.monotonic()


async def together(*jobs: Coroutine[Any, Any, object]) -> None:
    """Runs the jobs until one fails, and raises its exception."""
    try:
        async with asyncio.TaskGroup() as group:
            for job in jobs:
                group.create_task(job)
    except ExceptionGroup as errors:
        raise errors.exceptions[0] from None


class _Client(aiomqtt.Client):
    """Reaches into aiomqtt for what a bad link needs: to give up at once, at any stage, leaving nothing."""

    def prepare(self, on_message: OnMessage, timeout_s: float) -> None:
        self._client.connect_timeout = timeout_s
        self._client.on_message = lambda _, __, m: on_message(m.topic, bytes(m.payload), bool(m.retain))
        self._client.on_disconnect = self._on_closed
        # `Connection` keeps itself alive. paho would ping as well, however busy the link, for a quarter
        # of a quiet day's bytes.
        self._client._check_keepalive = lambda: None  # type: ignore[method-assign]
        self._client.on_socket_register_write = self._on_wants_to_write

    def _on_wants_to_write(self, *_: object) -> None:
        self._loop.call_soon_threadsafe(self._watch_writes)

    def _watch_writes(self) -> None:
        """aiomqtt itself would watch a descriptor that has been closed meanwhile, and may be a link's now."""
        if (open_socket := self._client.socket()) is not None:
            self._loop.add_writer(open_socket.fileno(), self._client.loop_write)

    def _on_closed(self, *_: object) -> None:
        """aiomqtt itself would go on waiting for a broker that hangs up in place of answering CONNECT."""
        for outcome in (self._connected, self._disconnected):
            if not outcome.done():
                outcome.set_exception(aiomqtt.MqttError(_CLOSED))

    @property
    def is_waiting(self) -> bool:
        return bool(self._pending_publishes)

    async def dial(self) -> None:
        """Does the blocking part of connecting, in a thread that cannot hold up the process's exit."""
        dialled: Future[None] = Future()

        def dial() -> None:
            try:
                aiomqtt.Client._client_connect(self)
                dialled.set_result(None)
            except Exception as error:
                with suppress(Exception):  # whoever dialled has given up, and the loop may have closed
                    self._loop.call_soon_threadsafe(self.hang_up)
                    dialled.set_exception(error)

        threading.Thread(target=dial, name="mqtt-dial", daemon=True).start()
        await asyncio.wrap_future(dialled)

    def _client_connect(self) -> None:
        """`dial` has done it."""

    def hang_up(self) -> None:
        """Closes with no DISCONNECT, so the broker publishes the will."""
        for outcome in (self._connected, self._disconnected):
            if not outcome.cancel() and not outcome.cancelled():
                outcome.exception()
        # Later, as a callback of aiomqtt's may be about to watch the socket for reading.
        self._loop.call_soon(self._client._sock_close)
