"""A delay that a loose contact cannot restart for ever."""

from ..engine.alerts import Alert
from ..engine.logic import Maybe
from ..engine.monitor import Monitor
from ..engine.timers import Stopwatch, Timer

# A door may be shut and at once opened again, or an order given anew, but not time after time.
BREAKS = 3
BRIEF_S = 3.0
STEADY_S = 10.0


class Flicker:
    """After `BREAKS` brief breaks in a row, it takes one of `STEADY_S` to end an alert's condition."""

    def __init__(self, owner: Monitor, alert: Alert) -> None:
        self._alert = alert
        self._lasted = Timer(owner, f"{alert.kind.suffix}_but_for_breaks")
        self._break = Stopwatch(owner.context)
        self._breaks = 0

    def raises(self, holds: Maybe, detail: str, raise_s: float) -> bool:
        """Gives the alert its cause if, but for such breaks, it has held for `raise_s`.

        If not, the rule judges as it would of a steady signal.
        """
        if holds and self._break.elapsed_s is not None:
            self._breaks += 1
        flickers = self._breaks >= BREAKS
        is_break = None if holds is None else not holds and self._lasted.elapsed_s is not None
        if self._break.held(is_break, STEADY_S if flickers else BRIEF_S):
            self._lasted.reset()
            self._break.reset()
            self._breaks = 0
        is_due = self._lasted.held(holds or None, raise_s)
        is_raised = flickers and is_due and bool(holds or self._alert.has_cause)
        if is_raised:
            self._alert.judge(holds or None, f"{detail}; a signal flickers")
        return is_raised

    def judge(self, holds: Maybe, detail: str, raise_s: float) -> None:
        if not self.raises(holds, detail, raise_s):
            self._alert.judge(holds, detail, raise_s)
