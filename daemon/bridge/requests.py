"""Reads the bridge's ACN sentences."""

import re

from msgspec import Struct

from ...drivers.nmea.codec import Sentence
from .catalogue import MAKER, Entry

_NUMBER = re.compile("[0-9]{0,7}")
_TAG_BLOCK = re.compile(rb"\\([^\\$!*]{1,80})\*[0-9A-Fa-f]{2}\\")


class Request(Struct, frozen=True):
    maker: str
    number: str
    instance: str
    command: str
    """A acknowledge, Q repeat, O transfer responsibility, S silence."""

    @property
    def is_for_all(self) -> bool:
        return self.number != "" and int(self.number) == 0

    @property
    def is_for_one(self) -> bool:
        return not self.is_for_all and int(self.instance or 0) != 0

    def names(self, entry: Entry) -> bool:
        if self.is_for_all:
            return True
        return int(self.number or 0) == entry.number and int(self.instance or 0) in (0, entry.instance)


def request_of(sentence: Sentence) -> Request | None:
    """None if it is no command, or one for another maker's equipment."""
    maker, number, instance, command, flag = (sentence[index] for index in range(1, 6))
    if sentence.kind != "ACN" or flag != "C" or maker not in ("", MAKER):
        return None
    if not (_NUMBER.fullmatch(number) and _NUMBER.fullmatch(instance) and re.fullmatch("[A-Z]", command)):
        return None
    return Request(maker, number, instance, command)


def is_addressed_to(system_id: str, datagram: bytes) -> bool:
    """On a shared network, the TAG block's `d` names whom a command is for. With none, it is for all."""
    tags = [tag for block in _TAG_BLOCK.findall(datagram) for tag in block.split(b",")]
    destinations = [tag[2:] for tag in tags if tag.startswith(b"d:")]
    return not destinations or system_id.encode() in destinations
