"""`[signals]` and `[outputs]`: where each value lives on a Modbus unit, and how it is scaled."""

import re
from collections.abc import Mapping
from typing import Any, get_args

from ..wiring import Link, NumberType, Output, Signal, Span, Table, WordOrder
from .document import Keys, Section
from .names import Names
from .values import Wrong, figure, flag, list_of, one_of, pair, shown, text, whole

TABLES: tuple[Table, ...] = get_args(Table)
LAST_ADDRESS = 65535
LAST_SERIAL_UNIT = 247

modbus_address = whole(0, LAST_ADDRESS)


def _rising(value: object) -> Span:
    low, high = pair(value)
    if low >= high:
        raise Wrong(f"does not rise from {low:g} to {high:g}. Write [LO, HI], the lower number first.")
    return low, high


def _range(value: object) -> Span:
    low, high = pair(value)
    if low == high:
        raise Wrong(f"has {low:g} twice, so the reading could never change. Give the two ends of the scale.")
    return low, high


def _scale(value: object) -> float:
    if figure(value) == 0:
        raise Wrong("is 0, so the reading could never change. Give the value of one raw step.")
    return figure(value)


def _local_id(value: object) -> str:
    if not re.fullmatch(r"(/[\w.~-]+){2,}", text(value), re.ASCII):
        raise Wrong(
            f'is {shown(value)}. Give a path, as in "/dnv-v2/vis-3-4a/411.1/C101.31-2/meta/qty-temperature".'
        )
    return text(value)


def _meanings(value: object) -> dict[int, str]:
    if not isinstance(value, dict) or not all(code.isdecimal() and len(code) < 6 for code in value):
        raise Wrong(f'is {shown(value)}. Give each code its words, as in {{ 3 = "broken wire" }}.')
    return {int(code): text(words) for code, words in value.items()}


DIGITAL_KEYS: Keys = {"invert": flag, "bit": whole(0, 15)}
ANALOGUE_KEYS: Keys = {
    "measured_in": text,
    "type": one_of(*get_args(NumberType)),
    "order": one_of(*get_args(WordOrder)),
    "scale": _scale,
    "offset": figure,
    "raw": _rising,
    "range": _range,
    "valid": _rising,
    "no_value": list_of(figure),
    "status_bits": whole(0, 0xFFFF),
    "fault_bits": whole(0, 0xFFFF),
    "status_register": modbus_address,
    "status_meanings": _meanings,
}
SIGNAL_KEYS: Keys = {
    **dict.fromkeys(TABLES, modbus_address),
    **DIGITAL_KEYS,
    **ANALOGUE_KEYS,
    "local_id": _local_id,
}
OUTPUT_KEYS: Keys = {"coil": modbus_address, "holding_register": modbus_address, "bit": whole(0, 15)}
PROFILE_KEYS = ("profile", "channel", "base")


def read_signal(name: str, section: Section, names: Names) -> Signal | None:
    values = _read_point(section, names, SIGNAL_KEYS)
    tables = [table for table in TABLES if table in section]
    if len(tables) != 1:
        cause = f"has both {tables[0]} and {tables[1]}" if tables else "has no address"
        section.fail("", f"{cause}. Give one of {', '.join(TABLES)}, or a profile and a channel.")
        return None
    [table] = tables
    if not table.endswith("register"):
        section.forbid(["bit", *ANALOGUE_KEYS], f"is for a register, but a {table} is only on or off")
    elif "bit" in section:
        unused = ANALOGUE_KEYS.keys() - ({"type"} if values.get("type") in ("uint16", "int16") else set())
        section.forbid(unused, "is for an analogue signal, but bit makes this one digital")
    else:
        section.forbid(["invert"], "is for a digital signal, but this register has no bit")
        _check_width(section, values, table)
        _check_scaling(section)
        _check_codes(section, values)
    if not section.is_sound:
        return None
    address = values.pop(table)
    return Signal(name=name, table=table, address=address, **values)


def read_output(name: str, section: Section, names: Names) -> Output | None:
    values = _read_point(section, names, OUTPUT_KEYS)
    if "holding_register" in section:
        section.require(bit="the bit that is the output, from 0 (the lowest) to 15")
        section.forbid(["coil"], "cannot be combined with holding_register")
    else:
        section.require(coil="the coil's address, counted from 0; or holding_register and bit")
        section.forbid(["bit"], "is for a holding_register, but a coil is only on or off")
    return Output(name=name, **values) if section.is_sound else None


def check_coils(table: Section, outputs: Mapping[str, Output], links: Mapping[str, Link]) -> None:
    owners: dict[object, str] = {}
    for name, output in outputs.items():
        device = links[output.link].endpoint if output.link in links else output.link
        place = device, output.unit, output.table, output.address, output.bit
        if (owner := owners.setdefault(place, name)) != name:
            table.fail(name, f"is the same coil as outputs.{owner}. Give each output a coil of its own.")


def _read_point(section: Section, names: Names, keys: Keys) -> dict[str, Any]:
    values = section.read({"link": names.modbus_link, "unit": whole(0, 255), **keys}, PROFILE_KEYS)
    section.require(link="the name of a Modbus link", unit="the device's Modbus unit number")
    link = names.links.get(values.get("link", ""))
    if link and link.protocol != "modbus-tcp" and not 1 <= values.get("unit", 1) <= LAST_SERIAL_UNIT:
        section.fail(
            "unit",
            f"is {values['unit']}, which no device on a serial line has. Give 1 to {LAST_SERIAL_UNIT}.",
        )
    return values


def _check_width(section: Section, values: Mapping[str, Any], table: Table) -> None:
    if values.get("type", "").endswith("32"):
        section.require(order='the order of its bytes: "ABCD" (high word first), "CDAB", "BADC" or "DCBA"')
        section.forbid(["status_bits", "fault_bits"], "is for a 16-bit register")
        if values.get(table) == LAST_ADDRESS:
            section.fail(table, f"leaves no room for the second word. Give {LAST_ADDRESS - 1} or less.")
    elif values.get("order", "ABCD") != "ABCD" and ("type" in values or "type" not in section):
        section.fail("order", "is for 32 bits, but this signal has 16. Give its type, or remove order.")
    if values.get("fault_bits", 0) & ~values.get("status_bits", 0):
        section.fail("fault_bits", "has bits that are not in status_bits. Add them there.")


def _check_scaling(section: Section) -> None:
    if "raw" in section or "range" in section:
        section.require(
            raw="the raw values at the two ends of range, as [LO, HI]",
            range="the readings at the two ends of the scale, as [LO, HI]",
        )
        section.forbid(["scale", "offset"], "cannot be combined with raw and range")


def _check_codes(section: Section, values: Mapping[str, Any]) -> None:
    """A code may be written signed or not: manuals give an int16's -32768 as 0x8000."""
    kind = values.get("type", "uint16")
    if kind == "float32" or ("type" in section and "type" not in values):
        return
    count = 2 ** (32 if kind.endswith("32") else 16)
    for code in values.get("no_value", ()):
        if code % 1 or not -count / 2 <= code < count:
            section.fail(
                "no_value", f"has {code:g}, which a {kind} cannot hold. Give the code before scaling."
            )
