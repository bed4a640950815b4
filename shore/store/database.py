"""One connection to either kind of database. The SQL above it is what both understand, with `?` marks."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Self

from ...config.errors import Refused

Row = tuple[Any, ...]

BUSY_S = 10


class Unavailable(Refused):
    """The store cannot be used just now. The connection is of no more use."""


class Database(ABC):
    name: str
    """For messages. It holds no password."""
    format = 0
    """Of the store in it, once that is open."""
    json_type: str
    time_type: str
    table_names_sql: str

    @abstractmethod
    def run(self, sql: str, *values: object) -> list[Row]: ...

    @abstractmethod
    def run_for_each(self, sql: str, rows: Sequence[Row]) -> None: ...

    @abstractmethod
    def insert(self, table: str, rows: Sequence[Row]) -> None:
        """Each row has every column, in the table's order."""

    @abstractmethod
    def begin(self, alone: bool) -> None: ...

    @abstractmethod
    def close(self) -> None: ...

    @contextmanager
    def transaction(self, alone: bool = False) -> Iterator[None]:
        """With `alone`, it waits for any other that asked for the same."""
        self.begin(alone)
        try:
            yield
        except Unavailable:
            raise
        except BaseException:
            self.run("ROLLBACK")
            raise
        self.run("COMMIT")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def marks_for(values: Sequence[object]) -> str:
    return ", ".join("?" * len(values))
