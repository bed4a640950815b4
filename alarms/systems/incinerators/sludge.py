"""The sludge that is burnt: it explains its tank's fall, and goes in the Oil Record Book as C 12.3."""

from ....config.systems.incinerators import Incinerator
from ...engine.logic import Maybe
from ...engine.monitor import Monitor
from ...phrases import Facts
from ..interlocked import Spell, extreme
from ..outlets.meter import Meter
from ..tanks import Draw

PAUSE_S = 300.0
"""A dosing pump stops and starts with the temperature, and that is all one burning."""
NO_FLOW_M3_PER_H = 0.001


class Sludge:
    def __init__(self, owner: Monitor, incinerator: Incinerator) -> None:
        self._context, self._tank = owner.context, incinerator.tank
        self.switch = owner.watch_if_fitted(incinerator.sludge_feeding)
        flow = incinerator.flow
        self.meter = Meter(owner, flow, "flow_m3_per_h", NO_FLOW_M3_PER_H) if flow else None
        self._draw = Draw(owner, self._tank) if self._tank else None
        self.spell = Spell(owner, "incineration", PAUSE_S, self._facts)
        self._m3_per_h = self._counted_s = 0.0

    @property
    def is_fed(self) -> Maybe:
        """Either sensor's word is enough. False if it has neither."""
        seen = [self.switch.on] if self.switch else []
        if self.meter:
            seen.append(None if self.meter.shows_nothing is None else not self.meter.shows_nothing)
        known = [each for each in seen if each is not None]
        return any(known) if known or not seen else None

    @property
    def burnt_m3(self) -> float | None:
        return self.spell.kept.figures.get("volume_m3") if self.spell.kept else None

    def follow(self, running: Maybe, chamber_c: float | None, offence: str) -> None:
        """What is pumped with no fire is not burnt, so it stays for its tank to account for."""
        self._count()
        is_new = self.spell.kept is None
        account = self.spell.follow(False if running is False else self.is_fed, is_over=running is False)
        if self.meter:
            self.meter.follow()
            self._m3_per_h = (self.meter.counted or 0.0) if account else 0.0
        if self._draw:
            self._draw.follow(self._m3_per_h if self.meter and self.meter.is_read else None)
        if not account:
            return
        if is_new:
            account.figures["volume_m3"] = 0.0 if self.meter else None
            account.figures["start_tank_volume_m3"] = self._facts()["tank_volume_m3"]
        extreme(account, "min_chamber_c", chamber_c, min)
        account.estimated |= bool(self.meter and (self.meter.is_estimated or self.meter.shows_nothing))
        if offence:
            account.exceeded_because.setdefault("fed", offence)

    def _count(self) -> None:
        span_s, self._counted_s = self._context.now_s - self._counted_s, self._context.now_s
        if self.spell.kept and self._m3_per_h:
            self.spell.kept.figures["volume_m3"] = (self.burnt_m3 or 0.0) + self._m3_per_h * span_s / 3600

    def _facts(self) -> Facts:
        return {"tank": self._tank, "tank_volume_m3": self._draw.tank.volume_m3() if self._draw else None}
