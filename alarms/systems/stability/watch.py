"""Keeps the stability computer told of the ship, and acts on what it answers."""

from math import inf

import msgspec
from msgspec import Struct, field
from msgspec.structs import asdict, replace

from ....config.errors import Refused
from ....config.systems.stability.answer import Answer, Forecast
from ....config.systems.stability.loading import Entries
from ....config.systems.stability.request import SECOND_HOLE_SHOWS_S, SHORTEST_FIT_S, Pump, Request, WhatIf
from ....config.systems.stability.table import Stability
from ...engine.context import Context
from ...engine.memory import Keeper
from ...engine.timers import Stopwatch, Timer
from ...engine.work import WorkingMonitor
from ...phrases import Facts
from ...readings import Bad, Done
from ..voyage import Voyage
from .asking import Asking, has_moved, has_turned
from .entries import Desk
from .flood import FORECAST_S, Flood, KeptFlood, no_forecast
from .report import StabilityStatus, condition_facts, filled_in
from .rules import Rules
from .sensors import Sensors
from .series import SAMPLE_S

QUIET_LOOK_S, FLOOD_LOOK_S = 10.0, 5.0
# A forecast is made often while it is young, as its fit is still short, and then at least each minute.
YOUNG_S, YOUNG_FORECAST_S = 120.0, 20.0
LONGEST_DRILL_S = 4 * 3600.0


class KeptStability(Struct):
    entries: str = ""
    """As JSON, since it is long and seldom changes."""
    flood: KeptFlood = field(default_factory=KeptFlood)
    breaches: tuple[str, ...] = ()
    drill: bool = False
    levels_m: dict[str, float] = {}
    """The last good reading of each gauge."""
    at_sea: bool | None = None
    digests: str = ""
    to_record: list[str] = []
    has_said_lost: bool = False


class StabilityWatch(WorkingMonitor):
    MEMORY_PREFIX = "stability"

    def __init__(self, context: Context, entry: Stability) -> None:
        super().__init__(context, entry.name, entry.label, entry.horn)
        self._entry, self._voyage = entry, context.one(Voyage)
        self._voyage.followers.append(self)
        self.desk, self._sensors = Desk(context.ship, entry), Sensors(self, entry)
        self._asking, self._rules, self._kept = Asking(self), Rules(self), KeptStability()
        self._drill_for, self._flooding_for = Timer(self, "drill"), Stopwatch(context)
        self._flood = Flood(context)
        self._next_sample_s = self._next_look_s = -inf
        self._alarmed: list[str] = []
        self._doors: dict[str, bool | None] = {}
        self._pumps: dict[str, Pump] = {}
        self._is_changed = True
        self._answered: Request | None = None

    def entered(self, reason: str) -> None:
        """The operator has changed her loading."""
        self._kept.entries = msgspec.json.encode(self.desk.entries).decode()
        self._note_condition(reason)

    def breach(self, compartment: str, on: bool) -> None:
        before = set(self.desk.breaches)
        self.desk.breach(compartment, on)
        for name in before.difference(self.desk.breaches):
            self._flood.forget_hole(name)
        self._note_change()

    def drill(self, on: bool) -> None:
        if on:
            self.desk.begin_drill(bool(self._alarmed))
        elif self.desk.drill:
            self._flood.end(self.desk.drill)
            self.desk.end_drill()
            self._rules.sound_anew()
        self._note_change()

    def evaluate(self) -> None:
        context, kept = self.context, self._kept
        if context.now_s >= self._next_sample_s:
            # On the whole second, when the engine is woken anyway.
            self._next_sample_s = (context.now_s // SAMPLE_S + 1) * SAMPLE_S
            self._sensors.sample()
            self._follow_the_ship()
        context.wake_at(self._next_sample_s)
        if kept.at_sea != self._voyage.at_sea:
            if kept.at_sea is not None:
                self._note_condition("departure" if self._voyage.at_sea else "arrival")
            kept.at_sea = self._voyage.at_sea
        if self._drill_for.held(self.desk.drill, LONGEST_DRILL_S) or (self.desk.drill and self._alarmed):
            self.drill(False)
        self._flooding_for.follow(self._is_flooding)
        if not self._is_flooding:
            self._flood.end(self.desk.drill)
        if not self._sensors.awaited:
            self._ask_if_due()
        self._judge()

    def take(self, reply: Done | Bad) -> None:
        if not (request := self._asking.take(reply)):
            return
        self._answered, answer = request, self._asking.answer
        if answer and answer.entered and not request.entries.loading:
            self.desk.weights = answer.entered.weights.keys() - request.entries.loads.keys() | set(
                self.desk.weights
            )
        if (
            answer
            and answer.findings
            and self._forecast() is answer.forecast
            and request.breaches == self.desk.breaches
        ):
            self._flood.keep(answer.findings, self._asking.answered_s)

    def question(self, asked: Facts) -> bytes:
        try:
            what_if = msgspec.convert(asked, WhatIf)
        except msgspec.ValidationError as error:
            raise Refused(f"That cannot be tried: {str(error)[:200]}.") from None
        return msgspec.json.encode(replace(self._request(with_rise=True), what_if=what_if))

    def detail(self) -> Answer | None:
        answer = self._asking.answer
        if answer and answer.forecast is not self._forecast():
            return None
        return answer

    def status(self) -> StabilityStatus:
        asking, desk = self._asking, self.desk
        status = StabilityStatus(
            drill=desk.drill,
            flooding=self._is_flooding,
            breaches=list(desk.breaches),
            fault=asking.trouble,
            revision=asking.revision,
            **{f"measured_{key}": value for key, value in asdict(self._sensors.measured()).items()},
        )
        return filled_in(status, asking.answer, self._forecast(), self.context.now_s - asking.answered_s)

    @property
    def _is_flooding(self) -> bool:
        return bool(self._alarmed or self.desk.breaches)

    def _forecast(self) -> Forecast | None:
        """Of this flood, and not of one that has ended, nor of a drill that has."""
        if not self._is_flooding:
            return None
        if trouble := self._asking.trouble:
            return no_forecast(
                trouble, list(dict.fromkeys((*self._alarmed, *self.desk.breaches))), self.desk.drill
            )
        answer = self._asking.answer
        forecast = answer.forecast if answer else None
        return forecast if forecast and forecast.drill == self.desk.drill else None

    def _note_change(self) -> None:
        self._is_changed = True
        self.touch()

    def _note_condition(self, reason: str) -> None:
        if reason not in self._kept.to_record:
            self._kept.to_record.append(reason)
        self._note_change()

    def _follow_the_ship(self) -> None:
        """A door with water at it, or a pump, changes a level's rise, so its fit starts again."""
        sensors = self._sensors
        alarmed, doors, pumps = sensors.alarmed(), sensors.doors(), sensors.pumps()
        if (alarmed, doors, pumps) == (self._alarmed, self._doors, self._pumps):
            return
        for name in self._flood.findings.wet_doors if self._flood.findings else ():
            if doors.get(name) != self._doors.get(name):
                sensors.fit_anew(self._entry.doors.get(name, ()))
        for name in pumps.keys() ^ self._pumps.keys():
            sensors.fit_anew((pumps | self._pumps)[name].spaces)
        self._is_changed |= self._is_flooding or bool(alarmed)
        self._alarmed, self._doors, self._pumps = alarmed, doors, pumps

    def _request(self, with_rise: bool) -> Request:
        entry, desk = self._entry, self.desk
        return Request(
            model=str(entry.model),
            model_digest=entry.model_digest,
            first_condition=str(entry.condition),
            entries=desk.entries,
            levels=self._sensors.levels(with_rise),
            doors=self._doors,
            pumps=self._pumps,
            measured=self._sensors.measured(),
            breaches=desk.breaches,
            is_young=self._is_young(),
            drill=desk.drill,
            labels=self._sensors.labels,
            findings=self._flood.findings,
            findings_age_s=self._flood.findings_age_s,
        )

    def _is_young(self) -> bool:
        """A gauge has watched the flood since it was first wet, which may be long before its alarm."""
        if (flood_s := self._flooding_for.elapsed_s) is None:
            return True  # an alarm may have sounded since the last sample
        gauges = [self._sensors.compartments[name].gauge for name in self._alarmed]
        wet_s = min((0.0 if gauge is None else gauge.wet * SAMPLE_S for gauge in gauges), default=0.0)
        return max(flood_s, wet_s) < SECOND_HOLE_SHOWS_S

    def _ask_if_due(self) -> None:
        """A quiet ship's last request is put again. That costs nothing, and shows that the worker lives."""
        asking, now_s, flood_s = self._asking, self.context.now_s, self._flooding_for.elapsed_s
        if asking.is_busy or not (self._is_changed or now_s >= self._next_look_s) or self._awaits_a_rise():
            return
        self._next_look_s = now_s + (QUIET_LOOK_S if flood_s is None else FLOOD_LOOK_S)
        request, last = self._request(with_rise=flood_s is not None), asking.last
        if last and not self._is_changed and flood_s is None:
            request = asking.with_steady_tanks(request)
            request = request if has_moved(last, request) else last
        elif last and not self._is_changed and flood_s is not None:
            is_due = now_s >= asking.asked_s + (YOUNG_FORECAST_S if flood_s < YOUNG_S else FORECAST_S)
            if not (is_due or has_turned(last, request)):
                return
            request = asking.with_steady_tanks(request)
        self._is_changed = False
        self._kept.levels_m |= {
            name: each.level_m for name, each in request.levels.items() if each.by in ("gauge", "stuck")
        }
        asking.ask(request)

    def _awaits_a_rise(self) -> bool:
        """The first forecast waits a little for a gauge that has only just been seen to be wet."""
        flood_s = self._flooding_for.elapsed_s
        if flood_s is None or flood_s > SHORTEST_FIT_S or self.desk.breaches or self._flood.findings:
            return False
        gauges = [self._sensors.compartments[name].gauge for name in self._alarmed]
        return all(gauge is not None and 0 < gauge.wet * SAMPLE_S < SHORTEST_FIT_S for gauge in gauges)

    def _judge(self) -> None:
        asking, rules = self._asking, self._rules
        answer, trouble, forecast = asking.answer, asking.trouble, self._forecast()
        if self._kept.to_record and (
            trouble or (answer and not self._is_changed and self._answered is asking.last)
        ):
            reasons, self._kept.to_record = self._kept.to_record, []
            facts = condition_facts(answer, self.desk.entries, trouble)
            for reason in reasons:
                self.context.record(
                    "stability",
                    "condition",
                    reason=reason,
                    model=self._entry.model_digest,
                    drill=self.desk.drill,
                    **facts,
                )
        if forecast:
            self._flood.record(forecast, None if trouble else asking.answered_s)
        measured = self._answered.measured if self._answered else None
        rules.judge_condition(answer, self._voyage.at_sea, measured.mean_draught_m if measured else None)
        rules.judge_forecast(forecast, self._is_flooding)
        bad = [what for what, source in self._sensors.needed(self._alarmed) if source.faulty]
        rules.judge_fault(trouble, bad, is_starting=answer is None)

    def memory(self) -> KeptStability:
        kept = self._kept
        kept.flood = self._flood.kept
        kept.breaches, kept.drill, kept.has_said_lost = (
            self.desk.breaches,
            self.desk.drill,
            self._rules.has_said_lost,
        )
        return kept

    def restore(self, keeper: Keeper) -> None:
        desk, entry = self.desk, self._entry
        self._kept = kept = keeper.recall(self.memory_key, KeptStability) or KeptStability()
        try:
            desk.entries = msgspec.json.decode(kept.entries or "{}", type=Entries)
        except msgspec.DecodeError:
            keeper.unreadable.append(self.memory_key)
        self._flood.restore(kept.flood)
        desk.breaches = tuple(name for name in kept.breaches if name in entry.compartments or entry.unread)
        desk.drill, self._rules.has_said_lost = kept.drill, kept.has_said_lost
        for name, each in self._sensors.compartments.items():
            each.last_level_m = kept.levels_m.get(name)
        if kept.digests != (digests := entry.model_digest + entry.condition_digest):
            kept.digests = digests
            self._note_condition("start")
