"""The test ship, quiet at sea and in virtual time, with whatever a test wants changed."""

from functools import cache

from msgspec.structs import replace

from keelwatch.alarms.records import parse_time
from keelwatch.config.load import load_ship
from keelwatch.config.wiring import Link, Signal
from keelwatch.simulators.replay import START_UTC_S, Replay
from keelwatch.tests.support import SHIP_FILE


@cache
def usual_ship():
    return load_ship(SHIP_FILE)


def refit(ship=None, **changes):
    """`refit(ows={"trip_ppm": 10})` changes keys of a monitor, a signal, a link or a table of that name."""
    ship = ship or usual_ship()
    for name, keys in changes.items():
        if name in ("navigation", "annunciator"):
            ship = replace(ship, **{name: replace(getattr(ship, name), **keys)})
            continue
        if table := next((table for table, entries in ship.tables.items() if name in entries), None):
            entries = ship.tables[table] | {name: replace(ship.monitors[name], **keys)}
            ship = replace(ship, tables=ship.tables | {table: entries})
            continue
        table = "signals" if name in ship.signals else "links"
        entries = getattr(ship, table)
        ship = replace(ship, **{table: entries | {name: replace(entries[name], **keys)}})
    return ship


def with_signal(name, table="discrete_input", ship=None):
    ship = ship or usual_ship()
    signal = Signal(name=name, link="engine_io", unit=9, table=table, address=len(ship.signals))
    return replace(ship, signals=ship.signals | {name: signal})


def with_second_receiver():
    ship = usual_ship()
    backup = Link(name="backup", protocol="nmea-tcp", endpoint=ship.links["gps"].endpoint)
    return refit(
        replace(ship, links=ship.links | {"backup": backup}), navigation={"sources": ("gps", "backup")}
    )


class Trip(Replay):
    def __init__(self, ship=None, start_utc_s=START_UTC_S, **changes):
        super().__init__(refit(ship, **changes), start_utc_s=start_utc_s)
        self.quiet()

    def hold(self, duration_s, values=None, /, **signals):
        self.set(values, **signals)
        self.run_for(duration_s)

    def do(self, *commands):
        for text in commands:
            verdict = self.command(text)
            assert verdict.accepted, verdict.reason

    def refusal(self, text, **options):
        verdict = self.command(text, **options)
        assert not verdict.accepted
        return verdict.reason

    def text(self, alert):
        return self.engine.alerts()[alert].text

    def data(self, kind, subject=None):
        return [record["data"] for record in self._of(kind, subject)]

    def times_s(self, kind, subject=None):
        return [round(parse_time(record["time"]) - START_UTC_S, 3) for record in self._of(kind, subject)]

    def history(self, subject):
        """Each change of an alert or an output, with its time."""
        kind = "alert" if "." in subject else "output"
        states = [data.get("state", data.get("on")) for data in self.data(kind, subject)]
        return list(zip(self.times_s(kind, subject), states, strict=True))

    def _of(self, kind, subject):
        return [r for r in self.records if r["kind"] == kind and subject in (None, r["subject"])]
