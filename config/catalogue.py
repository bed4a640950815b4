"""Declarations that are imported when first asked for, so that a ship pays for none that it lacks."""

import sys
from collections.abc import Iterator, Mapping
from functools import cache
from pkgutil import resolve_name
from typing import TypeVar, cast

T = TypeVar("T")

_resolved = cache(resolve_name)


class Catalogue(Mapping[str, T]):
    def __init__(self, **homes: str) -> None:
        self.homes = homes
        """For each table of the ship file, "module:NAME", as an entry point is written."""

    def __getitem__(self, table: str) -> T:
        return cast(T, _resolved(self.homes[table]))

    def loaded_first(self) -> Iterator[T]:
        """For a search that may end before it has to import anything."""
        tables = sorted(self.homes, key=lambda table: self.homes[table].partition(":")[0] not in sys.modules)
        return (self[table] for table in tables)

    def __contains__(self, table: object) -> bool:
        return table in self.homes

    def __iter__(self) -> Iterator[str]:
        return iter(self.homes)

    def __len__(self) -> int:
        return len(self.homes)
