"""`keelwatch status`."""

from collections.abc import Iterator
from typing import Any

from ..alarms.position import Position
from ..alarms.wording import listing
from ..config.text import printable
from .common import AsJson, ShipFile, print_json

Json = dict[str, Any]


def status(ship_file: ShipFile, as_json: AsJson = False) -> None:
    """Show the running daemon's alerts, permits, doors and links."""
    from ..config.load import load_ship
    from ..daemon.control import ask_status

    state = ask_status(load_ship(ship_file))
    if as_json:
        print_json(state)
        return
    print(printable(_headline(state)))
    sections = {
        "Alerts": list(_alerts(state)) or ["none"],
        "Discharges": list(_outlets(state)),
        "Spaces and tanks": list(_levels(state)),
        "Doors": _doors(state),
        "Bad signals": [f"{name}: {reason}" for name, reason in state["bad_signals"].items()],
        "Links": list(_links(state)),
    }
    for title, lines in sections.items():
        if lines:
            print(f"\n{title}", *(f"  {printable(line)}" for line in lines), sep="\n")


def _figure(value: float | None, unit: str) -> str:
    return f"? {unit}" if value is None else f"{round(value, 2):g} {unit}"


def _headline(state: Json) -> str:
    where = Position(**state["position"]) if state["position"] else "position not known"
    voyage = "at sea" if state["voyage"] == "sea" else "in port"
    parts = [state["ship"]["name"], voyage, where, _figure(state["speed_kn"], "kn"), *state["areas"]]
    return f"{state['time'][:10]} {state['time'][11:19]}Z  {', '.join(map(str, parts))}"


def _alerts(state: Json) -> Iterator[str]:
    width = max(map(len, state["alerts"]), default=0)
    for name, alert in state["alerts"].items():
        yield f"{alert['priority'].upper():<9}  {alert['state']:<12}  {name:<{width}}  {alert['text']}"


def _outlets(state: Json) -> Iterator[str]:
    for name, outlet in (state["separators"] | state["odme"]).items():
        parts = [_figure(outlet["oil_ppm"], "ppm or more" if outlet["oil_off_scale"] else "ppm")]
        if "mode" in outlet:
            total = f"{_figure(outlet['total_l'], 'L')} of {_figure(outlet['limit_l'], 'L')}"
            parts += [_figure(outlet["rate_l_per_nm"], "L/nm"), total, f"mode {outlet['mode']}"]
        if outlet["discharging"]:
            parts.append("discharging")
        parts.append(
            "permit on" if outlet["permit"] else f"permit off: {'; '.join(outlet['permit_off_because'])}"
        )
        yield f"{name}: {', '.join(parts)}"


def _levels(state: Json) -> Iterator[str]:
    for name, space in state["spaces"].items():
        wet = (space["pre_wet"], space["main_wet"])
        words = "wet" if True in wet else "not known" if None in wet else "dry"
        level = words if space["level_m"] is None else _figure(space["level_m"], "m")
        yield f"{name}: {level}{', overridden' if space['overridden'] else ''}"
    for name, tank in state["tanks"].items():
        yield f"{name}: {_figure(tank['volume_m3'], 'm3')}"


def _doors(state: Json) -> list[str]:
    lines = []
    for name in state["doors_not_shut"]:
        door = state["doors"][name]
        lines.append(f"{name}: {'closed, not locked' if door['state'] == 'closed' else door['state']}")
    return lines or (["all are shut"] if state["doors"] else [])


def _links(state: Json) -> Iterator[str]:
    for name, link in state["links"].items():
        yield f"{name}: {listing(link)}"
        for unit, counters in link.get("units", {}).items():
            yield f"  unit {unit}: {listing(counters)}"
    if "uplink" in state:
        yield f"uplink: {listing(state['uplink'])}"
