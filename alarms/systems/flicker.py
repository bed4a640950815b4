"""A delay that a loose contact cannot restart for ever."""

from ..engine.alerts import Alert
from ..engine.logic import Maybe
from ..engine.monitor import Monitor
from ..engine.timers import Stopwatch, Timer

# A door may be shut and at once opened again, or an order given anew, but not time after time.
BREAKS = 3
BRIEF_S = 3.0
STEADY_S = 10.0


class Breaks:
    """After `BREAKS` brief breaks in a row, it takes one of `STEADY_S` to end a condition."""

    def __init__(self, owner: Monitor) -> None:
        self._break = Stopwatch(owner.context)
        self._count = 0

    @property
    def flickers(self) -> bool:
        return self._count >= BREAKS

    def has_ended(self, holds: Maybe, has_begun: bool) -> bool:
        if holds and self._break.elapsed_s is not None:
            self._count += 1
        is_break = None if holds is None else not holds and has_begun
        if has_ended := self._break.held(is_break, STEADY_S if self.flickers else BRIEF_S):
            self._break.reset()
            self._count = 0
        return has_ended


class Flicker:
    """An alert's condition, timed across such breaks."""

    def __init__(self, owner: Monitor, alert: Alert) -> None:
        self._alert = alert
        self._lasted = Timer(owner, f"{alert.kind.suffix}_but_for_breaks")
        self._breaks = Breaks(owner)

    def raises(self, holds: Maybe, detail: str, raise_s: float) -> bool:
        """Gives the alert its cause if, but for such breaks, it has held for `raise_s`.

        If not, the rule judges as it would of a steady signal.
        """
        if self._breaks.has_ended(holds, self._lasted.elapsed_s is not None):
            self._lasted.reset()
        is_due = self._lasted.held(holds or None, raise_s)
        is_raised = self._breaks.flickers and is_due and bool(holds or self._alert.has_cause)
        if is_raised:
            self._alert.judge(holds or None, f"{detail}; a signal flickers")
        return is_raised

    def judge(self, holds: Maybe, detail: str, raise_s: float) -> None:
        if not self.raises(holds, detail, raise_s):
            self._alert.judge(holds, detail, raise_s)
