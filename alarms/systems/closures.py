"""The part of a monitor that watches something open and shut, by a switch at each end of its travel."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from msgspec import Struct

from ...config.systems.closures import Closure
from ..engine.alerts import Alert, Kind
from ..engine.inputs import Input, any_faulty, faults_of
from ..engine.logic import Maybe, all_of, any_of
from ..engine.monitor import Monitor
from ..engine.timers import Timer
from ..figures import Figure
from .flicker import Flicker
from .ingress import Ingress
from .voyage import Voyage

FAULT_S = 2.0

State = Literal["closed", "open", "between", "unknown"]
Seen = tuple[State, Maybe, Maybe]
"""The state, and whether it is shut and locked."""

TRAVEL_FIGURES = (
    Figure(
        "state", "State", words={"between": "between open and closed", "unknown": "not known"}, ashore=True
    ),
    Figure("last_seen_open", "Last seen open", quiet=True),
)


class Kinds(NamedTuple):
    open_at_sea: Kind
    open_in_flooding: Kind
    stuck: Kind
    fault: Kind


class TravelStatus(Struct, frozen=True, kw_only=True):
    state: State
    shut: bool | None
    last_seen_open: bool
    """True only while `shut` is not known."""


class KeptTravel(Struct):
    recorded: Seen | None = None
    opened: bool = False
    """The last that was known is that it was not shut."""


class Travel:
    def __init__(self, owner: Monitor, closure: Closure, kinds: Kinds, locked: str | None = None) -> None:
        context, self._stuck_s = owner.context, closure.stuck_s
        self._voyage, self._spaces = context.one(Voyage), list(context.each(Ingress).values())
        for followers in (self._voyage.followers, *(space.followers for space in self._spaces)):
            followers.append(owner)
        self._closed = owner.watch(closure.closed)
        self._open = owner.watch_if_fitted(closure.open)
        self._locked = owner.watch_if_fitted(locked)
        self._switches = [each for each in (self._closed, self._open, self._locked) if each]
        self.kept = KeptTravel()
        self.open_at_sea_for = Timer(owner, "time_open")
        self._open_at_sea, self._open_in_flooding, self._stuck, self._fault = map(owner.alert, kinds)
        self._open_flicker, self._stuck_flicker = (
            Flicker(owner, self._open_at_sea),
            Flicker(owner, self._stuck),
        )

    @property
    def state(self) -> State:
        if any(switch.value is None for switch in self._switches) or self._is_both_open_and_closed:
            return "unknown"
        if self._closed.on:
            return "closed"
        return "between" if self._open and not self._open.on else "open"

    @property
    def shut(self) -> Maybe:
        """A bad switch does not hide what a good one shows."""
        if self._closed.on is False or self.locked is False:
            return False
        if self._closed.on is None and self._open and self._open.on:
            return False
        return True if self.state == "closed" else None

    @property
    def locked(self) -> Maybe:
        return self._locked.on if self._locked else None

    @property
    def not_known_shut(self) -> Maybe:
        """None only just after a start."""
        shut = self.shut
        return None if self._awaited and shut is None else not shut

    @property
    def last_seen_open(self) -> bool:
        return self.shut is None and self.kept.opened

    @property
    def _awaited(self) -> bool:
        return any(switch.awaited for switch in self._switches)

    @property
    def _is_both_open_and_closed(self) -> bool:
        return bool(self._open and self._open.on and self._closed.on)

    def follow(self) -> bool:
        """Whether there is a change to record."""
        shut, before = self.shut, self.kept.recorded
        if shut is not None:
            self.kept.opened = not shut
        if not self._awaited:
            self.kept.recorded = self.state, shut, self.locked
        return self.kept.recorded != before

    def judge_open_at_sea(self, is_forbidden: bool, max_open_s: float = 0.0) -> None:
        is_open = self.kept.opened and self._voyage.at_sea and is_forbidden
        too_long = self.open_at_sea_for.held(is_open, max_open_s)
        # Just after a start, it may yet turn out to have been shut in the meantime.
        unsure = is_open and (not too_long or self.not_known_shut is None)
        detail = "closed but not locked at sea" if self._closed.on and self.locked is False else "open at sea"
        is_seen_open = None if is_open and self.not_known_shut is None else is_open
        if not self._open_flicker.raises(is_seen_open, detail, max_open_s):
            self._open_at_sea.judge(None if unsure else is_open, detail)

    def judge_flooding(self, is_forbidden: Maybe = True) -> None:
        floods = self._floods()
        flooding = dict.fromkeys(flood.owner.label for flood in floods)
        self._open_at_sea.follows = floods[0] if floods else None
        self._open_in_flooding.follows = floods[0] if floods else self._open_in_flooding.follows
        unknown = "last seen open" if self.kept.opened else "not known to be shut"
        self._open_in_flooding.judge(
            all_of(bool(flooding), self.not_known_shut, is_forbidden),
            f"{'not shut' if self.shut is False else unknown}, with water in {', '.join(flooding)}",
        )

    def judge_stuck(self) -> None:
        """What one good switch shows to have arrived is not about to stick."""
        state, has_arrived = self.state, self._closed.on or (self._open and self._open.on)
        unsure = state == "unknown" and (self._stuck.has_cause or not has_arrived)
        between = None if unsure else state == "between"
        self._stuck_flicker.judge(between, "stuck between open and closed", self._stuck_s)

    def judge_fault(self, others: Sequence[Input] = ()) -> None:
        inputs = [*self._switches, *others]
        details = faults_of(inputs)
        if self._is_both_open_and_closed:
            details.append("it shows both open and closed")
        self._fault.judge(
            any_of(any_faulty(inputs), self._is_both_open_and_closed),
            f"switch fault: {'; '.join(details)}",
            raise_s=0.0 if any(each.never_heard for each in inputs) else FAULT_S,
        )

    def _floods(self) -> list[Alert]:
        """The worst first. In port, where holds are washed, a pre-alarm does not count."""
        alerts = [space.main_alarm for space in self._spaces]
        alerts += [space.pre_alarm for space in self._spaces if self._voyage.at_sea]
        return [alert for alert in alerts if alert.has_cause]
