"""When the stability computer is asked, and whether its last answer still counts."""

from math import inf

import msgspec
from msgspec.structs import astuple, replace

from ....config.systems.stability.answer import Answer
from ....config.systems.stability.request import Level, Measured, Request
from ...engine.work import WorkingMonitor
from ...readings import Bad, Done

PATIENCE_S = 15.0
FIRST_PATIENCE_S = 60.0
MOST_WAITING = 8
# A smaller move than these is not worth a new calculation.
LEVEL_STEP_M, DRAUGHT_STEP_M, HEEL_STEP_DEG = 0.02, 0.03, 0.3
RISE_STEP_SHARE = 0.3
# The criteria are the dear part, so tanks are read anew for this share of her weight, or else this often.
TANKS_STEP_SHARE, TANKS_STEP_S = 0.0002, 600.0


class Asking:
    def __init__(self, owner: WorkingMonitor) -> None:
        self._owner, self._context = owner, owner.context
        self.last: Request | None = None
        self.asked_s = -inf
        self._waiting: dict[bytes, tuple[float, Request]] = {}
        """The oldest first, each with the time at which it was first asked."""
        self._failure = ""
        self._text = b""
        self._answer: Answer | None = None
        self._tanks_read_s = -inf
        self.revision = 0
        self.answered_s = -inf
        """When the request that the answer is to was made."""

    @property
    def is_busy(self) -> bool:
        return bool(self._waiting) and self._context.now_s < self.asked_s + PATIENCE_S

    @property
    def trouble(self) -> str:
        """Why there is no present answer, unless the first has simply yet to come."""
        if self._failure:
            return f"no result, as the calculation has failed: {self._failure}"
        since_s, _ = next(iter(self._waiting.values()), (inf, None))
        if self._context.now_s >= since_s + (PATIENCE_S if self._answer else FIRST_PATIENCE_S):
            return "no result, as the calculation does not answer"
        return f"no result: {self._answer.fault}" if self._answer and self._answer.fault else ""

    @property
    def answer(self) -> Answer | None:
        """Never an old one."""
        return None if self.trouble else self._answer

    def with_steady_tanks(self, request: Request) -> Request:
        """With the tanks' levels of the last request, unless they have moved enough to matter."""
        last, answer, now_s = self.last, self._answer, self._context.now_s
        if not (last and answer and answer.result):
            return request
        tanks = {name: request.levels[name] for name in answer.tank_t_per_m}
        moves_m = {name: abs(each.level_m - last.levels[name].level_m) for name, each in tanks.items()}
        moved_t = sum(answer.tank_t_per_m[name] * m for name, m in moves_m.items() if m >= LEVEL_STEP_M)
        is_due = moved_t > 0 and now_s >= self._tanks_read_s + TANKS_STEP_S
        if is_due or moved_t >= TANKS_STEP_SHARE * answer.result.displacement_t:
            self._tanks_read_s = now_s
            return request
        steady = {
            name: replace(each, level_m=last.levels[name].level_m)
            for name, each in tanks.items()
            if each.by == last.levels[name].by and not each.takes_water
        }
        return replace(request, levels=request.levels | steady)

    def ask(self, request: Request) -> None:
        text, self.last, self.asked_s = msgspec.json.encode(request), request, self._context.now_s
        if len(self._waiting) >= MOST_WAITING:
            del self._waiting[list(self._waiting)[1]]
        self._waiting.setdefault(text, (self.asked_s, request))
        self._owner.ask(text)

    def take(self, reply: Done | Bad) -> Request | None:
        """Gives the request that has been answered, if one has."""
        if isinstance(reply, Bad):
            self._failure = reply.reason
            return None
        if reply.request not in self._waiting:
            return None
        asked_s, request = self._waiting[reply.request]
        self._waiting = {text: each for text, each in self._waiting.items() if each[0] > asked_s}
        try:
            if reply.answer != self._text:
                self._answer, self._text = msgspec.json.decode(reply.answer, type=Answer), reply.answer
                self.revision += 1
        except msgspec.DecodeError:
            self._failure = "its answer cannot be read"
            return None
        self._failure, self.answered_s = "", asked_s
        return request


def has_moved(before: Request, now: Request) -> bool:
    """For a ship that is not flooding."""
    moves = ((level, now.levels[name]) for name, level in before.levels.items())
    return _measures_moved(before.measured, now.measured) or any(
        (old.by, old.ballast) != (new.by, new.ballast) or abs(old.level_m - new.level_m) >= LEVEL_STEP_M
        for old, new in moves
    )


def has_turned(before: Request, now: Request) -> bool:
    """Whether a flood has taken a turn that its last forecast did not foresee."""
    return before.is_young != now.is_young or any(
        _has_turned(level, now.levels[name]) for name, level in before.levels.items()
    )


def _has_turned(old: Level, new: Level) -> bool:
    if (old.by, old.most_m, old.takes_water) != (new.by, new.most_m, new.takes_water):
        return True
    old_rise, new_rise = old.rise_m_per_s or 0.0, new.rise_m_per_s or 0.0
    is_faster = new_rise > old_rise + RISE_STEP_SHARE * abs(old_rise) and new.is_rising(4)
    return new.takes_water and (is_faster or (old.is_steady, old.is_clear) != (new.is_steady, new.is_clear))


def _measures_moved(before: Measured, now: Measured) -> bool:
    steps = HEEL_STEP_DEG, *[DRAUGHT_STEP_M] * 4
    return any(
        old != new if old is None or new is None else abs(old - new) >= step
        for old, new, step in zip(astuple(before), astuple(now), steps, strict=True)
    )
