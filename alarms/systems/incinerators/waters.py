"""Where nothing may be burnt. MARPOL itself bans no place; ports and the Helsinki Convention do."""

from ....config.systems.incinerators import TERRITORIAL_SEA_NM, Incinerator
from ...engine.monitor import Monitor
from ...geo.bans import offing_nm, too_near, zone_bans
from ...geo.chart import Place
from ..navigation import NO_POSITION, Navigation
from ..voyage import Voyage

KIND = "incineration"
"""As a zone's `bans` names it."""


def _is_baltic(place: Place) -> bool:
    return any(area.name == "baltic" and not area.is_zone for area in place.areas)


def burning_bans(place: Place, margin_nm: float) -> list[str]:
    bans, needed_nm = zone_bans(place, KIND), TERRITORIAL_SEA_NM + margin_nm
    if _is_baltic(place) and offing_nm(place) <= needed_nm:  # Helsinki Convention, annex IV
        bans.append(f"in the Baltic: {too_near(place, 'over', needed_nm)}")
    return bans


class BurningWaters:
    def __init__(self, owner: Monitor, incinerator: Incinerator) -> None:
        context, self._incinerator = owner.context, incinerator
        self._navigation, self._voyage = context.one(Navigation), context.one(Voyage)
        self._navigation.followers.append(owner)
        self._voyage.followers.append(owner)
        self._has_zones = any(KIND in zone.bans for zone in context.ship.navigation.zones)
        if context.ship.navigation.sources:
            self._navigation.need(land=True)
        self.was_in_the_baltic = False

    def known_bans(self) -> list[str]:
        places, margin_nm = self._navigation.places, self._incinerator.margin_nm
        if places:
            self.was_in_the_baltic = any(map(_is_baltic, places))
        port = [] if self._voyage.at_sea or self._incinerator.in_port else ["in port"]
        return list(
            dict.fromkeys([*port, *(ban for place in places for ban in burning_bans(place, margin_nm))])
        )

    def doubts(self) -> list[str]:
        """A lost position matters only where there is a ban to run into."""
        could_matter = self._has_zones or self.was_in_the_baltic or self._navigation.awaited
        return [NO_POSITION] if could_matter and not self._navigation.places else []

    @property
    def awaited(self) -> bool:
        return self._navigation.awaited
