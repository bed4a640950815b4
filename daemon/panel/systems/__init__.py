"""The systems whose pages need routes of their own. Each is a module here, under its table's name."""

from collections.abc import Awaitable, Callable, Iterator
from importlib import import_module

from aiohttp import web

from ...watch import Watch

_TABLES = ("stability",)

Admit = Callable[[web.Request], Awaitable[object]]
"""Raises unless the request comes from a station or an operator."""


def own_routes(watch: Watch, admit: Admit) -> Iterator[web.RouteDef]:
    for table in _TABLES:
        if watch.ship.tables.get(table):
            yield from import_module(f"{__name__}.{table}").Routes(watch, admit).routes
