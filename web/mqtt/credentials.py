"""What a connection needs from the disk, read once so that a bad file is named at the start."""

import ssl
from typing import NamedTuple

from ...config.errors import BadInput
from ...config.ship import Broker
from ...config.text import read_text


class Credentials(NamedTuple):
    password: str | None
    tls: ssl.SSLContext | None


def read_credentials(broker: Broker) -> Credentials:
    password = read_text(broker.password_file, 65_535).strip("\n") if broker.password_file else None
    return Credentials(password, _tls_context(broker) if broker.tls else None)


def _tls_context(broker: Broker) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=broker.ca_file)
    except OSError as error:
        raise BadInput(
            f"{broker.ca_file}: cannot be used as `ca_file`: {_cause_of(error)}. "
            "Give the PEM certificate of the authority that signed the broker's."
        ) from None
    if broker.cert_file:
        try:
            # Without a password, OpenSSL would ask the terminal for that of an encrypted key.
            context.load_cert_chain(broker.cert_file, broker.key_file, password="")
        except OSError as error:
            raise BadInput(
                f"{broker.cert_file}: cannot be used as `cert_file` with its `key_file`: {_cause_of(error)}. "
                "Give a PEM certificate and its own key, with no passphrase."
            ) from None
    return context


def _cause_of(error: OSError) -> str:
    if isinstance(error, ssl.SSLError):
        return (error.reason or "unreadable").lower().replace("_", " ")
    return error.strerror or str(error)
