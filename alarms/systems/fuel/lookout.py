"""How soon this course and speed bring the ship under the 0.10 % limit."""

from math import inf

from ..emission_waters import EmissionWaters

# A look asks only the areas' outlines, and not the shoreline. The coils wait for all of its twenty probes.
LOOK_S = 15.0
STEPS = 12
HALVINGS = 7


class Lookout:
    def __init__(self, waters: EmissionWaters) -> None:
        self._waters, self._context = waters, waters.context
        self._looked_s = -inf
        self._arrival_s = inf
        self._inside_s = inf
        """A moment at which the last look found her inside."""
        self.title: str | None = None

    @property
    def boundary_in_s(self) -> float | None:
        return max(self._arrival_s - self._context.now_s, 0.0) if self.title else None

    def rest(self) -> None:
        self.title, self._looked_s = None, -inf

    def look(self, horizon_s: float) -> None:
        now_s = self._context.now_s
        if not self._context.reached(self._looked_s + LOOK_S):
            return
        self._looked_s = now_s
        self._context.wake_at(now_s + LOOK_S)
        probes_s = [horizon_s * step / STEPS for step in range(1, STEPS + 1)]
        # A corner that she only clips may lie between two probes, and must not be lost once it is found.
        probes_s += [self._inside_s - now_s] if self.title and self._inside_s > now_s else []
        self.title, outside_s = None, 0.0
        for inside_s in sorted(probes_s):
            if area := self._waters.sulphur_area_in(inside_s):
                self.title, self._inside_s = area.title, now_s + inside_s
                self._arrival_s = now_s + self._edge_s(outside_s, inside_s)
                return
            outside_s = inside_s

    def _edge_s(self, outside_s: float, inside_s: float) -> float:
        for _ in range(HALVINGS):
            middle_s = (outside_s + inside_s) / 2
            if area := self._waters.sulphur_area_in(middle_s):
                inside_s, self.title = middle_s, area.title
            else:
                outside_s = middle_s
        return outside_s
