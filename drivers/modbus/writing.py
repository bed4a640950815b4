"""Writes one unit's coils, or the bits of its registers, by whichever function it turns out to have."""

from collections import defaultdict
from collections.abc import Callable

from ...config.wiring import Output, Table
from .blocks import output_run
from .client import Client
from .failures import ILLEGAL_FUNCTION, Failure, NoAnswer, Refusal
from .requests import (
    MASK_REGISTER,
    WRITE_COIL,
    WRITE_COILS,
    WRITE_REGISTER,
    WRITE_REGISTERS,
    coil_request,
    mask_request,
    register_request,
)
from .values import Words

_FUNCTIONS: dict[Table, tuple[int, ...]] = {
    "coil": (WRITE_COIL, WRITE_COILS),
    "holding_register": (MASK_REGISTER, WRITE_REGISTER, WRITE_REGISTERS),
}
"""Best first. A mask changes one bit within the unit, so nothing can come between a read and a write."""


class Writer:
    def __init__(self, table: Table) -> None:
        self._functions = _FUNCTIONS[table]
        self._function = self._functions[0]
        self._has_worked = self._was_ignored = False
        self._refusals = 0
        self._bits_at: defaultdict[int, dict[int, Callable[[], bool]]] = defaultdict(dict)

    def add(self, output: Output, is_wanted: Callable[[], bool]) -> None:
        self._bits_at[output.address][output.bit] = is_wanted

    async def write(self, output: Output, client: Client, timeout_s: float) -> bool:
        """Gives the state that was written, which is the one wanted as the request left."""
        unit, address, own = output.unit, output.address, self._bits_at[output.address]
        is_whole_word = self._function in (WRITE_REGISTER, WRITE_REGISTERS)
        word = (await _read_afresh(output, client, timeout_s))[0] if is_whole_word else 0
        on = own[output.bit]()
        if is_whole_word:
            # Only the bits of others are taken from the read. Ours, and so every permit, are as wanted now.
            for bit, is_wanted in own.items():
                word = word & ~(1 << bit) | is_wanted() << bit
            request = register_request(self._function, unit, address, word)
        elif self._function == MASK_REGISTER:
            request = mask_request(unit, address, output.bit, on)
        else:
            request = coil_request(self._function, unit, address, on)
        await client.ask(request, timeout_s)
        self._has_worked, self._was_ignored, self._refusals = True, False, 0
        return on

    def tries_otherwise(self, failure: Failure) -> bool:
        """Whether a function is left that has not been refused. After the last, they are tried in turn."""
        self._was_ignored = isinstance(failure, NoAnswer) and not self._has_worked
        if not isinstance(failure, Refusal) or (self._has_worked and failure.code != ILLEGAL_FUNCTION):
            return False
        self._take_next_function()
        self._refusals += 1
        return self._refusals < len(self._functions)

    def hear_unit_answer(self) -> None:
        """A unit that answers reads, and no write, may be one that ignores a function which it lacks."""
        if self._was_ignored:
            self._was_ignored = False
            self._take_next_function()

    def _take_next_function(self) -> None:
        self._function = self._functions[(self._functions.index(self._function) + 1) % len(self._functions)]


async def _read_afresh(output: Output, client: Client, timeout_s: float) -> Words:
    request = output_run(output).request()
    # What a unit still owes on an RTU line could pass for this reply, so the first is not trusted.
    for _ in range(2 if client.is_owed_by(output.unit) else 1):
        words = await client.ask(request, timeout_s)
        await client.keep_gap()
    return words
