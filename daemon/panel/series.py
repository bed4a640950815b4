"""The metrics that there are, taken from the status. What is unknown has no sample."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple, get_args

from ...alarms.figures import Metric
from ...alarms.fitting import systems_of
from ...config.monitors import Priority
from ...config.ship import Ship

Sample = tuple[str, dict[str, str], float]
"""What follows the family's name, the labels, and the value."""
Json = Mapping[str, Any]


class Family(NamedTuple):
    name: str
    type: Literal["gauge", "counter", "histogram"]
    help: str
    samples: Iterable[Sample]


_LINK_COUNTERS = {
    "reconnects": "Times that a link was opened again.",
    "sentences": "NMEA sentences read.",
    "dropped": "NMEA sentences dropped, as for a wrong checksum.",
    "fixes": "Fixes accepted.",
    "void": "Fixes that the receiver marked as void.",
    "frozen": "Fixes whose time did not advance.",
}
_UNIT_COUNTERS = {
    "requests": "Modbus requests sent.",
    "timeouts": "Modbus requests that got no reply in time.",
    "exceptions": "Modbus requests answered with an exception.",
    "bad_frames": "Modbus replies that could not be read.",
}


def families_of(ship: Ship, status: Json, is_stepping: bool, pages: int) -> Iterator[Family]:
    about = {"ship": ship.name, "imo": str(ship.imo), "version": status["version"]}
    yield Family("info", "gauge", "The ship, and the version of keelwatch.", [("", about, 1)])
    yield _single("stepping", "1 while the engine runs. Without it, no reading is given.", is_stepping)
    yield _single("panel_clients", "Pages that are open.", pages)
    yield _single("logbook_last_seq", "The last record stored.", status["logbook"]["last_seq"])
    uplink = status.get("uplink", {})
    yield _single("uplink_connected", "1 while the broker is reached.", uplink.get("connected"))
    yield _single("uplink_backlog_records", "Records that wait to go ashore.", uplink.get("backlog"))
    yield from _of_links(status["links"])
    if is_stepping:
        yield from _of_readings(status)
        yield from _of_systems(ship, status)
        yield from _of_alerts(status["alerts"])


def _of_readings(status: Json) -> Iterator[Family]:
    signals = status["signals"]
    yield _gauge("signal_value", "A reading, in its own units.", "signal", signals.items())
    quality = ((name, value is not None) for name, value in signals.items())
    yield _gauge("signal_good", "1 while a reading can be trusted.", "signal", quality)
    yield _gauge("output_on", "1 while an output is wanted on.", "output", status["outputs"].items())
    yield _single("at_sea", "1 in the voyage state sea.", status["voyage"] == "sea")
    yield _single("position_known", "1 while the position is known.", status["position"] is not None)
    yield _single("speed_knots", "The speed over ground.", status["speed_kn"])


def _of_systems(ship: Ship, status: Json) -> Iterator[Family]:
    named: dict[Metric, list[tuple[str, float | None]]] = {}
    figures: list[Sample] = []
    for table, system, _ in systems_of(ship):
        for monitor, fields in status.get(table, {}).items():
            for metric in system.metrics:
                named.setdefault(metric, []).append((monitor, fields[metric.field]))
            for field, value in fields.items():
                if isinstance(value, int | float):
                    figures.append(("", {"system": table, "monitor": monitor, "figure": field}, value))
    yield from (_gauge(each.name, each.meaning, each.label, values) for each, values in named.items())
    yield Family("figure", "gauge", "Each number and switch in a monitor's status.", figures)


def _of_alerts(alerts: Json) -> Iterator[Family]:
    raised = (
        ("", {"alert": name, "priority": alert["priority"], "state": alert["state"]}, 1)
        for name, alert in alerts.items()
    )
    yield Family("alert", "gauge", "1 for each alert that is not normal.", raised)
    counts = Counter(alert["priority"] for alert in alerts.values())
    by_priority = [(priority, counts[priority]) for priority in get_args(Priority)]
    yield _gauge("alerts", "How many alerts are not normal.", "priority", by_priority)


def _of_links(links: Json) -> Iterator[Family]:
    connected = [(name, link.get("connected")) for name, link in links.items()]
    yield _gauge("link_connected", "1 while a link is open.", "link", connected)
    of_links = [({"link": name}, link) for name, link in links.items()]
    of_units = [
        ({"link": name, "unit": unit}, counters)
        for name, link in links.items()
        for unit, counters in link.get("units", {}).items()
    ]
    for meanings, sources in ((_LINK_COUNTERS, of_links), (_UNIT_COUNTERS, of_units)):
        for key, meaning in meanings.items():
            samples = [("_total", labels, counters[key]) for labels, counters in sources if key in counters]
            yield Family(f"link_{key}", "counter", meaning, samples)
    meaning = "From the reading that changed an output to the write of its coil."
    yield Family("reading_to_coil_seconds", "histogram", meaning, _delays(links))


def _delays(links: Json) -> Iterator[Sample]:
    for name, link in links.items():
        if histogram := link.get("reading_to_coil"):
            for bound, count in histogram["buckets"].items():
                yield "_bucket", {"link": name, "le": bound}, count
            yield "_count", {"link": name}, histogram["count"]
            yield "_sum", {"link": name}, histogram["sum_s"]


def _gauge(name: str, meaning: str, label: str, values: Iterable[tuple[str, float | None]]) -> Family:
    return Family(name, "gauge", meaning, (("", {label: key}, v) for key, v in values if v is not None))


def _single(name: str, meaning: str, value: float | None) -> Family:
    return Family(name, "gauge", meaning, [] if value is None else [("", {}, value)])
