import pytest

from keelwatch.alarms.geo.chart import Area, Place
from keelwatch.alarms.systems.odme.watch import cargo_bans
from keelwatch.alarms.systems.separator import bilge_bans

BALTIC = Area("baltic", "the Baltic Sea")
ARCTIC = Area("arctic", "Arctic waters", is_polar=True)
BANK = Area("Bank", "the zone Bank", is_zone=True)


@pytest.mark.parametrize(
    ("place", "bans"),
    [
        (Place((), 52.01), []),
        (Place((), 52.0), ["52 nm from land; more than 52 needed"]),
        (Place((), 51.7), ["51 nm from land; more than 52 needed"]),
        (Place((), 46.9), ["46 nm from land; more than 52 needed"]),
        (Place((), None), ["the distance from land is unknown"]),
        (Place((), 400, is_inland=True), ["in inland waters; more than 52 nm from land needed"]),
        (Place((BALTIC,), 60), ["in the Baltic Sea, a special area"]),
        (Place((ARCTIC, BANK), 60), ["in Arctic waters", "in the zone Bank"]),
    ],
)
def test_cargo_residues(place, bans):
    assert cargo_bans(place, margin_nm=2) == bans


@pytest.mark.parametrize(
    ("place", "min_land_nm", "automatic_stop", "bans"),
    [
        (Place((), None), 0, False, []),
        (Place((BALTIC,), 0), 0, True, []),
        (Place((BALTIC,), 0), 0, False, ["in the Baltic Sea, a special area, with no automatic stop"]),
        (Place((ARCTIC, BANK), 60), 0, True, ["in Arctic waters", "in the zone Bank"]),
        (Place((), 12), 12, True, []),
        (Place((), 11.6), 12, True, ["11 nm from land; at least 12 needed"]),
        (Place((), None), 12, True, ["the distance from land is unknown"]),
        (Place((), 400, is_inland=True), 12, True, ["in inland waters; at least 12 nm from land needed"]),
    ],
)
def test_bilge_water(place, min_land_nm, automatic_stop, bans):
    assert bilge_bans(place, min_land_nm, automatic_stop) == bans


def test_a_zone_for_sewage_alone_bans_no_oil():
    place = Place((Area("Bay", "the zone Bay", is_zone=True, bans=("sewage",)),), 60)
    assert cargo_bans(place, 2) == bilge_bans(place, 0, automatic_stop=False) == []
