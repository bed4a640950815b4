"""`[links.NAME]` and `[bridge.NAME]`: the sockets and serial ports."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from ..wiring import Address, BridgePort, Link, Protocol, SerialPort
from .document import Keys, Section
from .network import address, network
from .values import Reader, Wrong, amount, flag, list_of, one_of, positive, shown, text, whole

SERIAL_KEYS = ("device", "baud", "parity", "stop_bits", "data_bits", "rs485")
USUAL_BAUD = {"modbus-rtu": 19200, "modbus-ascii": 19200, "nmea-serial": 4800}
BRIDGE_BAUD = 38400
POLL_S = 0.25
STALE_S = 3.0
STALE_POLLS = 3

LINK_KEYS: Keys = {
    "protocol": one_of(*get_args(Protocol)),
    "poll_s": amount(3600, least=0.001),
    "timeout_s": positive(3600),
    "gap_s": amount(60),
    "stale_s": positive(3 * 3600),
    "require_checksum": flag,
}


def read_link(name: str, section: Section) -> Link | None:
    values = section.read({**LINK_KEYS, **_endpoint_keys(section)})
    section.require(protocol=f"one of {', '.join(get_args(Protocol))}")
    protocol = values.get("protocol")
    if protocol in USUAL_BAUD:
        section.require(device='the serial port, as in "/dev/serial/by-id/..."')
        section.forbid(["address"], f"is not for {protocol}, which uses a serial port")
    elif protocol:
        section.require(address='it as "HOST:PORT"')
        section.forbid(SERIAL_KEYS, f"is for a serial port, which {protocol} does not use")
    if str(protocol).startswith("modbus"):
        section.forbid(["require_checksum"], "is for NMEA. A Modbus frame is always checked")
    if protocol == "modbus-rtu" and values.get("data_bits") == 7:
        section.fail("data_bits", 'is 7, but RTU needs 8. With 7, the protocol is "modbus-ascii".')
    poll_s = values.get("poll_s", POLL_S)
    stale_s = values.setdefault("stale_s", max(STALE_S, STALE_POLLS * poll_s))
    if stale_s <= poll_s and str(protocol).startswith("modbus"):
        mend = f"Give {STALE_POLLS * poll_s:g}, or poll more often."
        section.fail("stale_s", f"is no longer than poll_s, so readings would go bad between polls. {mend}")
    if not section.is_sound:
        return None
    endpoint = _take_endpoint(values, USUAL_BAUD.get(values["protocol"], 0))
    return Link(name=name, endpoint=endpoint, **values)


def read_bridge_port(name: str, section: Section) -> BridgePort | None:
    keys: Keys = {
        "talker": _shaped("[A-Z][A-Z0-9]", 'two capitals, as in "WL"'),
        "system_id": _shaped("[A-Z][A-Z0-9][0-9]{4}", 'two capitals and four digits, as in "WL0001"'),
        "accept_commands": flag,
        "listen": address,
        "senders": list_of(network),
    }
    values = section.read({**keys, **_endpoint_keys(section)})
    if "device" in section:
        section.forbid(["address", "listen", "senders"], "is for UDP, but device names a serial port")
    else:
        section.require(address='a UDP address as "HOST:PORT", or a serial port as device')
        section.forbid(SERIAL_KEYS, "is for a serial port, but there is no device")
        if values.get("accept_commands"):
            section.require(listen="the UDP address at which commands arrive", senders="their IP addresses")
        if values.get("senders") == ():
            section.fail("senders", "is empty. List the IP addresses whose commands are taken.")
    if not section.is_sound:
        return None
    endpoint = _take_endpoint(values, BRIDGE_BAUD)
    return BridgePort(name=name, endpoint=endpoint, **values)


def check_serial_ports(
    table: Section, ports: Mapping[str, Link | BridgePort], users: dict[Path, str]
) -> None:
    """Two readers of one port would take each other's bytes. `users` has the ports met so far."""
    for name, port in ports.items():
        if isinstance(port.endpoint, SerialPort):
            place = table.place_of(name)
            if (user := users.setdefault(port.endpoint.device, place)) != place:
                table.table(name).fail("device", f"is also the port of {user}. Give each a port of its own.")


def _endpoint_keys(section: Section) -> Keys:
    return {
        "address": address,
        "device": section.path,
        "baud": whole(300, 4_000_000),
        "parity": one_of("N", "E", "O"),
        "stop_bits": whole(1, 2),
        "data_bits": whole(7, 8),
        "rs485": flag,
    }


def _take_endpoint(values: dict[str, Any], usual_baud: int) -> Address | SerialPort:
    serial = {key: values.pop(key) for key in SERIAL_KEYS if key in values}
    return SerialPort(**{"baud": usual_baud, **serial}) if serial else Address(*values.pop("address"))


def _shaped(pattern: str, words: str) -> Reader[str]:
    def read(value: object) -> str:
        if not re.fullmatch(pattern, text(value)):
            raise Wrong(f"is {shown(value)}. Give {words}.")
        return text(value)

    return read
