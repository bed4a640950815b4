"""Groups declared addresses into as few reads as can be, and decodes each read in one go."""

from collections.abc import Iterable
from typing import NamedTuple

from msgspec.structs import replace

from ...alarms.readings import Bad, Value
from ...config.wiring import Output, Signal, Table
from .requests import MAX_COUNT, Request, read_request
from .values import Decoder, Words, batch_decoder_of, decoder_of, status_fault


class Run(NamedTuple):
    """Neighbouring addresses in one table of one unit."""

    unit: int
    table: Table
    start: int
    end: int
    """One past the last address."""

    def shifted(self, by: int) -> "Run":
        return self._replace(start=self.start + by, end=self.end + by)

    def request(self) -> Request:
        return read_request(self.unit, self.table, self.start, self.end - self.start)

    def holds(self, other: "Run") -> bool:
        return self[:2] == other[:2] and self.start <= other.start and other.end <= self.end

    @property
    def addresses(self) -> str:
        last = f" to {self.end - 1}" if self.end - self.start > 1 else ""
        return f"{self.table} {self.start}{last}"

    def __str__(self) -> str:
        return f"unit {self.unit}, {self.addresses}"


def value_run(signal: Signal) -> Run:
    return Run(signal.unit, signal.table, signal.address, signal.address + signal.width)


def status_run(signal: Signal) -> Run | None:
    address = signal.status_register
    return None if address is None else Run(signal.unit, signal.table, address, address + 1)


def output_run(output: Output) -> Run:
    return Run(output.unit, output.table, output.address, output.address + 1)


def edges_of(whole: Run, members: Iterable[Run]) -> list[int]:
    """The addresses at which a read can be cut without cutting any of its members."""
    within = {address for run in members for address in range(run.start + 1, run.end)}
    return [address for address in range(whole.start + 1, whole.end) if address not in within]


def merged(runs: Iterable[Run]) -> dict[Run, Run]:
    """The read that takes in each run. None spans a gap, which many devices refuse, or splits a value."""
    groups: list[tuple[Run, list[Run]]] = []
    for run in sorted(set(runs)):
        if groups and _can_take(groups[-1][0], run):
            read, members = groups[-1]
            members.append(run)
            groups[-1] = read._replace(end=max(read.end, run.end)), members
        else:
            groups.append((run, [run]))
    return {run: read for read, members in groups for run in members}


def _can_take(read: Run, run: Run) -> bool:
    return read[:2] == run[:2] and run.start <= read.end and run.end - read.start <= MAX_COUNT[run.table]


class _Guard:
    """Holds a value back until its status register has been 0 both before and after it was read."""

    def __init__(self, signal: Signal) -> None:
        self.signal = signal
        self._held: Value | None = None
        self._fault: Bad | None = None

    def hold(self, value: Value) -> None:
        self._held = self._fault or value

    def release(self, status: int) -> Value | None:
        held, self._held = self._held, None
        self._fault = status_fault(self.signal, status)
        return self._fault or held

    def forget(self) -> None:
        self._held = None


class _Alike:
    """Signals of one block that differ only in name and address. Sharing a decoder keeps it in the cache."""

    def __init__(self, signal: Signal) -> None:
        self._decode = batch_decoder_of(signal)
        self._width = signal.width
        self._names: list[str] = []
        self._indexes: list[int] = []
        """Where the signals' words are in the block."""
        self._is_in_order = True

    def add(self, name: str, index: int) -> None:
        self._is_in_order &= index == len(self._indexes)
        self._names.append(name)
        self._indexes += range(index, index + self._width)

    def decode(self, words: Words) -> Iterable[tuple[str, Value]]:
        own = words[: len(self._indexes)] if self._is_in_order else [words[i] for i in self._indexes]
        return zip(self._names, self._decode(own), strict=True)


class Block:
    """One read, and the signals that depend on it."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.names: list[str] = []
        self._values: list[tuple[Signal, _Guard | None]] = []
        self._plain: dict[str, _Alike] = {}
        self._held: list[tuple[_Guard, Decoder]] = []
        self._statuses: list[tuple[_Guard, int]] = []

    def add_value(self, signal: Signal, guard: _Guard | None) -> None:
        self.names.append(signal.name)
        self._values.append((signal, guard))
        if guard:
            self._held.append((guard, decoder_of(signal, self.run.start)))
        else:
            likeness = repr(replace(signal, name="", address=0))
            if likeness not in self._plain:
                self._plain[likeness] = _Alike(signal)
            self._plain[likeness].add(signal.name, signal.address - self.run.start)

    def add_status(self, guard: _Guard, address: int) -> None:
        self.names.append(guard.signal.name)
        self._statuses.append((guard, address - self.run.start))

    def edges(self) -> list[int]:
        return edges_of(self.run, (value_run(signal) for signal, _ in self._values))

    def part(self, run: Run) -> "Block":
        part = Block(run)
        for signal, guard in self._values:
            if run.holds(value_run(signal)):
                part.add_value(signal, guard)
        for guard, index in self._statuses:
            if run.start <= self.run.start + index < run.end:
                part.add_status(guard, self.run.start + index)
        return part

    def decode(self, words: Words) -> dict[str, Value]:
        readings: dict[str, Value] = {}
        for alike in self._plain.values():
            readings.update(alike.decode(words))
        for guard, decode in self._held:
            guard.hold(decode(words))
        for guard, index in self._statuses:
            if (value := guard.release(words[index])) is not None:
                readings[guard.signal.name] = value
        return readings

    def forget(self) -> None:
        """After a failed read, so that a value held from before it is never passed on as fresh."""
        for guard, _ in (*self._held, *self._statuses):
            guard.forget()


def blocks_of(signals: Iterable[Signal]) -> list[Block]:
    runs = [(signal, value_run(signal), status_run(signal)) for signal in signals]
    read_of = merged(run for _, *pair in runs for run in pair if run)
    blocks = {read: Block(read) for read in read_of.values()}
    for signal, value, status in runs:
        guard = _Guard(signal) if status else None
        blocks[read_of[value]].add_value(signal, guard)
        if guard and status:
            blocks[read_of[status]].add_status(guard, status.start)
    return list(blocks.values())
