"""Addresses, brokers and web pages, which the ship file and the fleet file give alike."""

import re
from contextlib import suppress
from ipaddress import IPv6Address, ip_network
from typing import Any

from ..errors import BadInput
from ..ship import Broker, Site
from ..text import read_bytes
from ..wiring import Address
from .document import Keys, Section
from .values import DAY_S, Wrong, amount, flag, hours, list_of, positive, shown, text

_HOST_AND_PORT = re.compile(r"(?:\[(?P<ipv6>[^\]]+)\]|(?P<host>[\w.-]+))(?::(?P<port>[0-9]{1,5}))?")
_PORT_OF_SCHEME = {"mqtt": 1883, "mqtts": 8883}


def address(value: object, usual_port: int = 0) -> Address:
    if isinstance(value, str) and (found := _HOST_AND_PORT.fullmatch(value.strip())):
        port = int(found["port"] or usual_port)
        if 0 < port < 65536 and _is_host(found):
            return Address(found["ipv6"] or found["host"], port)
    raise Wrong(
        f'is {shown(value)}. Write "HOST:PORT" with a port from 1 to 65535, '
        'as in "192.0.2.10:502" or "[2001:db8::1]:502".'
    )


def network(value: object) -> str:
    try:
        ip_network(text(value), strict=False)
    except ValueError:
        raise Wrong(f'has {shown(value)}. Give IP addresses, as in "192.0.2.20" or "192.0.2.0/28".') from None
    return text(value)


def read_site(section: Section) -> Site:
    keys: Keys = {
        "listen": address,
        "hosts": list_of(_host_name),
        "stations": list_of(network),
        "login_h": hours,
        "cert_file": section.path,
        "key_file": section.path,
    }
    values = section.read(keys)
    _check_files(section, values)
    return Site(**values)


def read_broker(section: Section) -> Broker | None:
    keys = {
        "url": _broker_url,
        "username": text,
        "keepalive_s": amount(3600, least=1),
        "status_s": positive(DAY_S),
        "status_signals": flag,
        "receipts": flag,
    }
    files = ("password_file", "ca_file", "cert_file", "key_file")
    values = section.read(keys | dict.fromkeys(files, section.path))
    section.require(url='the broker, as in "mqtts://broker.example.com:8883"')
    if "password_file" in section:
        section.require(username="the name that goes with password_file")
    _check_files(section, values)
    if "url" not in values:
        return None
    where, tls = values.pop("url")
    if not tls:
        for key in files[1:]:
            if key in section:
                section.fail(key, "is for TLS, which mqtt:// does not use. Start the url with mqtts://.")
    return Broker(address=where, tls=tls, **values)


def _is_host(found: re.Match[str]) -> bool:
    with suppress(ValueError):
        if found["ipv6"]:
            IPv6Address(found["ipv6"])
        elif found["host"].replace(".", "").isdigit():
            ip_network(found["host"])
        else:
            found["host"].encode("idna")
        return True
    return False


def _host_name(value: object) -> str:
    found = _HOST_AND_PORT.fullmatch(text(value))
    if not found or found["port"] or not _is_host(found):
        raise Wrong(f'has {shown(value)}. Give names with no scheme or port, as in "panel.example.com".')
    return (found["ipv6"] or found["host"]).lower()


def _broker_url(value: object) -> tuple[Address, bool]:
    scheme, _, rest = text(value).strip().partition("://")
    if "@" in rest or "@" in scheme:  # not shown, as it may hold a password
        raise Wrong("holds a login. Move that to username and password_file.")
    with suppress(KeyError, Wrong):
        return address(rest.removesuffix("/"), _PORT_OF_SCHEME[scheme.lower()]), scheme.lower() == "mqtts"
    raise Wrong(f'is {shown(value)}. Write "mqtts://HOST:PORT", or "mqtt://HOST:PORT" for no TLS.')


def _check_files(section: Section, values: dict[str, Any]) -> None:
    if "key_file" in section:
        section.require(cert_file="the certificate that goes with key_file")
    for key, path in values.items():
        if key.endswith("_file") and section.document.checks_files:
            try:
                read_bytes(path)
            except BadInput as error:
                section.fail(key, str(error))
