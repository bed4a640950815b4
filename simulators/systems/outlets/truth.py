"""An outlet's truth: what goes overboard is on record, and what may not go is stopped in time or told."""

from math import inf

from ...survey.stimuli import CRUISING_KN
from ...survey.waters import Whereabouts, whereabouts
from ...voyages.truth import Data, Scene, Truth
from .physics import OutletModel

UNSEEN_VALVE = "overboard valve"
FLOW_METER = "flow meter"
RECEIVER = "position receiver"
BLIND_SPOTS = UNSEEN_VALVE, RECEIVER

TELLING_S = 180.0
"""For how long a discharge may go on with no record, or an unlawful one with no alert."""
STOPPED_KN = 1.0


class Overboard(Truth):
    """An outlet's own truth adds the law to it, in `offence`."""

    def __init__(self, scene: Scene, name: str, stop_s: float) -> None:
        """`stop_s` is what the law allows from the start of an offence to the shut valve."""
        super().__init__(scene, name)
        self._model, self._stop_s = scene.model(name, OutletModel), stop_s
        self._outlet = self._model.outlet
        self._is_on_record = False
        self._sounded_s = self._offended_s = -inf
        self._unsounded: str | None = None
        self._unrecorded: str | None = None

    def offence(self, place: Whereabouts, speed_kn: float) -> str | None:
        """Why what is going overboard may not, in a few words: "inside 12 nm"."""
        raise NotImplementedError

    def blind_spot(self, place: Whereabouts, speed_kn: float) -> str | None:
        """What keeps the sensors from showing that offence."""
        scene, sources = self.scene, self.scene.ship.navigation.sources
        is_lost = scene.stands("nav.fault") and not self._outlet.permit
        is_misled = len(sources) == 1 and scene.lies(*sources)
        if (is_lost or is_misled) and not self.offence(Whereabouts(), CRUISING_KN if is_lost else speed_kn):
            return RECEIVER
        return self._valve_blind_spot()

    def hear(self, kind: str, subject: str, data: Data) -> None:
        if (kind, subject) != ("discharge", self.name):
            return
        self._is_on_record = data["event"] == "start"
        if self._unrecorded and not self._is_on_record:
            is_cut_short = data["interrupted"] and self.scene.run_s < self._offended_s + TELLING_S
            if data["exceedance"] or data["estimated"] or is_cut_short:
                self._unrecorded = None
                self._unsounded = None if is_cut_short else self._unsounded
            elif not self._model.overboard_m3_per_h or data["interrupted"]:
                raise self.breach(
                    f"{self.name} discharged {self._unrecorded}, and its record does not say so"
                )

    def look(self) -> None:
        scene, is_flowing = self.scene, self._model.overboard_m3_per_h > 0
        if not (is_flowing or self._wrong or self._unsounded or self._unrecorded):
            return
        offence = blind_spot = None
        if is_flowing and (position := scene.around.track.position):
            place, speed_kn = (
                whereabouts(position, scene.ship.navigation.zones),
                scene.around.track.speed_kn or 0,
            )
            if offence := self.offence(place, speed_kn):
                blind_spot = self.blind_spot(place, speed_kn)
            elif self._outlet.permit and not scene.can_record:
                offence = "with no logbook to record it"
        if (offence or self._unsounded) and scene.sounds_for(self.name, self._outlet.permit):
            self._sounded_s = scene.run_s
        if self.is_overdue("stop", offence and not self._unrecorded, self._stop_s, blind_spot):
            self._unsounded = self._unrecorded = offence
            self._offended_s = scene.run_s
        if self._sounded_s >= self._offended_s - self._stop_s:
            self._unsounded = None
        if self.is_overdue("alert", self._unsounded, TELLING_S):
            raise self.breach(f"{self.name} discharged {self._unsounded}, and nothing sounded")
        is_unlogged = (is_flowing or self._unrecorded) and not self._is_on_record
        if self.is_overdue("record", is_unlogged, TELLING_S, self._valve_blind_spot()):
            raise self.breach(f"{self.name} discharged {self._unrecorded or 'for 3 min'}, with no record")

    def _valve_blind_spot(self) -> str | None:
        """No switch says that it is open, and no permit opened it. A stuck coil must first have sounded,
        and so must a switch that cannot be read."""
        outlet, scene = self._outlet, self.scene
        if outlet.overboard and not outlet.permit and scene.is_cut_off(outlet.overboard):
            return UNSEEN_VALVE if scene.stands(f"{self.name}.fault") else None
        is_seen = outlet.overboard and (scene.reading(outlet.overboard) or not scene.lies(outlet.overboard))
        is_opened = (
            outlet.permit and scene.around.coils[outlet.permit] and not scene.sounds_for(outlet.permit)
        )
        return None if is_seen or is_opened else UNSEEN_VALVE
