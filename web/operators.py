"""The file of those who may log in, with a hash of each one's password."""

import fcntl
import hashlib
import hmac
import os
import secrets
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, BinaryIO, Literal

import msgspec
from msgspec import Meta, Struct

from ..config.errors import BadInput, Refused
from ..config.text import read_text

FILE_NAME = "operators.json"
MAX_NAME_CHARACTERS = 64
MAX_PASSWORD_CHARACTERS = 1000
ANONYMOUS_PREFIX = "panel@"
"""Starts the name recorded for a station with no login, so no operator's name may."""


class Password(Struct, frozen=True, kw_only=True):
    """An scrypt hash. One takes 32 MiB, a size that glibc always gives back to the system afterwards."""

    n: Literal[16384, 32768, 65536] = 32768
    r: Annotated[int, Meta(ge=2, le=8)] = 8
    p: Annotated[int, Meta(ge=1, le=16)] = 3
    salt: bytes
    scrypt: bytes = b""

    @classmethod
    def of(cls, password: str) -> "Password":
        salted = cls(salt=secrets.token_bytes(16))
        return msgspec.structs.replace(salted, scrypt=salted._hash(password))

    def matches(self, password: str) -> bool:
        return hmac.compare_digest(self._hash(password), self.scrypt)

    def _hash(self, password: str) -> bytes:
        secret = unicodedata.normalize("NFKC", password).encode()
        return hashlib.scrypt(secret, salt=self.salt, n=self.n, r=self.r, p=self.p, maxmem=2**27, dklen=32)


class _Content(Struct):
    version: Literal[1]
    operators: dict[str, Password]


def name_key(name: str) -> str:
    """Names are alike whatever their case, as a touch keyboard capitalises by itself."""
    return unicodedata.normalize("NFKC", name).strip().casefold()


def find(operators: dict[str, Password], name: str) -> str | None:
    """The name as it was added."""
    key = name_key(name)
    return next((known for known in operators if name_key(known) == key), None)


def check_name(name: str) -> None:
    if not (name.strip() and name.isprintable() and len(name) <= MAX_NAME_CHARACTERS):
        raise BadInput(f"NAME: must be 1 to {MAX_NAME_CHARACTERS} printable characters.")
    if name_key(name).startswith(ANONYMOUS_PREFIX):
        raise BadInput(f"NAME: cannot start with {ANONYMOUS_PREFIX!r}, which records use for no login.")


class Operators:
    def __init__(self, directory: Path) -> None:
        self.path = directory / FILE_NAME

    def read(self) -> dict[str, Password]:
        if not self.path.exists():
            return {}
        try:
            return msgspec.json.decode(read_text(self.path), type=_Content).operators
        except (msgspec.DecodeError, RecursionError) as error:
            raise BadInput(
                f"{self.path}: is damaged, or from a newer keelwatch ({error}). "
                "Put back a copy, or delete it and add the operators again."
            ) from None

    def add(self, name: str, password: str) -> bool:
        """Gives a known operator a new password, and then returns False."""
        check_name(name)
        if not 0 < len(password) <= MAX_PASSWORD_CHARACTERS:
            raise BadInput(f"The password must be 1 to {MAX_PASSWORD_CHARACTERS} characters long.")
        hashed = Password.of(password)
        with self._editing() as operators:
            known = find(operators, name)
            operators[known or name.strip()] = hashed
        return known is None

    def remove(self, name: str) -> None:
        with self._editing() as operators:
            known = find(operators, name)
            if known is None:
                raise Refused(f"There is no operator {name!r}. `list` shows those that there are.")
            del operators[known]

    @contextmanager
    def _editing(self) -> Iterator[dict[str, Password]]:
        """One editor at a time, and a reader sees the old file or the new."""
        self.path.parent.mkdir(parents=True, exist_ok=True)
        with open_private(self.path.with_suffix(".lock")) as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            operators = self.read()
            yield operators
            draft = self.path.with_suffix(".new")
            with open_private(draft) as file:
                file.write(msgspec.json.format(msgspec.json.encode(_Content(1, operators))) + b"\n")
                file.flush()
                os.fsync(file.fileno())
            draft.replace(self.path)


def open_private(path: Path) -> BinaryIO:
    file = os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT | os.O_TRUNC | os.O_NOFOLLOW, 0o600), "wb")
    if os.geteuid() == 0:  # after `sudo`, the daemon's user must still be able to read it
        folder = path.parent.stat()
        os.fchown(file.fileno(), folder.st_uid, folder.st_gid)
    return file
