"""A whole copy of a logbook, and its way onto another computer.

A backup has the public keys but never the private one, so it can be handed to anyone.
"""

import os
import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

from ..alarms.records import Record, format_time
from ..config.errors import BadInput, Refused
from .connection import Damaged
from .database import Database, created, put_head, put_memory, put_rows, put_seal
from .files import BACKUP_TABLE, DATABASE, PRIVATE_KEY, PUBLIC_KEY, beside, start_of
from .kept_head import path_of_head
from .keys import Keys, ShipKey, parse_keys, pem_of, read_keys
from .query import Query
from .reader import PAGE_ROWS, Reader
from .verification import Progress, Verification, no_progress, verify_logbook
from .writer import Writer


def back_up(directory: Path, target: Path, progress: Progress = no_progress) -> Verification:
    """Gives the result of verifying the copy."""
    if target.exists():
        raise Refused(f"{target}: exists already, and is left as it is. Give the backup another name.")
    with Reader(directory) as reader:
        if reader.is_unsigned():
            raise Refused(f"{reader.path}: is not signed yet. Start the daemon once, then back it up.")
        keys = read_keys(directory / PUBLIC_KEY)
        with _copied(reader, target, lambda share: progress(share / 2)) as copy:
            mark = {"time": format_time(time.time()), "keys": pem_of(keys)}
            copy.table(BACKUP_TABLE).insert(mark)
    with Reader(target) as reader:
        return verify_logbook(reader, keys, lambda share: progress(0.5 + share / 2))


def restore(source: Path, directory: Path, imo: int, progress: Progress = no_progress) -> Verification:
    """The caller holds the daemon's lock."""
    target = directory / DATABASE
    if target.exists() or beside(target, "-wal").exists():
        raise Refused(
            f"{directory}: holds a logbook, which is never overwritten. Move the folder away first."
        )
    if not source.is_file():
        raise BadInput(f"{source}: there is no such file. Give one that `keelwatch backup` wrote.")
    with Reader(source) as reader:
        made, keys = _mark_of(reader)
        verification = verify_logbook(reader, keys, lambda share: progress(share / 2))
        if not verification.ok:
            raise Refused(f"{source}: is not restored. {verification.summary} Use an earlier backup.")
        _check_ship(reader, imo)
        directory.mkdir(parents=True, exist_ok=True)
        key = ShipKey(directory)
        key.publish(former=keys)
        with _copied(reader, target, lambda share: progress(0.5 + share / 2)) as copy:
            copy.table(BACKUP_TABLE).insert({"time": made})
            ending = reader.ending()
            carry_on(Writer(copy, key, ending.head, ending.memory))
            path_of_head(target).unlink(missing_ok=True)
    key.confirm()
    _hand_over(directory)
    return verification


def is_database(path: Path) -> bool:
    return start_of(path).startswith(b"SQLite format 3\0")


def verify_backup(path: Path, key_file: Path | None, progress: Progress) -> Verification:
    """Or any logbook that has been moved out of its place."""
    with Reader(path) as reader:
        if key_file or not reader.has_table(BACKUP_TABLE):
            return verify_logbook(reader, read_keys(key_file or path.with_name(PUBLIC_KEY)), progress)
        result = verify_logbook(reader, _mark_of(reader)[1], progress)
    note = (
        "The key came from the backup itself, so this rules out damage but not forgery. For that, give --key."
    )
    return result.with_notes(note) if result.ok else result


def carry_on(writer: Writer, also: Sequence[Record] = ()) -> None:
    """Turns a backup into a logbook."""
    with writer.database.atomic():
        made = writer.database.execute(f"SELECT max(time) FROM {BACKUP_TABLE}").fetchone()[0]
        writer.database.table(BACKUP_TABLE).drop()
        writer.go_on_anew(also, backup_time=made)


def _mark_of(reader: Reader) -> tuple[str, Keys]:
    """When a backup was made, and the public keys that came with it."""
    try:
        marks = reader.select(f"SELECT time, keys FROM {BACKUP_TABLE}")
    except Damaged:
        marks = []
    if not marks or not (keys := parse_keys(str(marks[0][1]))):
        raise BadInput(
            f"{reader.path}: is no backup, or is damaged. Give a file that `keelwatch backup` wrote."
        )
    return marks[0][0], keys


@contextmanager
def _copied(reader: Reader, target: Path, progress: Progress) -> Iterator[Database]:
    """Row by row, as SQLite's own backup would hold the daemon's write-ahead log open throughout."""
    ending = reader.ending()
    rows = reader.rows(Query(before_seq=ending.last_seq + 1))
    try:
        with created(target) as copy:
            while page := list(islice(rows, PAGE_ROWS)):
                with copy.atomic():
                    put_rows(copy, page)
                progress(page[-1][0] / max(ending.last_seq, 1))
            with copy.atomic():
                put_memory(copy, ending.memory)
                if ending.head:
                    put_head(copy, ending.head)
                if ending.seal:
                    put_seal(copy, ending.seal)
            yield copy
    except sqlite3.Error as error:
        raise Refused(f"{target}: could not be written: {error}. Is there room on its disk?") from None


def _check_ship(reader: Reader, imo: int) -> None:
    for start in reader.records(Query(kinds=("system",), subject="start", newest_first=True, limit=1)):
        if (theirs := start["data"].get("ship", {}).get("imo", imo)) != imo:
            raise Refused(
                f"{reader.path}: is the logbook of IMO {theirs}, and the ship file is for IMO {imo}."
            )


def _hand_over(directory: Path) -> None:
    """What root restores has to belong to the daemon's user, who owns the folder."""
    if os.geteuid() == 0:
        owner = directory.stat()
        for name in (DATABASE, PRIVATE_KEY, PUBLIC_KEY):
            os.chown(directory / name, owner.st_uid, owner.st_gid, follow_symlinks=False)
