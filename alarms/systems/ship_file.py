"""A slip in the ship file that leaves something unwatched stands as a caution."""

from ..engine.alerts import Kind
from ..engine.context import Context
from ..engine.monitor import Monitor

DOUBT = Kind("doubt", "caution", "Have the electrician run `keelwatch check`. Until then, look for yourself.")
MOST_NAMED = 3


class ShipFileHealth(Monitor):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "ship_file", "Ship file")
        self._doubt = self.alert(DOUBT)

    def evaluate(self) -> None:
        places = list(dict.fromkeys(doubt.place for doubt in self.context.ship.doubts if doubt.blinds))
        more = f" and {len(places) - MOST_NAMED} more" if len(places) > MOST_NAMED else ""
        self._doubt.judge(
            bool(places), f"something may go unwatched: see {', '.join(places[:MOST_NAMED])}{more}"
        )
