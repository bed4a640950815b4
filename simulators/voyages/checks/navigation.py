"""The loss of position or speed, and the voyage state."""

from ...survey.regulations import DEPARTURE_S, FIX_LIFE_S, UNDER_WAY_KN
from .check import Check, Data, Scene, words_of
from .timing import Maybe, all_of, any_of, between, no


class NavigationCheck(Check):
    topics = "voyage", "view"

    def __init__(self, scene: Scene) -> None:
        self._berthed = scene.ship.navigation.berthed
        super().__init__(scene, "nav", [self._berthed])
        self._is_fast: Maybe = None
        self._ordered: str | None = None
        self._was_berthed: Maybe = None
        self._wants_port: Maybe = False

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if kind == "voyage":
            self.scene.is_at_sea = data["state"] == "sea"
        match words_of(kind, data):
            case ["voyage", "sea" | "port" as state]:
                if self.scene.is_at_sea != (state == "sea"):
                    self.judge(data, state == "sea" or no(self._is_fast))
                if data["accepted"]:
                    self._ordered = state

    def look(self) -> None:
        scene, view = self.scene, self.scene.whereabouts.view
        is_lost = no(all_of(view.is_known, view.has_speed))
        is_blind = between(False, self.any_bad(self._berthed) is not False)
        comes = self.after("lost", is_lost) & self.after("started", True, FIX_LIFE_S)
        self.alert(
            "fault", comes | self.after("blind", is_blind), self.after("found", no(any_of(is_lost, is_blind)))
        )
        if view.has_speed is not False:
            self._is_fast = scene.whereabouts.speed_is(lambda speed_kn: speed_kn >= UNDER_WAY_KN)
        self._check_voyage(view.has_speed is not False)

    def _check_voyage(self, has_speed: bool) -> None:
        is_berthed, was_berthed = self.value(self._berthed), self._was_berthed
        has_turned = is_berthed is not None and is_berthed != was_berthed
        turned: Maybe = between(has_turned and was_berthed is not None, has_turned)
        if is_berthed is not None:
            self._was_berthed = is_berthed
        if has_turned:
            self._wants_port = is_berthed and turned
        elif self._wants_port and (
            is_berthed is None or self._ordered or self.scene.now_s == self.scene.started_s
        ):
            self._wants_port = None
        leaves = self._ordered == "sea" or (is_berthed is False and turned)
        arrives = self._ordered == "port" or all_of(self._wants_port, no(self._is_fast))
        sailing = self._is_fast if has_speed else self._is_fast and None
        to_sea = self.after("leaves", leaves) | self.after("sailing", sailing, DEPARTURE_S)
        self.follow(
            "the port state", not self.scene.is_at_sea, self.after("arrives", arrives), to_sea, ("", "")
        )
        self._ordered = None
        if not self.scene.is_at_sea:  # a `berthed` that came on at speed is still waiting
            self._wants_port = all_of(self._wants_port, self._is_fast)
