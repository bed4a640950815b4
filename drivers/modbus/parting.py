"""Finds the parts in which a unit will give a block that it will not give whole. It does no I/O.

A part that fails is halved. If a single value fails, an address is wrong, and then its neighbours may be
wrong as well, so none of the block is used.
"""

from collections.abc import Collection

from .blocks import Run


class Parting:
    def __init__(self, whole: Run, edges: Collection[int]) -> None:
        """`edges` are the addresses within the block at which no value would be cut."""
        self._whole, self._edges = whole, edges
        self._passed: list[Run] = []
        # The whole is asked for once more at the end, in case the unit was only away for a while.
        self._untried = [whole, *reversed(self._halves(whole))] if edges else []
        self.parts: list[Run] = []
        """The outcome, which is empty if parting does not help."""

    @property
    def next(self) -> Run | None:
        """What to read now, or None if the search is over."""
        return self._untried[-1] if self._untried else None

    def passed(self) -> None:
        self._passed.append(self._untried.pop())

    def failed(self) -> None:
        run = self._untried.pop()
        if run == self._whole:
            self.parts = self._passed
        elif halves := self._halves(run):
            self._untried += reversed(halves)
        else:
            self._untried.clear()

    def _halves(self, run: Run) -> list[Run]:
        within = [edge for edge in self._edges if run.start < edge < run.end]
        if not within:
            return []
        middle = min(within, key=lambda edge: abs(2 * edge - run.start - run.end))
        return [run._replace(end=middle), run._replace(start=middle)]
