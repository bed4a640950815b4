"""The emission control areas of MARPOL Annex VI: from when each limits sulphur, and NOx for which ships."""

from collections.abc import Iterable
from datetime import date

from msgspec import Struct

from ...config.systems.emissions import AREA_SULPHUR_PERCENT, WORLD_SULPHUR_PERCENT


class Built(Struct, frozen=True, kw_only=True):
    """A ship's three dates, or those from which Tier III binds a ship."""

    keel_laid: date
    contracted: date | None = None
    delivered: date | None = None

    def is_since(self, first: "Built") -> bool:
        """MARPOL VI/13.5.1. Where the rule names the contract, the keel counts only for a ship with none."""
        if first.delivered and self.delivered and self.delivered >= first.delivered:
            return True
        if first.contracted and self.contracted:
            return self.contracted >= first.contracted
        return self.keel_laid >= first.keel_laid


class EmissionArea(Struct, frozen=True):
    name: str
    title: str
    sulphur_from: date
    nox_from: date | None = None
    tier3_ships: Built | None = None

    def limits_sulphur(self, day: date) -> bool:
        return self.sulphur_from <= day

    def limits_nox(self, day: date) -> bool:
        return self.nox_from is not None and self.nox_from <= day

    def is_in_effect(self, day: date) -> bool:
        return self.limits_sulphur(day) or self.limits_nox(day)

    def in_words(self, day: date) -> str:
        """With the dates that are still to come."""
        limits = {"sulphur": self.sulphur_from, "NOx": self.nox_from}
        words = (what + (f" from {since}" if since > day else "") for what, since in limits.items() if since)
        return f"{self.title}: {', '.join(words)}"

    def binds(self, ship: Built) -> bool:
        """To Tier III, once it limits NOx."""
        return self.tier3_ships is not None and ship.is_since(self.tier3_ships)


_2016, _2021 = date(2016, 1, 1), date(2021, 1, 1)
_AREAS = (
    EmissionArea("baltic", "the Baltic Sea ECA", date(2006, 5, 19), _2021, Built(keel_laid=_2021)),
    EmissionArea("north-sea", "the North Sea ECA", date(2007, 11, 22), _2021, Built(keel_laid=_2021)),
    EmissionArea("north-american", "the North American ECA", date(2012, 8, 1), _2016, Built(keel_laid=_2016)),
    EmissionArea("us-caribbean", "the US Caribbean Sea ECA", date(2014, 1, 1), _2016, Built(keel_laid=_2016)),
    EmissionArea("mediterranean", "the Mediterranean Sea ECA", date(2025, 5, 1)),
    EmissionArea(
        "canadian-arctic",
        "the Canadian Arctic ECA",
        date(2027, 3, 1),
        date(2026, 3, 1),
        Built(keel_laid=date(2025, 1, 1)),
    ),
    EmissionArea(
        "norwegian-sea",
        "the Norwegian Sea ECA",
        date(2027, 3, 1),
        date(2026, 3, 1),
        Built(contracted=date(2026, 3, 1), keel_laid=date(2026, 9, 1), delivered=date(2030, 3, 1)),
    ),
    EmissionArea(
        "north-east-atlantic",
        "the North-East Atlantic ECA",
        date(2028, 9, 1),
        date(2027, 9, 1),
        Built(contracted=date(2027, 1, 1), keel_laid=date(2027, 7, 1), delivered=date(2031, 1, 1)),
    ),
)
EMISSION_AREAS = {area.name: area for area in _AREAS}


def sulphur_areas(names: Iterable[str], day: date) -> list[EmissionArea]:
    return [EMISSION_AREAS[name] for name in names if EMISSION_AREAS[name].limits_sulphur(day)]


def sulphur_limit_percent(names: Iterable[str], day: date) -> float:
    return AREA_SULPHUR_PERCENT if sulphur_areas(names, day) else WORLD_SULPHUR_PERCENT
