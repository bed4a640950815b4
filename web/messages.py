"""JSON in and out, and the answers that say no."""

import asyncio
from typing import TypeVar

import msgspec
from aiohttp import web

MAX_BODY_BYTES = 64_000
BODY_TIMEOUT_S = 10

Body = TypeVar("Body")


class Denied(Exception):
    """Ends a request with this status, and `{"reason": ...}` for the page to show."""

    def __init__(self, status: int, reason: str, retry_after_s: int | None = None) -> None:
        super().__init__(reason)
        self.status = status
        self.retry_after_s = retry_after_s

    def response(self) -> web.Response:
        response = json_response({"reason": str(self)}, self.status)
        if self.retry_after_s is not None:
            response.headers["Retry-After"] = str(self.retry_after_s)
        return response


def too_large() -> Denied:
    return Denied(413, f"The request is over the limit of {MAX_BODY_BYTES // 1000} kB.")


def json_response(value: object, status: int = 200) -> web.Response:
    """Bytes are taken as JSON that is encoded already."""
    body = value if isinstance(value, bytes) else msgspec.json.encode(value)
    return web.Response(body=body, status=status, content_type="application/json")


async def read_json(request: web.Request, shape: type[Body]) -> Body:
    try:
        async with asyncio.timeout(BODY_TIMEOUT_S):
            body = await request.read()
        return msgspec.json.decode(body, type=shape)
    except web.HTTPRequestEntityTooLarge:
        raise too_large() from None
    except TimeoutError:
        raise Denied(408, "The request's body did not arrive in time.") from None
    except RecursionError:
        raise Denied(400, "The request is nested too deeply.") from None
    except (msgspec.DecodeError, UnicodeError, web.RequestPayloadError) as error:
        raise Denied(400, f"The request is not the JSON that is expected here: {error}") from None
