"""A sum over a rolling span of time, small enough to be kept over a restart."""

from msgspec import Struct


class Window(Struct):
    """It has a clock of its own, which stands still while keelwatch is down. What is old leaves by whole
    slots, and so stays for up to one slot longer than the span."""

    span_s: float
    slot_s: float
    clock_s: float = 0.0
    slots: list[tuple[int, float, float]] = []
    """Each has its number, the sum of value times seconds, and the seconds for which there was a value."""

    @property
    def total(self) -> float:
        return sum(area for _, area, _ in self.slots)

    @property
    def mean(self) -> float | None:
        known_s = sum(known_s for _, _, known_s in self.slots)
        return self.total / known_s if known_s else None

    def add(self, value: float | None, elapsed_s: float) -> None:
        """The value has held for that long."""
        if value is not None and elapsed_s > 0:
            number, area, known_s = int((self.clock_s + elapsed_s) // self.slot_s), 0.0, 0.0
            if self.slots and self.slots[-1][0] == number:
                _, area, known_s = self.slots.pop()
            self.slots.append((number, round(area + value * elapsed_s, 6), round(known_s + elapsed_s, 6)))
        self.clock_s += elapsed_s
        while self.slots and (self.slots[0][0] + 1) * self.slot_s <= self.clock_s - self.span_s:
            del self.slots[0]
        if not self.slots:
            self.clock_s = 0.0

    def copy(self) -> "Window":
        return Window(self.span_s, self.slot_s, self.clock_s, list(self.slots))
