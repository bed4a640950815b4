"""A plain HTTP client, which sends no header that it is not given."""

import json
from urllib.error import HTTPError
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from keelwatch.tests.daemon.panel.ships import OPERATOR, PASSWORD
from keelwatch.tests.support import PATIENCE_S


class Client:
    def __init__(self, rig, headers=None):
        self._url = rig.panel_url.rstrip("/")
        self._headers = {"Content-Type": "application/json", **(headers or {})}
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def open(self, path, body=None, method=None):
        data = None if body is None else json.dumps(body).encode()
        try:
            return self._opener.open(
                Request(self._url + path, data, self._headers, method=method), timeout=PATIENCE_S
            )
        except HTTPError as error:
            return error

    def ask(self, path, body=None, method=None):
        """The status and the JSON."""
        with self.open(path, body, method) as response:
            return response.status, json.load(response)

    def is_answered(self):
        try:
            return self.ask("/api/status")[0] == 200
        except OSError:
            return False

    def get(self, path):
        status, answer = self.ask(path)
        assert status == 200, answer
        return answer

    def command(self, text):
        return self.ask("/api/commands", {"text": text})[0]

    def log_in(self, name=OPERATOR, password=PASSWORD):
        return self.ask("/api/login", {"name": name, "password": password})[0]
