"""An alert's way from state to state, its priority, and the horns. MSC.302(87)."""

from math import inf

from ....config.monitors import Watched
from ...survey.regulations import ESCALATION_S, HORN_TEST_S, OPEN_AT_SEA_PRIORITY, PROMPT_S, SILENCE_S
from .check import Breach, Check, Data, Scene, words_of
from .timing import TIE_S, between, no

_SOUNDING = "active", "silenced"
_BY_CAUSE = {("normal", "active"), ("rectified", "active"), ("acknowledged", "normal")}
_BY_CAUSE |= {("active", "rectified"), ("silenced", "rectified")}
_CAUTIONS = "overridden not_permitted over_capacity calibration_due manual unaccounted"


class Lifecycle(Check):
    """It is the only check that writes the scene's alert states."""

    topics = "alert", "command", "output"

    def __init__(self, scene: Scene) -> None:
        super().__init__(scene, "alerts")
        ship = scene.ship
        self._monitors: dict[str, Watched] = {
            **ship.spaces,
            **ship.outlets,
            **ship.doors,
            **ship.alarms,
            **ship.tanks,
        }
        self._priorities: dict[str, str] = {}
        self._before: dict[str, str] = {}
        self._changes: list[tuple[str, str, str]] = []
        self._command: list[str] = []
        self._silenced_s: dict[str, float] = {}
        self._tested_s = -inf

    def hear(self, kind: str, subject: str, data: Data) -> None:
        scene = self.scene
        if kind == "alert":
            self._changes.append((subject, scene.state(subject), data["state"]))
            self._priorities[subject] = data["priority"]
            scene.states[subject] = data["state"]
            if data["state"] == "normal":
                del scene.states[subject]
        elif words := words_of(kind, data):
            self._command = words if data["accepted"] else []
            if words[0] == "ack" and len(words) == 2:
                is_open = self._before.get(words[1]) in (*_SOUNDING, "rectified")
                self.judge(data, is_open and self._priorities[words[1]] != "caution")

    def restart(self, down_s: float) -> None:
        super().restart(down_s)
        self._tested_s = -inf
        self._silenced_s = {alert: since_s + down_s for alert, since_s in self._silenced_s.items()}

    def look(self) -> None:
        for change in self._changes:
            self._check_change(*change)
        self._check_command()
        for alert in {*self.scene.states, *self._before}:
            self._check_priority(alert)
        self._check_silences()
        self._check_outputs()
        self._before, self._changes, self._command = dict(self.scene.states), [], []

    def _check_change(self, alert: str, old: str, new: str) -> None:
        owner, _, word = alert.partition(".")
        is_latched = owner in self.scene.ship.odme and word in ("rate", "high_oil")
        is_acked = self._command == ["ack", alert] or (
            word == "fault" and self._command[:1] == ["ack"] and self._command[1].endswith(".down")
        )
        if self._priorities[alert] == "caution":
            is_right = {old, new} <= {"normal", "active"}
        elif (old, new) in _BY_CAUSE or old == new:
            is_right = not (is_latched and new == "rectified")
        elif new == "active":
            is_over = self.scene.now_s >= self._silenced_s.get(alert, inf) + SILENCE_S - TIE_S
            is_right = old == "silenced" and (is_over or self.scene.now_s == self.scene.started_s)
        elif new == "silenced":
            is_right = old == "active" and self._command == ["silence"]
        else:
            is_right = is_acked and (
                old in _SOUNDING if new == "acknowledged" else old == "rectified" or is_latched
            )
        if not is_right:
            raise Breach(self.scene.now_s, f"{alert} went from {old} to {new}", (alert, old))

    def _check_command(self) -> None:
        scene = self.scene
        match self._command:
            case ["test"]:
                self._tested_s = scene.now_s
            case ["ack", alert]:
                self.require(scene.state(alert) in ("acknowledged", "normal"), f"ack left {alert} as it was")
            case ["silence"]:
                for alert, state in self._before.items():
                    if state in _SOUNDING and self._priorities[alert] != "caution":
                        self.require(scene.state(alert) != "active", f"silence passed over {alert}")
                        self._silenced_s[alert] = scene.now_s

    def _check_silences(self) -> None:
        states = self.scene.states
        self._silenced_s = {
            alert: since_s for alert, since_s in self._silenced_s.items() if states.get(alert) == "silenced"
        }
        for alert, since_s in self._silenced_s.items():
            latest_s = since_s + SILENCE_S + PROMPT_S
            if self.scene.now_s > latest_s:
                raise Breach(latest_s, f"{alert} is silenced for too long", (alert, "active"))
            self.wake_s = min(self.wake_s, latest_s)

    def _check_priority(self, alert: str) -> None:
        state, priority, own = self.scene.state(alert), self._priorities[alert], self._priority_of(alert)
        if own == "warning":
            unheeded = self.after(alert, between(state in _SOUNDING, state == "rectified"), ESCALATION_S)
            is_escalated = priority == "alarm" and state != "normal"
            self.follow(
                f"{alert}'s escalation",
                is_escalated,
                unheeded,
                self.after(f"{alert} over", state == "normal"),
                ("", ""),
            )
            if state == "normal":
                self.after(f"{alert} over", False)
        elif own:
            self.require(priority == own, f"{alert} has the priority {priority}, not {own}")

    def _priority_of(self, alert: str) -> str | None:
        ship = self.scene.ship
        owner, _, word = alert.partition(".")
        if word in _CAUTIONS.split() or owner in ("uplink", "clock"):
            return "caution"
        if word == "limit":
            return str(ship.alarms[owner].priority)
        if word == "open_at_sea":
            return OPEN_AT_SEA_PRIORITY.get(ship.doors[owner].at_sea)
        if word in ("stuck", "down") or owner == "nav" or owner in ship.alarms or owner in ship.tanks:
            return "warning"
        return "emergency" if word == "main_alarm" else "alarm"

    def _check_outputs(self) -> None:
        scene, common = self.scene, self.scene.ship.annunciator
        wanted = dict.fromkeys((common.horn, common.emergency_horn, common.lamp), False)
        wanted |= {monitor.horn: False for monitor in self._monitors.values()}
        for alert, state in scene.states.items():
            if (priority := self._priorities[alert]) != "caution":
                wanted[common.lamp] = True
                monitor = self._monitors.get(alert.partition(".")[0])
                horn = (monitor and monitor.horn) or common.horn
                wanted[common.emergency_horn if priority == "emergency" else horn] |= state == "active"
        testing_s = self._tested_s + HORN_TEST_S - scene.now_s
        is_testing = between(testing_s > TIE_S, testing_s > -PROMPT_S)
        if is_testing is not False:
            self.wake_s = scene.now_s
        for output, is_wanted in wanted.items():
            if output:
                is_on = is_wanted or is_testing
                comes, goes = self.after(output, is_on), self.after(f"no {output}", no(is_on))
                self.follow(output, scene.outputs[output], comes, goes, ("off", "on"))
