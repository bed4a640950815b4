"""The forecast in the words that the bridge reads."""

from collections.abc import Iterator, Sequence

from ...config.systems.stability.answer import Forecast, Outlook, Spread, Verdict, Waterline
from ...config.systems.stability.request import Request
from ..model import OUT_OF_SCOPE, Model
from .holes import Holes
from .judging import Fate
from .neighbours import SecondHoles
from .ways import links_of, reached_from

_ENDINGS = {
    "survives": "and survives",
    "held": "and survives",
    "marginal": "but is not safe",
    "unknown": "but may not survive",
}


def in_sentences(forecast: Forecast, request: Request) -> str:
    said = ["DRILL."] if forecast.drill else []
    if forecast.flooding:
        rate = f"{_round(rate):,.0f} m3/h" if (rate := forecast.inflow_m3_per_h) else "water"
        takes = "takes" if len(forecast.flooding) == 1 else "take"
        said.append(f"{_listed(request, forecast.flooding)} {takes} {rate}.")
    doors = _listed(request, forecast.shut)
    if forecast.verdict == "held":
        said.append(forecast.because)
    else:
        is_unsure = any(request.doors.get(name, False) is None for name in forecast.shut)
        how = "taken as open" if is_unsure else "open"
        said.append(f"{f'With {doors} {how} she' if doors else 'She'} {_ending(forecast)}.")
    if forecast.verdict in ("marginal", "unknown"):
        said.append(forecast.because)
    if forecast.if_shut:
        said.append(
            f"Shut {'it' if len(forecast.shut) == 1 else 'them'}, and she {_ending(forecast.if_shut)}."
        )
    return " ".join(said)


def held(holes: Holes, worst: Fate) -> str:
    if not holes.pumps_m3_per_s.any():
        return "The level is steady or falling."
    fate = {"lost": f"is lost in as little as {duration(worst.time_s)}", "survives": "still survives"}
    return f"The pumps hold the level. If they stop, she {fate.get(worst.verdict, 'may not survive')}."


def worst_case(request: Request, holes: Holes, unseen: Sequence[str]) -> str:
    """Words that follow "if"."""
    doubts = ["the pumps stop"] if holes.pumps_m3_per_s.any() else []
    if also := [*holes.suspects, *unseen]:
        doubts.append(f"{_listed(request, also)} {'is' if len(also) == 1 else 'are'} holed too")
    return " and ".join(doubts) or "the hole is larger or higher than it seems"


def in_doubt(request: Request, second: SecondHoles, verdict: Verdict) -> str:
    hope = "the level is held" if verdict == "held" else "she survives"
    why = "it is too soon to tell" if request.is_young or second.awaited else "no gauge would show one"
    return f"If there is no second hole {hope}, but {why}."


def of_second_holes(request: Request, second: SecondHoles) -> str:
    said = []
    if awaited := second.awaited:
        said.append(f"Watch {_listed(request, awaited)}: a hole there too could lose her.")
    if unwatched := second.unwatched:
        said.append(f"Sound {_listed(request, unwatched)} now: an unseen hole there could lose her.")
    return " ".join(said)


def assumed_of_the_water(request: Request, holes: Holes) -> Iterator[str]:
    for name, hole in holes.holes.items():
        room = _listed(request, [name])
        if hole.is_measured:
            yield f"A hole of {hole.area_m2:.2g} m2, low in {room}, is open to the sea."
        else:
            least_m2, most_m2 = hole.area_m2 / hole.spread, hole.area_m2 * hole.spread
            yield f"No rise is measured in {room}, so its hole is taken as {least_m2:g} to {most_m2:g} m2."
    if leaking := holes.leaking:
        yield f"The water in {_listed(request, leaking)} stands above the sea, and goes on rising as it does."
    if fed := [*holes.fed, *holes.cut_off]:
        yield f"The water in {_listed(request, fed)} came through a door or a duct, and not a hole."
    if blind := [
        name for name in holes.holes if name in request.levels and request.levels[name].by != "gauge"
    ]:
        yield f"No gauge shows the level in {_listed(request, blind)}, so it is calculated."
    if holes.is_held:
        yield "The gauges are sound. Check by a hand sounding."
    if holes.pumps_m3_per_s.any():
        yield f"The pumps take out their rated {holes.pumps_m3_per_s.sum() * 3600:,.0f} m3/h."


def assumed_of_the_ship(
    model: Model, request: Request, holes: Holes, doors: Sequence[str], unseen: Sequence[str]
) -> Iterator[str]:
    reached = reached_from(holes.holes, links_of(model, doors))
    near = [
        each.name
        for each in model.openings.values()
        if each.kind == "door" and reached & set(each.joins or ())
    ]
    if unsure := [name for name in near if request.doors.get(name, False) is None]:
        yield f"Not known to be shut, and so taken as open: {_listed(request, unsure)}."
    if unwatched := [name for name in near if name not in request.doors and name not in doors]:
        yield f"With no switch, and taken as shut: {_listed(request, unwatched)}."
    if unseen:
        yield f"With failed sensors, and taken as dry: {_listed(request, unseen)}."
    if model.compartments.keys() - request.levels.keys():
        yield "Spaces with no gauge are dry, but for what flows into them."
    if model.mesh is None:
        yield "It is worked by added weight from the booklet's tables, which is rougher."
    yield f"The sea is calm, and shut doors hold. {OUT_OF_SCOPE}"


def duration(time_s: float) -> str:
    if time_s < 90:
        return f"{max(round(time_s, -1), 10):.0f} s"
    if time_s < 90 * 60:
        return f"{time_s / 60:.0f} min"
    return f"{_round(time_s / 3600):g} h" if time_s < 48 * 3600 else f"{time_s / 86400:,.0f} days"


def _ending(outlook: Outlook) -> str:
    if outlook.verdict == "lost":
        return f"is lost{_when(outlook.lost_in_s, outlook.lost_range_s)}"
    if not outlook.final:
        return "may not survive"
    when = _when(outlook.settles_in_s, outlook.settles_range_s)
    return f"settles{when}, {_lie(outlook.final)}, {_ENDINGS[outlook.verdict]}"


def _when(time_s: float | None, spread: Spread | None) -> str:
    if not spread or not spread[1]:
        return ""
    soonest, latest = duration(spread[0]), duration(spread[1])
    between = f"{soonest.removesuffix(' ' + latest.split()[-1])} to {latest}"
    return f" in {between}" if time_s is None else f" in about {duration(time_s)} ({between})"


def _lie(final: Waterline) -> str:
    trim_m = final.draught_aft_m - final.draught_fore_m
    trim = (
        f"{abs(trim_m):.1f} m by the {'stern' if trim_m > 0 else 'head'}"
        if abs(trim_m) >= 0.05
        else "on an even keel"
    )
    heel = f" and {abs(final.heel_deg):.0f}° to {'starboard' if final.heel_deg > 0 else 'port'}"
    return trim + (heel if abs(final.heel_deg) >= 1 else "")


def _listed(request: Request, names: Sequence[str]) -> str:
    *others, last = [request.labels.get(name, name) for name in names] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def _round(figure: float) -> float:
    return max(float(f"{figure:.2g}"), 1.0)
