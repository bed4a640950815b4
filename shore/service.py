"""The receiver as a process: its parts, its lock and its stop."""

import asyncio
import fcntl
import logging
import signal
from contextlib import suppress

from ..config.errors import BadInput, Refused
from ..logbook.journal import logging_to_stderr
from ..web.mqtt.connection import together
from .fleet import Fleet
from .receiver import Receiver
from .store.database import Unavailable
from .webhook import Webhook

log = logging.getLogger(__name__)


def run_shore(fleet: Fleet) -> None:
    """Until SIGTERM or SIGINT."""
    with fleet.path.open("rb") as file, logging_to_stderr():
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise Refused(f"{fleet.path}: a receiver runs on this file already. Stop it first.") from None
        asyncio.run(_serve_until_stopped(fleet))


async def _serve_until_stopped(fleet: Fleet) -> None:
    serving = asyncio.create_task(serve(fleet))
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, serving.cancel)
    with suppress(asyncio.CancelledError):
        await serving
    log.info("the receiver has stopped")


async def serve(fleet: Fleet) -> None:
    receiver = Receiver(fleet)
    try:
        try:
            await receiver.store.call(lambda _: None)
        except Unavailable as fault:  # at the start, it is more likely a mistake than a passing fault
            raise BadInput(f"{fleet.path}: store.url: {fault}") from None
        log.info("ships in the fleet file: %d", len(fleet.ships))
        webhook = Webhook(fleet.webhook, receiver.store, receiver.name) if fleet.webhook else None
        page = None
        if fleet.page:
            from .page.page import Page

            page = Page(fleet, fleet.page, receiver, webhook)
        await together(*(part.run() for part in (receiver, webhook, page) if part))
    finally:
        receiver.store.close()
