"""The ship's Ed25519 keys, in PEM files. Signatures are Base64 text."""

import re
from base64 import b64decode, b64encode
from collections.abc import Iterable, Sequence
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from ..config.errors import BadInput
from ..config.text import read_text
from .files import PRIVATE_KEY, PUBLIC_KEY, beside, drafted, move

Keys = Sequence[Ed25519PublicKey]

MAX_KEY_FILE_BYTES = 100_000

# RFC 8410: in DER, such a key is a fixed prefix and its 32 bytes. That spares the daemon
# `cryptography.hazmat.primitives.serialization`, and all the ciphers that it imports.
_PREFIX = {
    "PUBLIC": bytes.fromhex("302a300506032b6570032100"),
    "PRIVATE": bytes.fromhex("302e020100300506032b657004220420"),
}


class ShipKey:
    """The key that signs. A new one has a provisional name until it has signed a logbook.

    So a `ship.key` proves that its folder has held a signed logbook, even after a kill in between.
    """

    def __init__(self, directory: Path) -> None:
        self._path = directory / PRIVATE_KEY
        self._provisional = beside(self._path, ".new")
        self.has_signed = self._path.exists()
        path = self._path if self.has_signed else self._provisional
        found = _from_pem(path.read_text("ascii", "replace"), "PRIVATE") if path.exists() else []
        if found:
            self._private = Ed25519PrivateKey.from_private_bytes(found[0])
        else:
            self._private = Ed25519PrivateKey.generate()
            if self.has_signed:
                move(path, beside(path, ".damaged"))
            with drafted(path, mode=0o600) as draft:
                draft.write_text(_to_pem(self._private.private_bytes_raw(), "PRIVATE"))
        self.public = self._private.public_key()

    def sign(self, message: str) -> str:
        return b64encode(self._private.sign(message.encode())).decode()

    def publish(self, former: Keys = ()) -> None:
        """Puts this key first in `ship.pub`, which keeps the keys that signed before it."""
        path = self._path.with_name(PUBLIC_KEY)
        listed: Keys = []
        with suppress(BadInput):
            listed = read_keys(path)
        text = pem_of([self.public, *listed, *former])
        if text != pem_of(listed):
            with drafted(path) as draft:
                draft.write_text(text)

    def confirm(self) -> None:
        if not self.has_signed:
            move(self._provisional, self._path)
            self.has_signed = True


def read_keys(path: Path) -> Keys:
    """Every key of a `ship.pub`. It holds several once the ship's computer has been replaced."""
    if keys := parse_keys(read_text(path, MAX_KEY_FILE_BYTES)):
        return keys
    raise BadInput(f"{path}: holds no Ed25519 public key. Give the ship.pub from the logbook's folder.")


def parse_keys(text: str) -> Keys:
    return [Ed25519PublicKey.from_public_bytes(raw) for raw in _from_pem(text, "PUBLIC")]


def pem_of(keys: Iterable[Ed25519PublicKey]) -> str:
    return "".join(dict.fromkeys(_to_pem(key.public_bytes_raw(), "PUBLIC") for key in keys))


def fingerprint_of(key: Ed25519PublicKey) -> str:
    """As `openssl pkey -pubin -in ship.pub -outform DER | sha256sum` gives it."""
    return sha256(_PREFIX["PUBLIC"] + key.public_bytes_raw()).hexdigest()


def is_signed(message: str, signature: object, keys: Keys) -> bool:
    return signer_of(message, signature, keys) is not None


def signer_of(message: str, signature: object, keys: Keys) -> Ed25519PublicKey | None:
    try:
        raw = b64decode(str(signature))
    except ValueError:
        return None
    if b64encode(raw).decode() != signature:
        return None
    for key in keys:
        with suppress(InvalidSignature):
            key.verify(raw, message.encode(errors="replace"))
            return key
    return None


def _to_pem(raw: bytes, half: str) -> str:
    body = b64encode(_PREFIX[half] + raw).decode()
    return f"-----BEGIN {half} KEY-----\n{body}\n-----END {half} KEY-----\n"


def _from_pem(text: str, half: str) -> list[bytes]:
    found = []
    for body in re.findall(f"-----BEGIN {half} KEY-----([^-]*)-----END", text):
        with suppress(ValueError):
            der = b64decode(body)
            if der[:-32] == _PREFIX[half]:
                found.append(der[-32:])
    return found
