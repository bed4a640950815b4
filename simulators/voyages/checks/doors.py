"""Watertight doors."""

from ....config.systems.doors import Door
from ...survey.regulations import CLOSING_S, DOOR_FAULT_S
from .check import Check, Data, Scene, or_as_before
from .timing import NEVER, Maybe, all_of, any_of, no


class DoorCheck(Check):
    topics = "voyage", "pre_alarm", "main_alarm"

    def __init__(self, scene: Scene, door: Door) -> None:
        super().__init__(scene, door.name, (door.closed, door.open, door.locked, door.close_order))
        self._door = door
        self._recorded: str | None = None

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if (kind, subject) == ("door", self.name):
            self._recorded = data["state"]

    def look(self) -> None:
        door = self._door
        is_bad = self.any_bad(door.closed, door.open, door.locked)
        state = self._state() if is_bad is False else "unknown"
        if is_bad is not None:
            self.require(
                self._recorded == state, f"{self.name} is {state}, but its record says {self._recorded}"
            )
        is_shut = self._is_shut(state)
        shut = self.after("shut", is_shut is True)

        is_at_sea = self.scene.is_at_sea
        open_s = self.after("open", or_as_before(no(is_shut)), door.max_open_s, outlasts_restart=True)
        at_sea = self.after("at sea", is_at_sea, door.max_open_s, outlasts_restart=True)
        comes = NEVER if door.at_sea == "open" else open_s & at_sea
        self.alert("open_at_sea", comes, shut | self.after("in port", not is_at_sea))

        order = self.value(door.close_order) if door.close_order else False
        disobeys = all_of(order, not is_shut, None if is_bad is None else True)
        comes = self.after("ordered", or_as_before(disobeys) if is_bad is not None else disobeys, CLOSING_S)
        self.alert("close_failed", comes, shut | self.after("no order", order is False))

        is_flooding = self._is_flooding()
        comes = self.after("flooding", all_of(is_flooding, not is_shut, None if is_bad is None else True))
        self.alert("open_in_flooding", comes, shut | self.after("no flooding", not is_flooding))

        is_between = None if state == "unknown" else state == "between"
        has_arrived = self.value(door.closed) or self.value(door.open)
        comes = self.after("between", is_between if has_arrived else or_as_before(is_between), door.stuck_s)
        self.alert("stuck", comes, self.after("at a stop", no(is_between) if is_bad is False else False))

        is_faulty = any_of(is_bad, self.any_bad(door.close_order), is_bad is False and state == "unknown")
        self.alert(
            "fault", self.after("faulty", is_faulty, DOOR_FAULT_S), self.after("sound", is_faulty is False)
        )

    def _state(self) -> str:
        door = self._door
        is_closed = self.value(door.closed)
        is_open = self.value(door.open) if door.open else not is_closed
        if is_closed == is_open:
            return "unknown" if is_closed else "between"
        return "closed" if is_closed else "open"

    def _is_shut(self, state: str) -> Maybe:
        door = self._door
        closed, locked = self.value(door.closed), self.value(door.locked)
        if closed is False or locked is False or (closed is None and self.value(door.open)):
            return False
        return state == "closed" or None

    def _is_flooding(self) -> bool:
        scene = self.scene
        alerts = ("pre_alarm", "main_alarm") if scene.is_at_sea else ("main_alarm",)
        return any(scene.has_cause(f"{space}.{alert}") for space in scene.ship.spaces for alert in alerts)
