"""`keelwatch where`."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from ..config.period import utc_s_of
from ..config.text import printable
from .common import AsJson, print_json

Angle = Annotated[str, typer.Option(metavar="D", help="Such as 35.2083, '35 12.5 N' or '018 30 W'.")]
Day = Annotated[
    str | None, typer.Option("--date", metavar="DATE", help="Leave out areas not yet in effect on this day.")
]
OwnShip = Annotated[
    Path | None, typer.Option("--ship", metavar="SHIP", help="Use this ship's zones and settings.")
]


def where(lat: Angle, lon: Angle, day: Day = None, ship: OwnShip = None, as_json: AsJson = False) -> None:
    """Print the areas at a position, the distance to land, and what may be discharged there."""
    from ..alarms.allowances import allowances_at
    from ..alarms.geo.angles import latitude_deg, longitude_deg
    from ..alarms.geo.chart import Chart
    from ..alarms.geo.emission_areas import EMISSION_AREAS, sulphur_limit_percent
    from ..alarms.position import Position
    from ..config.load import load_ship

    position = Position(latitude_deg(lat, "--lat"), longitude_deg(lon, "--lon"))
    own = load_ship(ship) if ship else None
    place = Chart(own.navigation.zones if own else (), with_land=True, with_emission_areas=True).place(
        position
    )
    on = (datetime.now(UTC) if day is None else datetime.fromtimestamp(utc_s_of(day, "--date"), UTC)).date()
    if day is not None:
        place = place.on(on)
    emission_areas = [EMISSION_AREAS[name] for name in place.emission_areas]
    sulphur_percent = sulphur_limit_percent(place.emission_areas, on)
    assert place.nearest_land_nm is not None
    discharges = allowances_at(place, own)
    if as_json:
        print_json(
            {
                "lat": position.lat,
                "lon": position.lon,
                "nearest_land_nm": round(place.nearest_land_nm, 2),
                "inland": place.is_inland,
                "areas": [area.name for area in place.areas],
                "emission_areas": [area.name for area in emission_areas if area.is_in_effect(on)],
                "sulphur_limit_percent": sulphur_percent,
                "discharges": discharges,
            }
        )
        return
    inland = " to the sea; the position is inland" if place.is_inland else ""
    print(f"Position      {position}")
    print(f"Nearest land  {place.nearest_land_nm:.1f} nm{inland}")
    print(printable(f"Areas         {'; '.join(area.title for area in place.areas) or 'none'}"))
    print(f"Fuel sulphur  at most {sulphur_percent:.2f} %")
    for area in emission_areas:
        print(f"Emissions     {area.in_words(on)}")
    for discharge in discharges:
        verdict = f"Allowed {discharge.terms}" if discharge.allowed else "Forbidden"
        print(f"\n{printable(discharge.what)}")
        print(printable(f"  {verdict}{': ' if discharge.reasons else ''}{'; '.join(discharge.reasons)}."))
    print(
        "\nThe law measures from the baseline, which may lie well off the shore. Local rules may be stricter."
    )
