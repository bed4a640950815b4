"""The override that lets a space take ballast: SSR guidance 115.1(b)(8)."""

from ...engine.alerts import Kind
from ...engine.monitor import Monitor
from ...engine.timers import Timer

OVERRIDDEN = Kind(
    "overridden", "caution", "Water here raises no alarm. End the override if it is not ballast."
)
OVERRIDE_OLD = Kind(
    "override_old", "warning", "Sound the space. If the water is ballast, give the override again."
)


class Override:
    def __init__(self, owner: Monitor, override_h: float) -> None:
        self._owner, self._life_s = owner, override_h * 3600
        self.on = self.filled = self.hid_alarm = False
        self.by = ""
        self.reminders = 0
        self.unfilled_for = Timer(owner, "override_unfilled")
        self._unconfirmed_for = Timer(owner, "override_unconfirmed")
        self._overridden = owner.alert(OVERRIDDEN)
        self._old = owner.alert(OVERRIDE_OLD)

    @property
    def ends_in_s(self) -> int | None:
        unfilled_s = self.unfilled_for.elapsed_s
        return None if unfilled_s is None else round(self._life_s - unfilled_s)

    def give(self, on: bool, by: str, hides_alarm: bool) -> None:
        """Giving it again ends the reminder, but does not put off the end of one that is still unused."""
        if on != self.on:
            self.on, self.filled, self.hid_alarm = on, False, hides_alarm
            self.unfilled_for.reset()
        self.by, self.reminders = by, 0
        self._unconfirmed_for.reset()
        self._owner.touch()

    def follow(self, at_lowest_level: bool) -> None:
        """The alarms come back by themselves once the ballast is out, or if it never came."""
        if self.on:
            self.filled |= at_lowest_level
            forgotten = self.unfilled_for.held(not self.filled, self._life_s)
            self.on = not (forgotten or (self.filled and not at_lowest_level))

    def judge(self) -> None:
        if not self.on:
            self.reminders = 0
            self.unfilled_for.reset()
            self._unconfirmed_for.reset()
            self._overridden.clear()
            self._old.clear()
            return
        hidden = " while water was already at an alarm level" if self.hid_alarm else ""
        self._overridden.judge(True, f"level alarms overridden{hidden}")
        while self._unconfirmed_for.held(True, (self.reminders + 1) * self._life_s):
            self.reminders += 1
            if self._old.state == "acknowledged":
                self._old.clear()  # so that it sounds again
        age_h = self.reminders * self._life_s / 3600
        self._old.judge(self.reminders > 0, f"water has stood behind an override given {age_h:g} h ago")
