"""The forecast: each way that the doors could stand is run twice, as is likely and at its worst.

At its worst each hole is larger and lies just under the waterline, the pumps stop, and whatever may be holed
is. She `survives` only if she does so both times, and no second hole that would lose her may yet be hidden.
"""

from collections.abc import Collection, Iterator

import numpy as np
from msgspec import structs

from ...config.systems.stability.answer import Forecast, Outlook, Scene, Spread, Verdict, Water
from ...config.systems.stability.request import DRY_M, Course, Findings, Request
from ..geometry import Flags, Floats
from ..model import Condition, Model
from . import words
from .doors import open_doors, sets_to_shut
from .flooded import Pose
from .flow import LEAST_DEPTH_M, Floods, Runs, run
from .holes import LEAST_SPREAD, UNMEASURED, Holes
from .judging import Fate, Judge, waterline_of
from .measured import unexplained
from .neighbours import blind_neighbours, second_holes
from .present import LEAST, LIKELY, WORST, Present
from .vessel import vessel_for
from .ways import links_of, reached_from

_RANK: dict[Verdict, int] = {"lost": 0, "unknown": 1, "marginal": 2, "survives": 3, "held": 3}


def sources_of(request: Request) -> set[str]:
    """The compartments in which there is a flood. With none there is no forecast."""
    said = {*request.breaches, *(request.what_if.flood if request.what_if else ())}
    if not said and not any(level.alarmed for level in request.levels.values()):
        return set()
    seen = {name for name, level in request.levels.items() if level.takes_water}
    return said | seen | set(request.findings.holes if request.findings else ())


class Forecaster:
    disagreement = ""
    now: Scene | None
    end: Scene | None
    end_if_shut: Scene | None
    findings: Findings | None

    def __init__(self, model: Model, condition: Condition, request: Request) -> None:
        self._model, self._request, self._doors = model, request, open_doors(model, request)
        sources, links = sources_of(request), links_of(model, self._doors)
        self._unseen = blind_neighbours(model, request, sources)
        wet = request.findings.worst.volumes_m3 if request.findings else {}
        reached = reached_from({*sources, *self._unseen, *wet}, links)
        # Those behind a shut door are rooms too, so that it is known whether water stands at it.
        reached.update(
            *(each.joins for each in model.openings.values() if each.joins and reached & set(each.joins))
        )
        self._ship = ship = vessel_for(
            model, condition, [name for name in model.compartments if name in reached]
        )
        self._now = now = Present(ship, request)
        self.now = self.end = self.end_if_shut = self.findings = None
        if not now.pose.afloat[LIKELY]:
            self.forecast = self._past_reckoning(sorted(sources))
            return
        self._holes = holes = Holes(ship, request, now, ship.ways.open_links(self._doors))
        self._choices = sets_to_shut(model, self._doors, {*holes.holes, *holes.leaking})
        floods = Floods.joined([each for shut in self._choices for each in self._floods(shut)])
        self._worst_row = WORST if now.pose.afloat[WORST] else LIKELY
        starts = [LIKELY, self._worst_row] * len(self._choices)
        floods.volumes_m3[:] = now.volumes_m3[starts]
        self._runs = runs = run(ship, floods, now.pose[starts])
        self._judge = Judge(ship, floods, runs, ship.heeling_lever_m(now.intact), request.labels)
        self.disagreement = self._disagreement()

        outlooks = [self._outlook(choice) for choice in range(len(self._choices))]
        best = max(
            range(len(outlooks)), key=lambda at: (_RANK[outlooks[at].verdict], -len(self._choices[at]))
        )
        warning = ""
        if outlooks[best].verdict in ("survives", "held"):
            left_open = set(self._doors) - set(self._choices[best])
            second = second_holes(ship, condition, request, holes, floods[[2 * best]], left_open)
            warning = words.of_second_holes(request, second)
            if second.is_in_doubt and not best:
                because = words.in_doubt(request, second, outlooks[0].verdict)
                outlooks[0] = structs.replace(outlooks[0], verdict="unknown", because=because)
        self.forecast = self._forecast(outlooks, best, warning)
        self.now = self._scene(now.volumes_m3[LIKELY], now.pose, LIKELY, np.zeros(len(ship.rooms), bool))
        self.end, self.end_if_shut = self._end(0), self._end(2 * best) if best else None
        self.findings = self._findings()

    def _forecast(self, outlooks: list[Outlook], best: int, warning: str) -> Forecast:
        holes, request = self._holes, self._request
        taking = {*holes.holes, *holes.leaking, *holes.fed}
        inflow_m3_per_h = round(float(holes.inflows_m3_per_s().sum()) * 3600, 1)
        forecast = Forecast(
            **structs.asdict(outlooks[0]),
            text="",
            flooding=[name for name in self._ship.rooms.names if name in taking],
            inflow_m3_per_h=inflow_m3_per_h if holes.are_measured else None,
            assumed=[
                *words.assumed_of_the_water(request, holes),
                *words.assumed_of_the_ship(self._model, request, holes, self._doors, self._unseen),
            ],
            shut=list(self._choices[best]),
            if_shut=outlooks[best] if best else None,
            drill=request.drill,
        )
        return structs.replace(forecast, text=f"{words.in_sentences(forecast, request)} {warning}".strip())

    def _past_reckoning(self, flooding: list[str]) -> Forecast:
        """By the water that is in her, she should not be afloat."""
        is_beyond = bool(self._now.pose.beyond[LIKELY])
        forecast = Forecast(
            verdict="unknown" if is_beyond else "lost",
            because="She is already deeper, or trimmed further, than the booklet's tables reach."
            if is_beyond
            else "With the water that is in her, she can no longer float upright.",
            lost_in_s=None if is_beyond else 0.0,
            lost_range_s=None if is_beyond else (0.0, 0.0),
            text="",
            flooding=flooding,
            drill=self._request.drill,
        )
        self.findings = self._request.findings and _aged(self._request.findings, self._request.findings_age_s)
        return structs.replace(forecast, text=words.in_sentences(forecast, self._request))

    def _floods(self, shut: Collection[str]) -> Iterator[Floods]:
        """The likely one, and the worst."""
        ship, holes, names = self._ship, self._holes, self._ship.rooms.names
        doors = set(self._doors) - set(shut)
        ways = ship.ways.open_links(doors)[None], ship.ways.open_vents(doors)[None]
        areas_m2 = np.array([[holes.holes[name].area_m2 if name in holes.holes else 0.0 for name in names]])
        spreads = np.array([holes.holes[name].spread if name in holes.holes else 1.0 for name in names])
        zeros = np.zeros_like(areas_m2)
        yield Floods(zeros, areas_m2, zeros, holes.leaks_m3_per_s - holes.pumps_m3_per_s[None], *ways)

        # A hole just under the waterline must be larger, to let in as much under so small a head.
        depths_m = np.maximum(holes.depths_m, 1e-3)
        high_m2 = areas_m2 * spreads * np.sqrt(depths_m / np.minimum(depths_m, LEAST_DEPTH_M))
        doubted = np.isin(names, [*holes.suspects, *self._unseen])
        high_m2 = np.where(doubted & (areas_m2 == 0), max(areas_m2.max(), UNMEASURED.area_m2), high_m2)
        # It goes deeper as she sinks, so the flood may gather speed.
        pose = self._now.pose
        heights_m = (pose.sea_m[LIKELY] - pose.water.low_m[LIKELY] - LEAST_DEPTH_M).clip(0) * (areas_m2 > 0)
        yield Floods(zeros, high_m2, heights_m, holes.leaks_m3_per_s[None] * LEAST_SPREAD, *ways)

    def _outlook(self, choice: int) -> Outlook:
        likely, worst = self._judge.fate(2 * choice), self._judge.fate(2 * choice + 1)
        holes, is_lost = self._holes, likely.verdict == "lost"
        doubts = words.worst_case(self._request, holes, self._unseen)
        verdict: Verdict = likely.verdict
        because = f"She {likely.cause}."
        if verdict == "survives" and self._worst_row != WORST:
            verdict, because = "marginal", "There may be far more water in her than the sensors can show."
        elif verdict == "survives" and holes.is_held and not self._unseen:
            verdict, because = "held", words.held(holes, worst)
        elif verdict == "survives" and worst.verdict != "survives":
            verdict = "unknown" if worst.verdict == "unknown" else "marginal"
            because = f"She should survive. But if {doubts}, she {worst.cause}."
        if verdict in ("survives", "held") and (doubt := self._doubt(verdict)):
            verdict, because = "unknown", f"By the calculation she survives, but {doubt}."

        time_s, spread = round(likely.time_s) if holes.are_measured else None, self._spread(likely, worst)
        settles = likely.final is not None and verdict != "held"
        return Outlook(
            verdict=verdict,
            because=because,
            final=likely.final,
            worst_heel_deg=likely.worst_heel_deg,
            s=likely.s,
            settles_in_s=time_s if settles else None,
            settles_range_s=spread if settles else None,
            lost_in_s=time_s if is_lost else None,
            lost_range_s=spread
            if is_lost
            else (round(worst.time_s), None)
            if worst.verdict == "lost"
            else None,
        )

    def _spread(self, likely: Fate, worst: Fate) -> Spread:
        """Times go inversely as the holes' size."""
        spread = max((hole.spread for hole in self._holes.holes.values()), default=LEAST_SPREAD)
        is_alike = (worst.verdict == "lost") == (likely.verdict == "lost")
        times_s = [likely.time_s / spread, likely.time_s * spread, *([worst.time_s] if is_alike else [])]
        return round(min(times_s)), round(max(times_s))

    def _doubt(self, verdict: Verdict) -> str:
        model, ship = self._model, self._ship
        if self.disagreement:
            return f"the water that is known does not explain what is measured: {self.disagreement}"
        if verdict == "held":
            return ""
        if not ship.ways.vents and not model.booklet.downflooding:
            return "the model has no openings through which she could flood on"
        wet = self._runs.volumes_m3[:, :2].max(axis=(0, 1)) > 0
        for at, table in ship.rooms.tables.items():
            if table.inertia_m4 is None and wet[at]:
                return f"the model has no free surface for {ship.rooms.names[at]}"
        return ""

    def _disagreement(self) -> str:
        """Where a flood is not gauged, she may lie anywhere between what is seen and its end."""
        now, names = self._now, self._ship.rooms.names
        waterlines = [
            waterline_of(self._ship, now.pose, row) for row in (LIKELY, WORST, LEAST) if now.pose.afloat[row]
        ]
        if any(not now.is_gauged[names.index(name)] for name in self._holes.holes):
            waterlines += [waterline_of(self._ship, self._runs.last, row) for row in (0, 1)]
        return unexplained(self._model, self._ship.intact_t, waterlines, self._request.measured)

    def _end(self, row: int) -> Scene:
        fate = self._judge.fate(row)
        scene = self._scene(self._runs.volumes_m3[-1, row], self._runs.last, row, fate.open_to_sea)
        return structs.replace(scene, waterline=fate.final or scene.waterline)

    def _scene(self, volumes_m3: Floats, pose: Pose, row: int, open_to_sea: Flags) -> Scene:
        ship, up, water = self._ship, pose.up[row], {}
        for at, water_m3 in enumerate(ship.floodwater_m3(volumes_m3).tolist()):
            if water_m3 >= 0.5:
                x_m, y_m, _ = ship.rooms.middles_m[at].tolist()
                z_m = float((pose.water.level_m[row, at] - up[0] * x_m - up[1] * y_m) / up[2])
                water[ship.rooms.names[at]] = Water(
                    volume_m3=round(water_m3, 1),
                    percent=round(float(100 * volumes_m3[at] / ship.rooms.capacity_m3[at]), 1),
                    surface_m=(round(x_m, 3), round(y_m, 3), round(z_m, 3)),
                )
        curve = ship.curve(volumes_m3, open_to_sea, -1 if pose.heel_deg[row] < -0.1 else 1)
        return Scene(waterline=waterline_of(ship, pose, row), water=water, gz=curve)

    def _findings(self) -> Findings:
        ship, request, holes = self._ship, self._request, self._holes
        sound = set(request.findings.sound if request.findings else ())
        sound |= {
            name for name, level in request.levels.items() if level.by == "gauge" and level.level_m < DRY_M
        }
        return Findings(
            holes=holes.holes,
            sound=sorted(sound - holes.holes.keys() - set(self._unseen)),
            fed=[*holes.fed, *holes.cut_off],
            wet_doors=[
                link.name for link, is_wet in zip(ship.ways.links, holes.is_wet, strict=True) if is_wet
            ],
            likely=self._course(self._runs, 0),
            worst=self._course(self._runs, 1),
        )

    def _course(self, runs: Runs, row: int) -> Course:
        times_s, steps = np.unique(runs.times_s[:, row].round(1), return_index=True)
        volumes_m3 = runs.volumes_m3[steps, row].T
        wet = np.abs(volumes_m3 - self._ship.liquid_m3[:, None]).max(axis=1) > 0.1
        names = self._ship.rooms.names
        return Course(
            times_s.tolist(), {names[at]: volumes_m3[at].round(2).tolist() for at in np.flatnonzero(wet)}
        )


def _aged(findings: Findings, age_s: float) -> Findings:
    likely, worst = (
        Course([time_s - age_s for time_s in each.times_s], each.volumes_m3)
        for each in (findings.likely, findings.worst)
    )
    return structs.replace(findings, likely=likely, worst=worst)
