"""What the declarations of all outlets share: status fields, figures, orders, metrics and wording."""

from collections.abc import Iterator
from typing import Any, Protocol

from msgspec import Struct

from ....config.systems.outlets import Outlet as Settings
from ...engine.orders import Order, Text
from ...figures import Figure, Metric, switch
from ...phrases import Facts, figures_in, listing
from .outlet import Outlet
from .stop_order import STOP_AND_RESUME


class OutletStatus(Struct, frozen=True, kw_only=True):
    flow_m3_per_h: float | None
    overboard: bool | None
    discharging: bool
    permit: bool
    permit_off_because: list[str]
    stopped_by: str | None
    stops_in_s: float | None
    """Until a limit, or a boundary on this course and speed, takes the permit away."""
    stops_because: str | None


class OilyStatus(OutletStatus, frozen=True, kw_only=True):
    oil_ppm: float | None
    oil_off_scale: bool
    """The meter is at the top of its range, so the oil is `oil_ppm` or more."""


class HasOutlet(Protocol):
    outlet: Outlet


def _disown(monitor: HasOutlet, given: Facts) -> None:
    monitor.outlet.disown(given)


OUTLET_ORDERS: tuple[Order[Any], ...] = (
    *STOP_AND_RESUME,
    Order(
        verb="disown",
        words=(Text("remark", "Where it really went"),),
        act=_disown,
        title="Disown a discharge",
        about="What was taken for a discharge did not go overboard. This goes on record under your name.",
        name_key="outlet",
        offered=lambda entry: bool(entry.flow and entry.overboard),
        seldom=True,
    ),
)
OUTLET_METRICS = (
    Metric("permit", "outlet", "permit", "1 while a discharge is permitted."),
    Metric("discharging", "outlet", "discharging", "1 during a discharge."),
)
OILY_METRICS = (*OUTLET_METRICS, Metric("oil_ppm", "outlet", "oil_ppm", "The oil content."))


def permit_figures(title: str = "Permit", refusal: str = "Off because") -> Iterator[Figure]:
    yield Figure("permit", title, words=switch("on", "off"), ashore=True, lamp=True)
    yield Figure("permit_off_because", refusal, quiet=True)


def outlet_figures(outlet: Settings, with_flow: bool = True) -> Iterator[Figure]:
    yield Figure("discharging", "Discharging", ashore=True)
    if outlet.flow and with_flow:
        yield Figure("flow_m3_per_h", "Flow", "m³/h", 1, coarse=True, signal=outlet.flow)
    if outlet.overboard:
        yield Figure("overboard", "Valve", words=switch("open", "shut"))
    yield from permit_figures()
    yield Figure("stops_in_s", "Stops in", "s", quiet=True, because="stops_because")
    yield Figure("stops_because", "Because", quiet=True)


def _ppm(data: Facts, key: str) -> str:
    if data[key] is None:
        return "oil not known"
    return f"{round(data[key], 2):g} ppm{' or more' if data.get('off_scale') else ''}"


def _discharge(data: Facts) -> str:
    parts = [data["event"]]
    if data["event"] == "end":
        parts += figures_in(data, duration_s="s", volume_m3="m3", oil_l="L of oil", stop_s="s to stop")
        parts += [f"highest {_ppm(data, 'max_ppm')}"] if "max_ppm" in data else []
        if data.get("stopped_in_time") is not None and (data["unpermitted_s"] or data["exceedance"]):
            parts.append("stopped in time" if data["stopped_in_time"] else "not stopped in time")
    flags = ("inferred", "estimated", "frozen", "disowned", "interrupted", "exceedance")
    return ": ".join([", ".join([*parts, *filter(data.get, flags)]), *_reasons(data)])


def _reasons(data: Facts) -> list[str]:
    return ["; ".join(data["exceeded_because"])] if data.get("exceeded_because") else []


def _sample(data: Facts) -> str | None:
    """An outlet that has several limits, and says which it is out of, words its own."""
    if "permit" not in data or "out_of_limits" in data:
        return None
    units = {"flow_m3_per_h": "m3/h", "speed_kn": "kn", "rate_l_per_nm": "L/nm", "total_l": "L in total"}
    # A logbook gives 25.0 back as 25.
    numbers = {key: value for key, value in data.items() if type(value) in (int, float)}
    further = {key: value for key, value in numbers.items() if key not in (*units, "oil_ppm")}
    oil = [_ppm(data, "oil_ppm")] if "oil_ppm" in data else []
    permit = f"permit {'on' if data['permit'] else 'off'}"
    return ", ".join(filter(None, [*oil, listing(further), *figures_in(data, **units), permit]))


OUTLET_RECORDS = {"discharge": _discharge, "sample": _sample}
