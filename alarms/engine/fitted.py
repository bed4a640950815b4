"""What an engine is handed: one ship's monitors, of which it knows only what all have in common."""

from collections.abc import Callable

from msgspec import Struct

from ..status import Situation
from .annunciator import Annunciator
from .commands import Offer
from .context import Context
from .monitor import Monitor


class Fitted(Struct, frozen=True):
    context: Context
    annunciator: Annunciator
    reporting: dict[str, dict[str, Monitor]]
    """The monitors that are in the status, by table and name."""
    offers: list[Offer]
    situation: Callable[[], Situation]
