"""The field faults that the simulated units can have, by the names that scenarios use."""

from collections.abc import Collection
from random import Random

Extent = bool | Collection[int]
"""Off, on for every unit, or on for these units."""

LINK_FAULTS = {
    "down": "connections are refused, or the serial adapter is unplugged",
    "busy": "another program holds the serial port",
    "echo": "the adapter sends each request back",
    "hang_up": "the connection is closed after each reply",
    "slow_gateway": "a gateway waits 2 s for each silent unit, and all other requests wait behind it",
    "slow_start": "nothing is heard for the first 2 s of a connection",
}
UNIT_FAULTS = {
    "silent": "does not answer",
    "late": "answers after one and a half times `timeout_s`",
    "exception": "answers with exception 4",
    "unmapped": "refuses every address that the ship's file does not declare",
    "split": "sends each reply in pieces",
    "stray_zeros": "sends zero bytes after each reply",
    "noise": "sends noise before each reply",
    "half_frame": "sends only the first half of each reply",
    "garbled": "sends replies that noise has damaged",
    "deaf": "hears nothing for 100 ms after each reply",
    "power_loss": "has no power: forgets its coils and does not answer",
    "short_reads": "refuses a read of over 50 addresses",
    "no_single_write": "has only functions 15 and 16 for writing",
    "no_mask_write": "lacks function 22",
    "wrong_echo": "acknowledges a write with another value",
    "unit_zero": "puts unit 0 in the TCP header of each reply",
    "long_header": "states a length that is one too high in the TCP header",
}
SIGNAL_FAULTS = {
    "refused": "a read that includes it gets exception 4",
    "swapped": "its two words are swapped",
    "no_value": "it holds its first `no_value` code",
    "broken_loop": "its loop carries no current",
}

DEAF_S = 0.1
SLOW_START_S = 2.0
GATEWAY_WAIT_S = 2.0
SHORT_READ = 50
LATE_FACTOR = 1.5
_MOST_PIECES = 8
_PROTOCOL_AT, _LENGTH_AT, _UNIT_AT = 2, 5, 6
"""In the TCP header; of the length, its low byte."""


class Faults:
    """Those that a link has at present, and what they do to a reply's bytes."""

    def __init__(self, is_rtu: bool, seed: int) -> None:
        self._is_rtu = is_rtu
        self._random = Random(seed)
        self._extents: dict[str, Extent] = dict.fromkeys((*LINK_FAULTS, *UNIT_FAULTS), False)

    def set(self, name: str, extent: Extent) -> None:
        if name not in self._extents:
            raise KeyError(name)
        self._extents[name] = extent

    def has(self, name: str, unit: int | None = None) -> bool:
        extent = self._extents[name]
        return extent if isinstance(extent, bool) else unit in extent

    def pieces_of(self, reply: bytes, unit: int) -> list[bytes]:
        """What goes on the line in place of `reply`, with a short pause between the pieces."""
        random = self._random
        if not self._is_rtu and self.has("unit_zero", unit):
            reply = _with_byte(reply, _UNIT_AT, 0)
        if not self._is_rtu and self.has("long_header", unit):
            reply = _with_byte(reply, _LENGTH_AT, reply[_LENGTH_AT] + 1)
        if self.has("garbled", unit):
            # TCP's own checksum guards the data, so there only a gateway's header can be wrong.
            at = random.randrange(len(reply)) if self._is_rtu else _PROTOCOL_AT + random.randrange(2)
            reply = _with_byte(reply, at, reply[at] ^ 1 << random.randrange(5))
        if self.has("half_frame", unit):
            reply = reply[: len(reply) // 2]
        elif self.has("stray_zeros", unit):
            reply += bytes(random.randint(1, 3))
        if self.has("noise", unit):
            reply = random.randbytes(random.randint(1, 40)) + reply
        if not self.has("split", unit):
            return [reply]
        cuts = sorted(random.sample(range(1, len(reply)), min(len(reply), _MOST_PIECES) - 1))
        return [reply[start:end] for start, end in zip([0, *cuts], [*cuts, len(reply)], strict=True)]


def _with_byte(frame: bytes, at: int, byte: int) -> bytes:
    return frame[:at] + bytes([byte]) + frame[at + 1 :]
