import json
import shutil
from zipfile import ZipFile

from keelwatch.tests.support import keelwatch

LOCAL_ID = "/dnv-v2/vis-3-4a/631.2/C511/meta/qty-concentration/cnt-oil"


def test_every_series_has_its_channel_and_a_signal_its_local_id(tanker, tmp_path):
    shutil.copytree(tanker.path.parent, tmp_path / "ship")
    path = tmp_path / "ship" / "ship.toml"
    path.write_text(path.read_text().replace("ows_oil = { ", f'ows_oil = {{ local_id = "{LOCAL_ID}", '))
    assert keelwatch("export", path, "iso19848", "-o", tmp_path / "out").returncode == 0
    listing, series = (
        json.loads((tmp_path / "out" / name).read_text())["Package"]
        for name in ("DataChannelList.json", "TimeSeriesData.json")
    )
    described = listing["DataChannelList"]["DataChannel"]
    channels = {each["DataChannelID"]["LocalID"]: each["Property"] for each in described}
    assert (listing["Header"]["ShipID"], channels[LOCAL_ID]["Unit"]) == (
        f"IMO{tanker.imo}",
        {"UnitSymbol": "ppm"},
    )
    assert all(
        {"Range", "Unit"} <= each.keys() for each in channels.values() if each["Format"]["Type"] == "Decimal"
    )

    [data] = series["TimeSeriesData"]
    for table in data["TabularData"]:
        assert set(table["DataChannelID"]) <= channels.keys()
        assert {len(row["Value"]) for row in table["DataSet"]} == {table["NumberOfDataChannel"]}
        assert len(table["DataSet"]) == table["NumberOfDataSet"]
    [table] = [each for each in data["TabularData"] if LOCAL_ID in each["DataChannelID"]]
    column = table["DataChannelID"].index(LOCAL_ID)
    oil = [(row["Value"][column], row["Quality"][column]) for row in table["DataSet"]]
    assert ("", "V") in oil, "the meter failed for a while, and that is no zero"
    assert 15 <= max(float(value) for value, quality in oil if quality == "A") <= 22.1
    events = {(each["DataChannelID"], each["Value"]) for each in data["EventData"]["DataSet"]}
    assert ("/keelwatch/ows/high_oil/state", "active") in events
    assert channels["/keelwatch/ows/high_oil/state"]["AlertPriority"] == "Alarm"


def test_it_is_also_a_zip_file_but_never_one_json_file(tanker, tmp_path):
    assert keelwatch("export", tanker.path, "iso19848", "-o", tmp_path / "data.json").returncode == 2
    assert keelwatch("export", tanker.path, "iso19848", "-o", tmp_path / "data.zip").returncode == 0
    with ZipFile(tmp_path / "data.zip") as archive:
        assert archive.namelist() == ["DataChannelList.json", "TimeSeriesData.json"]
