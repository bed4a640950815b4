"""A client of the panel's HTTP API."""

import ssl
from collections.abc import Mapping
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import msgspec

from ...config.errors import BadInput, Refused

TIMEOUT_S = 15.0
MAX_ANSWER_BYTES = 32_000_000


class PanelClient:
    """Raises Refused for any answer but the one that a panel should give."""

    def __init__(self, url: str, ca_file: Path | None = None) -> None:
        try:
            parts = urlsplit(url)
            host, port = parts.hostname, parts.port
            if parts.scheme not in ("http", "https") or not host or not host.isascii() or " " in host:
                raise ValueError
        except ValueError:
            raise BadInput(f"--panel: {url!r} is no address. Give one like http://192.0.2.10:8080") from None
        self.url = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"
        self._headers = {"Content-Type": "application/json"}
        self._connection = (
            HTTPSConnection(host, port, timeout=TIMEOUT_S, context=_trusting(ca_file))
            if parts.scheme == "https"
            else HTTPConnection(host, port, timeout=TIMEOUT_S)
        )

    def get(self, path: str) -> Any:
        return self._ask(path, None)

    def log_in(self, name: str, password: str) -> None:
        self._ask("/api/login", {"name": name, "password": password})

    def command(self, text: str) -> bool:
        return bool(self._ask("/api/commands", {"text": text}).get("accepted"))

    def _ask(self, path: str, body: Mapping[str, str] | None) -> Any:
        connection = self._connection
        try:
            connection.request(
                "POST" if body else "GET", path, msgspec.json.encode(body) if body else None, self._headers
            )
            response = connection.getresponse()
            answer = msgspec.json.decode(response.read(MAX_ANSWER_BYTES))
        except (OSError, HTTPException) as error:
            raise Refused(f"{self.url} does not answer ({error}). Start the bench's daemon first.") from None
        except msgspec.DecodeError:
            raise Refused(f"{self.url} is no keelwatch panel. Give the address in its [panel].") from None
        finally:
            connection.close()
        if response.status not in (200, 409):
            reason = answer.get("reason") if isinstance(answer, dict) else None
            raise Refused(f"{self.url}{path}: {reason or response.reason}")
        if cookie := response.getheader("Set-Cookie"):
            self._headers["Cookie"] = cookie.partition(";")[0]
        return answer


def _trusting(ca_file: Path | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise BadInput(f"{ca_file}: cannot be read ({error.strerror}). Give a PEM certificate.") from None
