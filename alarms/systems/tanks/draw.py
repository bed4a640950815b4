"""What is taken from a tank other than overboard, through a flow meter."""

from ...engine.monitor import Monitor
from .watch import TankWatch


class Draw:
    """Explains its tank's fall. Its owner calls `follow` at each evaluation."""

    def __init__(self, owner: Monitor, tank: str) -> None:
        self._context = owner.context
        self.tank = owner.context.each(TankWatch)[tank]
        self.tank.outlets.append(self.account)
        self.total_m3 = 0.0
        """Since the start, as far as the last `follow` or `account`."""
        self._m3_per_h = self._accounted_s = 0.0

    def follow(self, m3_per_h: float | None) -> None:
        """The flow from now on. One that is not known explains nothing."""
        self.account()
        self._m3_per_h = max(m3_per_h or 0.0, 0.0)

    def account(self) -> None:
        span_s, self._accounted_s = self._context.now_s - self._accounted_s, self._context.now_s
        drawn_m3 = self._m3_per_h * span_s / 3600
        self.total_m3 += drawn_m3
        self.tank.metered_m3 += drawn_m3
