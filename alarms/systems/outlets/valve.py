"""The watch on an overboard valve."""

from ...engine.alerts import Kind
from ...engine.logic import Maybe, all_of
from ...engine.monitor import Monitor
from ..flicker import Breaks, Flicker
from .permit import Permit

STOP_FAILED = Kind("stop_failed", "alarm", "Stop the pump and shut the overboard valve by hand, now.")


class Valve:
    def __init__(self, owner: Monitor, switch: str | None, permit: Permit, stop_s: float | None) -> None:
        """With no `stop_s`, the permit's end is not meant to shut it."""
        self.switch = owner.watch_if_fitted(switch)
        self.inputs = [self.switch] if self.switch else []
        self._permit, self.stop_s = permit, stop_s
        self._stop_failed = None if stop_s is None else Flicker(owner, owner.alert(STOP_FAILED))
        self._breaks, self._has_opened = Breaks(owner), False
        self.was_open = False
        """By the last that was known of it."""
        self.is_belied = False
        """A flow shows it to be open, though it is not seen to be."""

    @property
    def seen_open(self) -> Maybe:
        return self.switch.on if self.switch else None

    @property
    def counts_as_open(self) -> Maybe:
        return self.is_belied or (self.is_seen_to_let_out if self.switch else False)

    @property
    def is_seen_to_let_out(self) -> Maybe:
        """With no switch, the valve is taken to follow the permit."""
        if self.switch is None:
            return self._permit.on
        return None if self.switch.awaited else self.was_open

    @property
    def lets_out(self) -> bool:
        return self.is_belied or bool(self.is_seen_to_let_out)

    @property
    def may_be_open(self) -> bool:
        """Also one that is neither seen nor moved."""
        return bool(self.counts_as_open) or not (self.switch or self._permit.output)

    def follow(self) -> None:
        """A valve that cannot be seen counts as open if it was last open, or was allowed to be.

        So does a permitted one in the breaks of a flickering switch, which would chop up its discharge.
        """
        if self.switch:
            seen = self.switch.on
            has_shut = self._breaks.has_ended(seen, self._has_opened)
            self._has_opened = bool(seen or self._has_opened) and not has_shut
            is_bridged = self._breaks.flickers and self._permit.on
            self.was_open = (self.was_open or self._permit.on) if seen is None else seen or is_bridged

    def judge_stop(self) -> None:
        if self._stop_failed and self.stop_s is not None:
            how = "open" if self.seen_open else "not known to be shut"
            self._stop_failed.judge(
                all_of(self._permit.output is not None, self.counts_as_open, not self._permit.on),
                f"the overboard valve is {how} with no permit",
                self.stop_s,
            )
