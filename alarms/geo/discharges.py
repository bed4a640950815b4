"""What may go overboard at a place, for someone who is planning a passage."""

from msgspec import Struct

from ...config.ship import Ship
from ...config.systems.odme import RATE_LIMIT_L_PER_NM, Odme
from ...config.systems.outlets import OIL_LIMIT_PPM
from ...config.systems.separator import Separator
from .bans import bilge_bans, cargo_bans
from .chart import Place

# With no ship file, these stand for equipment with an automatic stop and the default settings.
_USUAL_SEPARATOR = Separator(name="bilge", label="15 ppm separator", oil="", running="", own_stop=True)
_USUAL_ODME = Odme(name="cargo", label="ODME", oil="", flow="")


class Discharge(Struct, frozen=True):
    name: str
    what: str
    allowed: bool
    terms: str
    """What must hold besides the place."""
    reasons: list[str]


def discharges_at(place: Place, ship: Ship | None) -> list[Discharge]:
    separators = ship.separators.values() if ship else [_USUAL_SEPARATOR]
    odme = ship.odme.values() if ship else [_USUAL_ODME]
    discharges = [*(_bilge(place, each) for each in separators), *(_cargo(place, each) for each in odme)]
    if odme:
        discharges.append(
            Discharge("clean_ballast", "Clean ballast", True, f"at {OIL_LIMIT_PPM:g} ppm or less", [])
        )
    return discharges


def _bilge(place: Place, separator: Separator) -> Discharge:
    bans = bilge_bans(place, separator.min_land_nm, bool(separator.permit) or separator.own_stop)
    terms = f"en route, below {separator.trip_ppm:g} ppm"
    if place.areas:
        terms += ", with an automatic stop"
    return Discharge(separator.name, f"Bilge water ({separator.label})", not bans, terms, bans)


def _cargo(place: Place, odme: Odme) -> Discharge:
    bans = cargo_bans(place, odme.margin_nm)
    terms = f"en route, at {RATE_LIMIT_L_PER_NM:g} L/nm or less, up to 1/{odme.total_ratio:g} of the cargo"
    return Discharge(odme.name, f"Cargo residues ({odme.label})", not bans, terms, bans)
