"""An MQTT broker inside this process, so that the demo needs no set-up."""

import asyncio
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ...config.errors import BadInput
from ..background import Background
from ..local import free_addresses

_SHUTDOWN_S = 3.0


@contextmanager
def embedded_broker() -> Iterator[str]:
    """Gives its URL. It listens on loopback, and lets anyone there in."""
    try:
        from amqtt.broker import Broker  # type: ignore[import-untyped]
    except ImportError:
        raise BadInput(
            "The demo needs its embedded broker, amqtt, which is not installed. "
            "Install keelwatch with its demo extra: pip install 'keelwatch[demo]'"
        ) from None
    for name in ("amqtt", "transitions"):
        logging.getLogger(name).setLevel(logging.CRITICAL)  # they report every client that leaves
    with free_addresses() as free_address:
        address = free_address()

    async def serve(on_ready: Callable[[], None]) -> None:
        broker = Broker(
            {
                "listeners": {"default": {"type": "tcp", "bind": address}},
                "plugins": {"amqtt.plugins.authentication.AnonymousAuthPlugin": {"allow_anonymous": True}},
            }
        )
        await broker.start()
        try:
            on_ready()
            await asyncio.Event().wait()
        finally:
            with suppress(TimeoutError):
                await asyncio.wait_for(broker.shutdown(), _SHUTDOWN_S)

    background = Background(serve)
    try:
        yield f"mqtt://{address}"
    finally:
        background.stop()
