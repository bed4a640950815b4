"""What a flow meter and a valve's switch, each of which may fail and still look well, show of each other."""

from typing import Literal

from ....config.errors import Refused
from ...engine.alerts import Kind
from ...engine.logic import Maybe, all_of
from ...engine.monitor import Monitor
from ...engine.timers import Timer
from ...phrases import Facts
from ..tanks import TankWatch
from .discharge import Discharge, Witness
from .discharge_log import DischargeLog
from .meter import Meter
from .permit import Permit, objections_of
from .valve import Valve

NO_FLOW_S = 120.0
UNSEEN_FLOW_S = 60.0
# A tank's smoothed level shows a fall within this.
TANK_LAG_S = 180.0
TANK_LOOK_S = 5.0

_CHECK_METER = "See that the flow meter is not isolated"
NO_FLOW = Kind("no_flow", "alarm", f"{_CHECK_METER}, then acknowledge to go on.", latched=True)
NO_FLOW_OF_RECORD = Kind("no_flow", "caution", f"{_CHECK_METER}. The volume in the record is too low.")
FLOW_LOW = Kind("flow_low", "warning", "Stop the discharge: more is going overboard than is shown.")
VALVE = Kind("valve", "warning", "Look at the overboard valve. If it is truly shut, disown the discharge.")


class NoFlow(Witness):
    """An open valve through which the meter sees nothing go."""

    def __init__(self, owner: Monitor, flow: Meter, permit_rests_on_flow: bool) -> None:
        self._flow, self._stops = flow, permit_rests_on_flow
        self._alert = owner.alert(NO_FLOW if permit_rests_on_flow else NO_FLOW_OF_RECORD)

    def judge(self, lets_out: Maybe, pumping: Maybe) -> list[str]:
        flow = self._flow
        is_still = False if flow.is_read and flow.is_estimated and flow.is_doubted else flow.shows_nothing
        detail = f"no flow is measured, though the valve has been open for {NO_FLOW_S:g} s"
        self._alert.judge(all_of(lets_out, pumping, is_still), detail, NO_FLOW_S)
        flow.is_doubted |= self._alert.has_cause
        return objections_of(self._alert) if self._stops else []

    def observe(self, discharge: Discharge) -> None:
        discharge.mark("no_flow", self._alert.has_cause)
        discharge.estimated |= self._alert.has_cause


class LowFlow(Witness):
    """A tank that falls faster than the meter on its discharge explains."""

    def __init__(self, owner: Monitor, tank: TankWatch) -> None:
        self._context, self._tank = owner.context, tank
        self._alert = owner.alert(FLOW_LOW)
        self._unaccounted_before_m3: float | None = None

    def judge(self, lets_out: Maybe) -> None:
        if not lets_out:
            self._unaccounted_before_m3 = None
            self._alert.judge(lets_out, "")
            return
        # A transfer that was entered ahead counts below 0, and explains its own fall.
        unaccounted_m3 = max(self._tank.unaccounted_m3, 0.0)
        if self._unaccounted_before_m3 is None or unaccounted_m3 < self._unaccounted_before_m3:
            self._unaccounted_before_m3 = unaccounted_m3
        if unaccounted_m3 - self._unaccounted_before_m3 > self._tank.tolerance_m3:
            self._alert.judge(True, f"{self._tank.label} falls faster than the flow meter explains")
        self._context.wake_at((self._context.now_s // TANK_LOOK_S + 1) * TANK_LOOK_S)

    def observe(self, discharge: Discharge) -> None:
        discharge.estimated |= self._alert.has_cause


class UnseenFlow:
    """A flow behind a valve that is not seen open.

    It is booked from its first moment, but only as a suspicion, which is dropped if the valve is seen to open
    or the flow ends. What confirms it depends on whether the meter also sees the flow back to the tank:

    | `recirculates` | It is a discharge after a minute of |
    |---|---|
    | not known | flow, while there is a permit |
    | false | flow |
    | true | flow, while the tank falls |
    """

    def __init__(
        self, owner: Monitor, log: DischargeLog, flow: Meter, valve: Valve, permit: Permit,
        recirculates: bool | None, tank: TankWatch | None,
    ) -> None:  # fmt: skip
        self._owner, self._log, self._flow, self._valve, self._permit = owner, log, flow, valve, permit
        self._recirculates, self._tank = recirculates, tank
        self._alert = owner.alert(VALVE)
        self._flowing_for = Timer(owner, "unseen_flow")
        self._state: Literal["none", "suspected", "confirmed", "disowned"] = "none"
        self._had_permit = False
        self._unaccounted_m3 = 0.0

    @property
    def is_likely(self) -> bool:
        """Whether a suspicion needs only time to become a discharge."""
        return self._state == "suspected" and not self._recirculates

    def judge(self) -> None:
        is_unseen = self._is_unseen()
        lost_permit, self._had_permit = self._had_permit and not self._permit.on, self._permit.on
        # With the permit gone, a flow that may go back to the tank must prove itself anew.
        if is_unseen is False or (lost_permit and self._recirculates is not False):
            self._drop()
        if is_unseen and self._state == "none":
            self._suspect()
        if self._state == "suspected" and self._flowing_for.held(is_unseen, UNSEEN_FLOW_S):
            self._weigh()
        is_confirmed = self._valve.is_belied = self._state == "confirmed"
        detail = "there is a flow, but the overboard valve is not seen open; it counts as a discharge"
        self._alert.judge(is_confirmed or (None if self._flow.input.awaited else False), detail)

    def disown(self, facts: Facts) -> None:
        if not facts["by"]:
            raise Refused("To disown a discharge needs a named operator. Log in first.")
        self._log.disown(facts)
        if self._state == "confirmed":
            self._state = "disowned"
        self._owner.touch()

    def _is_unseen(self) -> Maybe:
        is_seen_open = self._valve.is_seen_to_let_out
        if is_seen_open or not (self._permit.on or self._recirculates is not None):
            return False
        if self._recirculates and self._tank is None:
            return False
        shows_nothing = self._flow.shows_nothing
        if shows_nothing is None and not self._flow.input.awaited:
            return self._state != "none" and self._permit.on  # a meter that fails leaves the permit's word
        return None if shows_nothing is None or is_seen_open is None else not shows_nothing

    def _suspect(self) -> None:
        self._state = "suspected"
        self._unaccounted_m3 = self._tank.unaccounted_m3 if self._tank else 0.0
        self._log.suspect()

    def _drop(self) -> None:
        self._state, self._log.suspected = "none", None
        self._flowing_for.reset()

    def _weigh(self) -> None:
        suspected, tank, context = self._log.suspected, self._tank, self._owner.context
        if suspected and tank and self._recirculates:
            fall_m3, metered_m3 = tank.unaccounted_m3 - self._unaccounted_m3, suspected.volume_m3 or 0.0
            needed_m3 = max(tank.tolerance_m3 / 2, metered_m3 / 10)
            if fall_m3 < needed_m3:
                would_show = suspected.duration_s >= TANK_LAG_S and metered_m3 >= 2 * tank.tolerance_m3
                if would_show and fall_m3 < needed_m3 / 4:
                    self._drop()  # all that went back to the tank, so what follows is judged by itself
                    self._owner.touch()
                context.wake_at(context.now_s + TANK_LOOK_S)
                return
        self._state = "confirmed"
        self._flowing_for.reset()
        self._log.confirm()
