"""The PostgreSQL connection. It is imported only by a fleet that asks for one."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import psycopg
from psycopg.conninfo import conninfo_to_dict
from psycopg.types.string import TextLoader

from ...config.errors import BadInput
from .database import BUSY_S, Database, Row, Unavailable

_LOCK = int.from_bytes(b"keel")
_DEFAULTS = {
    "application_name": "keelwatch",
    "client_encoding": "UTF8",
    "connect_timeout": BUSY_S,
    "keepalives_idle": 3 * BUSY_S,
    "tcp_user_timeout": 6 * BUSY_S * 1000,
}
_TIMEOUTS_S = {
    "lock_timeout": BUSY_S,
    "statement_timeout": 6 * BUSY_S,
    # So that a receiver which stalls lets go of its ships.
    "idle_in_transaction_session_timeout": 3 * BUSY_S,
}


class Postgres(Database):
    # Not jsonb, which respells numbers and so would break the hashes.
    json_type = "JSON"
    time_type = 'TEXT COLLATE "C"'
    table_names_sql = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"

    def __init__(self, url: str) -> None:
        try:
            given = conninfo_to_dict(url)
        except psycopg.Error:
            raise BadInput('store.url: cannot be read. Write "postgresql://USER@HOST/DATABASE".') from None
        self.name = f"the PostgreSQL database {given.get('dbname', '')}".strip()
        with self._translated():
            conninfo = psycopg.conninfo.make_conninfo("", **{**_DEFAULTS, **given})  # type: ignore[arg-type]
            self._postgres = psycopg.connect(conninfo, autocommit=True)
            self._postgres.adapters.register_loader("json", TextLoader)
            if self._postgres.info.parameter_status("server_encoding") not in ("UTF8", "SQL_ASCII"):
                self.close()
                raise BadInput(f"{self.name}: cannot hold every script. Create it with the encoding UTF8.")
            # A receipt says that a record is committed, whatever the server's own habit.
            if self.run("SHOW synchronous_commit") == [("off",)]:
                self.run("SET synchronous_commit = on")
            for name, seconds in _TIMEOUTS_S.items():
                if self.run(f"SHOW {name}") == [("0",)]:  # the server's or the URL's own stands
                    self.run(f"SET {name} = '{seconds}s'")

    def run(self, sql: str, *values: object) -> list[Row]:
        with self._translated():
            cursor = self._postgres.execute(sql.replace("?", "%s").encode(), values)
            return cursor.fetchall() if cursor.description else []

    def run_for_each(self, sql: str, rows: Sequence[Row]) -> None:
        with self._translated():
            self._postgres.cursor().executemany(sql.replace("?", "%s").encode(), rows)

    def insert(self, table: str, rows: Sequence[Row]) -> None:
        with self._translated(), self._postgres.cursor().copy(f"COPY {table} FROM STDIN".encode()) as copy:
            for row in rows:
                copy.write_row(row)

    def begin(self, alone: bool) -> None:
        self.run("BEGIN")
        if alone:
            self.run("SELECT pg_advisory_xact_lock(?)", _LOCK)

    def close(self) -> None:
        self._postgres.close()

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except (psycopg.IntegrityError, psycopg.DataError):
            raise
        except psycopg.Error as error:
            raise Unavailable(f"{self.name}: {' '.join(str(error).split())}") from None
