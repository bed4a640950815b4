import shutil

import pytest

from keelwatch.config.errors import BadInput
from keelwatch.config.load import load_ship
from keelwatch.tests.alarms.air import AIR_SHIP_FILE


def loaded(folder, old, new):
    shutil.copytree(AIR_SHIP_FILE.parent, folder, dirs_exist_ok=True)
    assert old in AIR_SHIP_FILE.read_text()
    (folder / "ship.toml").write_text(AIR_SHIP_FILE.read_text().replace(old, new))
    return load_ship(folder / "ship.toml")


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("low_percent = 0.08", "low_percent = 0.8", "is above high_percent"),
        ("high_percent = 0.5", "high_percent = 5000", "more than any fuel has"),
        ("low_percent = 0.08", 'low_percent = 0.08\nscrubber = "scruber"', "scrubber"),
        ("keel_laid = 2018-05-01", "", "keel_laid"),
        ('tier3 = "engine_tier3"', "", "tier3"),
        ("rated_mw = 10", "rated_mw = 10000", "in MW"),
    ],
)
def test_a_slip_is_refused(tmp_path, old, new, problem):
    with pytest.raises(BadInput, match=problem):
        loaded(tmp_path, old, new)


@pytest.mark.parametrize(
    ("old", "new", "doubt"),
    [
        ("high_percent = 0.5", "high_percent = 3.1", "fuel.fuel.high_percent:high"),
        ("low_percent = 0.08", "low_percent = 0.2", "fuel.fuel.low_percent:high"),
        ("system_m3 = 0.1", "system_m3 = 900", "fuel.fuel.system_m3:huge"),
        ('sources = ["gps"]', "", "navigation.sources:no-emission-areas"),
        ('certified = "II/III"', 'certified = "II"', "engines.generator.tier3:unused"),
        ('pah_inlet = "pah_inlet"', 'pah_inlet = "pah"', "scrubbers.scrubber.pah_inlet:same"),
    ],
)
def test_what_is_unwise_is_doubted(tmp_path, old, new, doubt):
    assert doubt in [each.id for each in loaded(tmp_path, old, new).doubts]


def test_a_scrubber_with_no_valve_switch_discharges_whenever_it_runs(tmp_path):
    ship = loaded(tmp_path, 'overboard = "wash_overboard"\n', "")
    assert ship.monitors["scrubber"].overboard == "scrubber_running"
    assert [each.id for each in ship.doubts if each.at.startswith("scrubbers")] == []
