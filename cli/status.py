"""`keelwatch status`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from ..alarms.phrases import listing
from ..alarms.position import Position
from ..config.text import printable
from .common import AsJson, ShipFile, print_json

if TYPE_CHECKING:
    from ..alarms.description import SystemDescription

Json = dict[str, Any]


def status(ship_file: ShipFile, as_json: AsJson = False) -> None:
    """Show the running daemon's alerts, monitors and links."""
    from ..alarms.description import describe_systems
    from ..config.load import load_ship
    from ..daemon.control import ask_status

    ship = load_ship(ship_file)
    state = ask_status(ship)
    if as_json:
        print_json(state)
        return
    print(printable(_headline(state)))
    sections = {
        "Alerts": list(_alerts(state)) or ["none"],
        **{system.title: list(_monitors(system, state)) for system in describe_systems(ship)},
        "Bad signals": [f"{name}: {reason}" for name, reason in state["bad_signals"].items()],
        "Links": list(_links(state)),
    }
    for title, lines in sections.items():
        if lines:
            print(f"\n{title}", *(f"  {printable(line)}" for line in lines), sep="\n")


def _figure(value: float | None, unit: str) -> str:
    from ..alarms.figures import number

    return f"? {unit}" if value is None else f"{number(value, 1)} {unit}"


def _headline(state: Json) -> str:
    where = Position(**state["position"]) if state["position"] else "position not known"
    voyage = "at sea" if state["voyage"] == "sea" else "in port"
    parts = [state["ship"]["name"], voyage, where, _figure(state["speed_kn"], "kn"), *state["areas"]]
    return f"{state['time'][:10]} {state['time'][11:19]}Z  {', '.join(map(str, parts))}"


def _alerts(state: Json) -> Iterator[str]:
    width = max(map(len, state["alerts"]), default=0)
    for name, alert in state["alerts"].items():
        yield f"{alert['priority'].upper():<9}  {alert['state']:<12}  {name:<{width}}  {alert['text']}"


def _monitors(system: "SystemDescription", state: Json) -> Iterator[str]:
    from ..alarms.description import value_of

    for monitor in system.monitors:
        shown = (
            (each, each.shown(value_of(each, state, system.table, monitor.name))) for each in monitor.figures
        )
        parts = (
            words if each.field == "state" else f"{each.label.lower()} {words}"
            for each, words in shown
            if words
        )
        yield f"{monitor.name}: {', '.join(parts)}"


def _links(state: Json) -> Iterator[str]:
    for name, link in state["links"].items():
        yield f"{name}: {listing(link)}"
        for unit, counters in link.get("units", {}).items():
            yield f"  unit {unit}: {listing(counters)}"
    if "uplink" in state:
        yield f"uplink: {listing(state['uplink'])}"
        if receipt := state["uplink"].get("last_receipt"):
            yield f"  last receipt: {listing(receipt)}"
