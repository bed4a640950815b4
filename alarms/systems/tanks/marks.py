"""A tank's high-level and overfill alarms: NK-MP guidance part 8, 2.3.

A tank that is being loaded cannot wait for a filter, so these go by the gauge's own reading. Each mark is a
`Waterline`, which a splash does not reach and a trough does not hide.
"""

from msgspec import Struct

from ....config.systems.tanks import MARK_DELAY_S, Tank
from ...engine.alerts import Kind
from ...engine.inputs import Input
from ...engine.monitor import Monitor
from ..waterline import KeptWaterline, Waterline

HIGH = Kind("high", "warning", "Slow the filling, and be ready to stop it or to change tanks.")
OVERFILL = Kind("overfill", "alarm", "Stop filling this tank, now.")


class KeptMark(Struct):
    reached: bool = False
    waterline: KeptWaterline | None = None


class Mark:
    def __init__(self, owner: Monitor, kind: Kind, tank: Tank, percent: float) -> None:
        self.alert = owner.alert(kind)
        self._waterline = Waterline(owner, f"{kind.suffix}_mark", MARK_DELAY_S)
        self._level_m, self._detail = tank.level_at_m(percent), f"{kind.suffix} level, {percent:g} % or more"

    def judge(self, gauge: Input) -> None:
        """A level beyond the table counts too, and a gauge at the top of its range may be at any mark."""
        is_wet = None if gauge.value is None else gauge.value >= self._level_m or gauge.off_scale
        self.alert.judge(self._waterline.update(is_wet), self._detail)

    def kept(self) -> KeptMark:
        return KeptMark(self._waterline.reached, self._waterline.kept())

    def restore(self, kept: KeptMark) -> None:
        self._waterline.restore(kept.reached, kept.waterline)


def marks_of(owner: Monitor, tank: Tank) -> dict[str, Mark]:
    percents = {HIGH: tank.high_percent, OVERFILL: tank.overfill_percent}
    marks = {kind.suffix: Mark(owner, kind, tank, percent) for kind, percent in percents.items() if percent}
    if HIGH.suffix in marks and OVERFILL.suffix in marks:
        marks[HIGH.suffix].alert.follows = marks[OVERFILL.suffix].alert
    return marks
