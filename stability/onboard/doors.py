"""Which doors stand open, and which of them might be worth shutting."""

from collections.abc import Collection, Sequence
from itertools import chain, combinations, islice

from ...config.errors import BadInput
from ...config.systems.stability.request import Request
from ..model import Model
from .ways import links_of, reached_from

MOST_CHOICES = 6
"""Of sets of doors to shut, beside that which shuts the water in where it is."""
_MOST_TRIED = 1000

Doors = tuple[str, ...]


def open_doors(model: Model, request: Request) -> list[str]:
    """In bulkheads and in the shell. A door that is not known to be shut is open."""
    doors = [name for name, each in model.openings.items() if each.kind not in ("duct", "unprotected")]
    shut = dict(request.doors)
    if what_if := request.what_if:
        for name in {*what_if.open, *what_if.shut}.difference(doors):
            raise BadInput(f"The model has no door named {name[:80]!r}.")
        shut |= dict.fromkeys(what_if.open, False) | dict.fromkeys(what_if.shut, True)
    return [name for name in doors if not shut.get(name, True)]


def sets_to_shut(model: Model, doors: Sequence[str], sources: Collection[str]) -> list[Doors]:
    """The first is the empty one, and the smaller come before the larger."""
    inside = _in_bulkheads(model, doors, sources)
    shell = tuple(name for name in doors if not model.openings[name].joins)
    alone = [(name,) for name in shell[:MOST_CHOICES]]
    return sorted(dict.fromkeys([*inside, *alone, shell, inside[-1] + shell]), key=len)


def _in_bulkheads(model: Model, doors: Sequence[str], sources: Collection[str]) -> list[Doors]:
    """Each leaves the water a different set of compartments, and the last leaves it the fewest."""
    links = links_of(model, doors)

    def reach(shut: Collection[str]) -> frozenset[str]:
        return frozenset(reached_from(sources, [each for each in links if each.name not in shut]))

    whole, least = reach(()), reach(doors)
    joins = {name: set(model.openings[name].joins or ()) for name in doors}
    reached = [name for name in doors if joins[name] & whole]
    by_reach: dict[frozenset[str], Doors] = {whole: ()}
    tried = chain.from_iterable(combinations(reached, count) for count in range(1, len(reached) + 1))
    for shut in islice(tried, _MOST_TRIED):
        by_reach.setdefault(reach(shut), shut)
        if len(by_reach) > MOST_CHOICES:
            break
    by_reach.setdefault(least, tuple(name for name in reached if len(joins[name] & least) == 1))
    return [by_reach[rooms] for rooms in sorted(by_reach, key=len, reverse=True)]
