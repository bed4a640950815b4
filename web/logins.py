"""Who is logged in. Logins outlast a restart, in a file that holds only hashes of their tokens."""

import asyncio
import hashlib
import logging
import secrets
import time
from concurrent.futures import ThreadPoolExecutor
from math import ceil

from aiohttp import web
from msgspec import Struct
from msgspec.structs import replace

from ..config.errors import BadInput
from ..config.ship import Site
from .crowd import Crowd
from .kept_file import KeptFile
from .messages import Denied, json_response, read_json
from .operators import MAX_NAME_CHARACTERS, Operators, Password, find, name_key
from .slowdown import Slowdown

FILE_NAME = "logins.bin"
MAX_LOGINS = 500
MAX_WAITING_HASHES = 8
FILE_TIMEOUT_S = 1.0

# Hashed in place of an unknown name's password, so that the time taken gives no name away.
_NOBODY = Password(salt=bytes(16))

log = logging.getLogger(__name__)


class _Attempt(Struct):
    name: str
    password: str


class _Login(Struct, frozen=True):
    name: str
    password_digest: bytes
    ends_s: float
    """By the monotonic clock, but in the file by UTC."""


def _digest(secret: bytes) -> bytes:
    return hashlib.sha256(secret).digest()


class Logins:
    def __init__(self, site: Site, operators: Operators) -> None:
        self._operators = operators
        self._known: dict[str, Password] = {}
        self._is_readable = True
        self._lasts_s = site.login_h * 3600
        self._cookie = f"keelwatch-{site.listen.port}"  # browsers share cookies between a host's ports
        self._logins: dict[bytes, _Login] = {}
        self._file = KeptFile(operators.path.with_name(FILE_NAME), dict[bytes, _Login])
        self._has_recalled = False
        self._by_name = Slowdown(free_tries=3)
        self._by_client = Slowdown(free_tries=10)
        self._reader = ThreadPoolExecutor(1, "operators")
        self._hasher = ThreadPoolExecutor(1, "scrypt")
        self._crowd = Crowd(MAX_WAITING_HASHES, 429, "Too many are logging in at once.")

    async def recall(self) -> None:
        """However the clock has been set meanwhile, none gets more than a new login's time."""
        if self._has_recalled:
            return
        kept = await self._file.read() or {}
        self._has_recalled = True
        if kept:
            await self._read_operators()  # so that there is a last reading to stand, should the disk hang
        for token, login in list(kept.items())[-MAX_LOGINS:]:
            left_s = min(login.ends_s - time.time(), self._lasts_s)
            if left_s > 0:
                self._logins[token] = replace(login, ends_s=time.monotonic() + left_s)

    async def _keep(self) -> None:
        to_utc_s = time.time() - time.monotonic()
        await self._file.write(
            {token: replace(login, ends_s=login.ends_s + to_utc_s) for token, login in self._logins.items()}
        )

    def _token_of(self, request: web.Request) -> bytes:
        return _digest(request.cookies.get(self._cookie, "").encode(errors="replace"))

    async def operator_of(self, request: web.Request) -> str | None:
        """None too once the login has expired, or its operator is removed or has a new password."""
        token = self._token_of(request)
        login = self._logins.get(token)
        if login is None or time.monotonic() >= login.ends_s:
            return None
        password = (await self._read_operators()).get(login.name)
        if password is None or _digest(password.scrypt) != login.password_digest:
            self._logins.pop(token, None)
            return None
        return login.name

    async def require(self, request: web.Request) -> str:
        name = await self.operator_of(request)
        if name is None:
            raise Denied(401, "Log in first.")
        return name

    async def log_in(self, request: web.Request) -> web.Response:
        attempt = await read_json(request, _Attempt)
        with self._crowd.joined():
            name, password = await self._try(attempt, request.remote)
        token = secrets.token_urlsafe(32)
        login = _Login(name, _digest(password.scrypt), time.monotonic() + self._lasts_s)
        self._logins[_digest(token.encode())] = login
        if len(self._logins) > MAX_LOGINS:
            del self._logins[next(iter(self._logins))]
        await self._keep()
        response = json_response({"name": name})
        response.set_cookie(
            self._cookie,
            token,
            max_age=ceil(self._lasts_s),
            httponly=True,
            samesite="Strict",
            secure=request.secure or None,
        )
        return response

    async def log_out(self, request: web.Request) -> web.Response:
        if self._logins.pop(self._token_of(request), None):
            await self._keep()
        response = json_response({"name": None})
        response.del_cookie(self._cookie, httponly=True, samesite="Strict")
        return response

    async def _try(self, attempt: _Attempt, client: str | None) -> tuple[str, Password]:
        typed_name = name_key(attempt.name[: 2 * MAX_NAME_CHARACTERS])
        guessers = (self._by_name, (client, typed_name)), (self._by_client, client)
        if wait_s := ceil(max(slowdown.wait_s(guesser, time.monotonic()) for slowdown, guesser in guessers)):
            raise Denied(429, f"Too many wrong passwords. Try again in {wait_s} s.", wait_s)
        for slowdown, guesser in guessers:
            slowdown.count(guesser, time.monotonic())  # before it is judged, or many could be made at once

        operators = await self._read_operators()
        name = find(operators, typed_name)
        password = operators[name] if name else _NOBODY
        if await asyncio.wrap_future(self._hasher.submit(password.matches, attempt.password)) and name:
            for slowdown, guesser in guessers:
                slowdown.forgive(guesser)
            return name, password

        for slowdown, guesser in guessers:
            slowdown.wait_from(guesser, time.monotonic())
        if not operators:
            raise Denied(401, "No operator has been added yet. The `operator` command adds one.")
        raise Denied(401, "The name or the password is wrong.")

    async def _read_operators(self) -> dict[str, Password]:
        """Read afresh each time. A hung disk must not hold up an `ack`, so then the last reading stands."""
        try:
            async with asyncio.timeout(FILE_TIMEOUT_S):
                self._known = await asyncio.wrap_future(self._reader.submit(self._operators.read))
        except TimeoutError:
            pass
        except (BadInput, OSError) as error:
            if self._is_readable:
                log.warning("Nobody can log in: %s", error)
            self._known, self._is_readable = {}, False
        else:
            if not self._is_readable:
                log.info("Operators can log in again")
            self._is_readable = True
        return self._known
