"""Where an outlet may discharge, where it did, and how soon the ship will be where it may not."""

from collections.abc import Callable, Sequence
from math import inf

from ....config.systems.outlets import Outlet as Settings
from ...engine.alerts import Kind
from ...engine.logic import Maybe, all_of
from ...engine.monitor import Monitor
from ...engine.timers import Timer
from ...geo.chart import Place
from ...phrases import Facts
from ..navigation import NO_POSITION, NO_SPEED, UNKNOWNS, Navigation
from .discharge import Discharge, Witness

BansAt = Callable[[Place], list[str]]

# A look at the chart takes a fraction of a millisecond, and the coils wait meanwhile.
LOOKOUT_S = 3600.0
LOOKOUT_STEPS = 8
LOOKOUT_HALVINGS = 7
LOOKOUT_LIFE_S = 60.0

NOT_PERMITTED = Kind(
    "not_permitted", "caution", "Keep it on board until position and speed allow a discharge."
)
FORBIDDEN = Kind("forbidden", "alarm", "Stop the pump and shut the overboard valve by hand, now.")


class Whereabouts(Witness):
    def __init__(
        self, owner: Monitor, navigation: Navigation, settings: Settings, stop_s: float | None
    ) -> None:
        self._context, self._navigation, self._stop_s = owner.context, navigation, stop_s
        navigation.followers.append(owner)
        self._needs_position = settings.needs_position(owner.context.ship)
        if self._needs_position:
            navigation.need()
        self._not_permitted = owner.alert(NOT_PERMITTED)
        self._forbidden, self._has_permit = owner.alert(FORBIDDEN), settings.permit is not None
        self._forbidden_for = Timer(owner, "forbidden_flow")
        self._bans_at: BansAt | None = None
        self._known_bans: list[str] = []
        self._outlasted = ""
        self._looked_s = -inf
        self._boundary: tuple[float, str] | None = None

    def judge(
        self,
        is_wanted: Maybe,
        bans_at: BansAt,
        *,
        needed_kn: float | None = None,
        more: Sequence[str] = (),
        unknowns: Sequence[str] = (),
        binds: bool = True,
    ) -> list[str]:
        """Returns why position or speed forbids a discharge. That is a caution while one `is_wanted`.

        `needed_kn` is the speed en route, unless given. `more` are the system's own bans, such as shallow
        water, and `unknowns` what it must be told first. While what goes out may go anywhere, none of it
        `binds`.
        """
        waived = NO_SPEED if needed_kn == 0 else None, None if self._needs_position else NO_POSITION
        bans = [ban for ban in self._navigation.bans(bans_at, needed_kn) if ban not in waived]
        bans += [*more, *unknowns]
        is_banned = None if self._navigation.awaited else bool(bans)
        self._not_permitted.judge(all_of(is_wanted, is_banned), f"no discharge: {'; '.join(bans)}")
        self._bans_at = bans_at if is_wanted else None
        self._known_bans = [ban for ban in bans if ban not in (*UNKNOWNS, *unknowns)] if binds else []
        return bans

    def judge_outflow(self, lets_out: Maybe) -> None:
        """The record accuses nobody on a position that is merely unknown."""
        is_banned = bool(self._known_bans) or (None if self._navigation.awaited else False)
        is_forbidden = all_of(lets_out, is_banned)
        has_outlasted = self._stop_s is not None and self._forbidden_for.held(is_forbidden, self._stop_s)
        self._outlasted = "; ".join(self._known_bans) if has_outlasted else ""
        # With a permit output, `.stop_failed` says it.
        is_unsaid = False if self._has_permit else None if is_forbidden is None else bool(self._outlasted)
        self._forbidden.judge(is_unsaid, f"discharging where it is forbidden: {self._outlasted}")

    def boundary(self) -> tuple[float, str] | None:
        """The seconds until a ban on this course and speed, if that is within the hour, and the ban."""
        now_s = self._context.now_s
        if self._bans_at is None:
            return None
        if now_s - self._looked_s >= LOOKOUT_LIFE_S:
            self._looked_s, self._boundary = now_s, self._look_ahead(self._bans_at)
        return self._boundary and (max(self._boundary[0] - (now_s - self._looked_s), 0.0), self._boundary[1])

    def _look_ahead(self, bans_at: BansAt) -> tuple[float, str] | None:
        def bans_in(time_s: float) -> list[str]:
            place = self._navigation.place_in(time_s)
            return bans_at(place) if place else []

        step_s = LOOKOUT_S / LOOKOUT_STEPS
        for banned_s in (step_s * count for count in range(1, LOOKOUT_STEPS + 1)):
            if bans := bans_in(banned_s):
                for _ in range(LOOKOUT_HALVINGS):
                    step_s /= 2
                    if sooner := bans_in(banned_s - step_s):
                        banned_s, bans = banned_s - step_s, sooner
                return banned_s - step_s, f"by then, {bans[0]}"
        return None

    def observe(self, discharge: Discharge) -> None:
        if "start_speed_kn" not in discharge.figures:
            discharge.figures |= {f"start_{key}": value for key, value in self.facts(discharge).items()}
        if self._outlasted:
            discharge.exceed("place", f"it went on where it was forbidden ({self._outlasted})")

    def facts(self, discharge: Discharge) -> Facts:
        place = next(iter(self._navigation.places), None)
        land_nm = place.nearest_land_nm if place else None
        return {
            "speed_kn": self._navigation.speed_kn,
            "nearest_land_nm": None if land_nm is None else round(land_nm, 1),
            "areas": [area.title for area in place.areas] if place else None,
        }

    def sample(self) -> Facts:
        return {"speed_kn": self._navigation.speed_kn}
