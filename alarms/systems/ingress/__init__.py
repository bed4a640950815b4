"""Water ingress: SOLAS XII/12, II-1/25 and 25-1; Ship Subdivision Regulations (SSR) art. 115."""

from collections.abc import Iterator

from ....config.ship import Ship
from ....config.systems.ingress import Space
from ...engine.orders import Order
from ...engine.system import System, settings
from ...figures import Figure, Metric, given, switch
from ...phrases import Facts, figures_in
from ...status import Status
from .watch import LEVEL_DIGITS, Ingress, SpaceStatus

__all__ = ["SYSTEM", "Ingress"]


def _figures(ship: Ship, space: Space) -> Iterator[Figure]:
    if space.level:
        limits = given({"Pre-alarm": space.pre_alarm_m, "Main alarm": space.main_alarm_m})
        yield Figure(
            "level_m",
            "Water level",
            "m",
            LEVEL_DIGITS,
            signal=space.level,
            limits=limits,
            full=space.depth_m,
            trend=True,
            ashore=True,
        )
        yield Figure("rise_m_per_min", "Rise", "m/min", 2, quiet=True)
        yield Figure("next_alarm_in_s", "Next alarm in", "s", quiet=True)
        yield Figure("last_level_m", "Last known level", "m", LEVEL_DIGITS, quiet=True)
        yield Figure("last_level_age_s", "Its age", "s", quiet=True)
    else:
        if space.pre_switch:
            yield Figure("pre_wet", "Pre-alarm level", words=switch("wet", "dry"), ashore=True)
        yield Figure("main_wet", "Main alarm level", words=switch("wet", "dry"), ashore=True)
    if space.may_be_overridden:
        yield Figure("overridden", "Overridden", quiet=True, ashore=True)
        yield Figure("override_by", "By", quiet=True)
        yield Figure("override_ends_in_s", "Ends in", "s", quiet=True)


def _sentence(status: Status, name: str, number: int) -> tuple[str, ...]:
    space: SpaceStatus = status.monitors["spaces"][name]
    return (
        "WAT",
        "WL",
        "",
        "",
        f"{number:03}",
        _water_code(status, name, space),
        "O" if space.overridden else "N",
    )


def _water_code(status: Status, name: str, space: SpaceStatus) -> str:
    """Follows the alerts, which ride out sloshing. An overridden space has none, so it follows the water."""

    def has_cause(suffix: str) -> bool:
        alert = status.alerts.get(f"{name}.{suffix}")
        return alert is not None and alert.state != "rectified"

    if has_cause("main_alarm") or (space.overridden and space.main_wet):
        return "J"
    if has_cause("pre_alarm") or (space.overridden and space.pre_wet):
        return "H"
    is_unheard = space.main_wet is None and space.pre_wet is None
    return "X" if has_cause("fault") or is_unheard else "N"


def _sample(data: Facts) -> str | None:
    if "rise_m_per_min" not in data:
        return None
    figures = figures_in(data, level_m="m", rise_m_per_min="m/min", peak_m="m at the peak")
    return ", ".join(figures if data["level_m"] is not None else ["level not known", *figures])


_OVERRIDE = Order[Ingress](
    verb="override",
    words=("on",),
    act=lambda space, facts: space.override(True, facts),
    title="Override",
    about="Its water alarms will not sound. Do this only to fill it with ballast.",
    offered=lambda space: space.may_be_overridden,
    when={"overridden": False},
)
_END_OVERRIDE = Order[Ingress](
    verb="override",
    words=("off",),
    act=lambda space, facts: space.override(False, facts),
    title="End override",
    about="Its water alarms work again.",
    offered=lambda space: space.may_be_overridden,
    when={"overridden": True},
)

SYSTEM = System[Space, Ingress](
    title="Spaces",
    noun="space",
    watch=Ingress,
    alerts={
        "pre_alarm": (10101, "WATER PRE-ALARM"),
        "main_alarm": (10102, "WATER MAIN ALARM"),
        "fault": (10103, "WATER SENSOR BAD"),
        "overridden": (10104, "WATER OVERRIDE"),
        "override_old": (10105, "OVERRIDE IS OLD"),
        "frozen": (10106, "WATER GAUGE HUNG"),
    },
    figures=_figures,
    orders=(_OVERRIDE, _END_OVERRIDE),
    records={"sample": _sample},
    drawn=settings(
        *("kind", "level", "pre_alarm_m", "main_alarm_m", "depth_m"),
        *("from_stern_m", "length_m"),
    ),
    metrics=(
        Metric("space_level_meters", "space", "level_m", "The water level."),
        Metric("space_overridden", "space", "overridden", "1 while the level alerts are overridden."),
    ),
    sentence=_sentence,
)
