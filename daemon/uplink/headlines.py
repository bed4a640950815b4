"""What the systems have to tell shore at once, in their own words."""

from typing import TYPE_CHECKING

from ...alarms.figures import Headline
from ...alarms.fitting import systems_of

if TYPE_CHECKING:
    from ..watch import Watch


def headlines_of(watch: "Watch") -> dict[str, Headline]:
    """By monitor. Mostly there is none."""
    return {
        name: headline
        for _, system, entries in systems_of(watch.ship)
        if system.headline
        for name in entries
        if (headline := system.headline(watch.status_of(name)))
    }
