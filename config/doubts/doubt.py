"""One thing in a ship file that is allowed, but probably not meant."""

from msgspec import Struct


class Doubt(Struct, frozen=True):
    key: str
    """Empty, if it is about a whole entry."""
    kind: str
    """A word that tells it from other doubts about that key."""
    text: str
    """What may go wrong, and the mend, in words that follow the key."""
    blinds: bool = False
    """Something may go unwatched. That fails the survey, and stands in the daemon as a caution."""
    at: str = ""
    """The table that has the key, such as "spaces.hold1". A system leaves it out for the entry in hand."""
    line: int | None = None

    @property
    def place(self) -> str:
        return ".".join(filter(None, (self.at, self.key)))

    @property
    def id(self) -> str:
        """What the electrician lists under `ship.meant`, to say that it is no slip."""
        return f"{self.place}:{self.kind}"

    def in_full(self) -> str:
        blinding = " Until then, something may go unwatched." if self.blinds else ""
        line = f"line {self.line}: " if self.line else ""
        return f'{line}{self}{blinding} If it is meant, add "{self.id}" to ship.meant.'

    def __str__(self) -> str:
        return f"{self.place}: {self.text}"
