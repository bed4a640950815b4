"""Posts each notice until the webhook has taken it."""

import asyncio
import logging
from contextlib import suppress
from typing import NoReturn

import aiohttp

from .. import __version__
from ..config.errors import Refused
from .store.notices import DueNotice, due_notices, note_attempt
from .store.worker import Worker

LOOK_S = 0.5
AT_ONCE = 8
TIMEOUT_S = 20.0
LONGEST_RETRY_S = 300

log = logging.getLogger(__name__)


class Webhook:
    def __init__(self, url: str, store: Worker, receiver: str) -> None:
        self.fault: str | None = None
        """Why the last attempt failed. It never holds the URL, which is often a secret."""
        self._url = url
        self._store = store
        self._receiver = receiver

    async def run(self) -> NoReturn:
        headers = {"Content-Type": "application/json", "User-Agent": f"keelwatch/{__version__}"}
        async with aiohttp.ClientSession(
            headers=headers, timeout=aiohttp.ClientTimeout(TIMEOUT_S)
        ) as session:
            while True:
                due = []
                with suppress(Refused):  # the receiver reports the store's faults
                    due = await self._store.call(due_notices, self._receiver, AT_ONCE)
                await asyncio.gather(*(self._deliver(session, notice) for notice in due))
                await asyncio.sleep(0 if due else LOOK_S)

    async def _deliver(self, session: aiohttp.ClientSession, notice: DueNotice) -> None:
        fault = await self._post(session, notice)
        if fault and not self.fault:
            log.warning("the webhook takes no notifications, and is tried again: %s", fault)
        elif self.fault and not fault:
            log.info("the webhook takes notifications again")
        self.fault = fault
        retry_in_s = min(2 ** min(notice.attempts, 16), LONGEST_RETRY_S) if fault else None
        while True:  # until this is stored, a delivered notice would be sent again
            with suppress(Refused):
                return await self._store.call(note_attempt, notice.id, retry_in_s)
            await asyncio.sleep(LOOK_S)

    async def _post(self, session: aiohttp.ClientSession, notice: DueNotice) -> str | None:
        body, headers = notice.body.encode(), {"Idempotency-Key": notice.id}
        try:
            async with session.post(self._url, data=body, headers=headers, allow_redirects=False) as response:
                return None if 200 <= response.status < 300 else f"it answers with status {response.status}"
        except TimeoutError:
            return "it does not answer"
        except aiohttp.ClientConnectorError as error:
            return f"it cannot be reached: {error.os_error}"
        except (aiohttp.ClientError, ValueError) as error:
            return f"the request failed: {type(error).__name__}"
