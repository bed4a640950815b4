"""What the panel must not cost."""

import subprocess
import sys

from msgspec.structs import replace
from prometheus_client.parser import text_string_to_metric_families

from keelwatch.config.load import load_ship
from keelwatch.daemon.panel.exposition import lines_of
from keelwatch.daemon.panel.gauges import gauges_of
from keelwatch.daemon.panel.plan import plan_of
from keelwatch.daemon.panel.series import Family
from keelwatch.tests.support import SHIP_FILE


def test_the_panel_loads_no_heavy_library():
    code = "import sys, keelwatch.daemon.panel.panel; print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout.split()
    assert "aiohttp" in loaded
    assert not {"numpy", "shapely", "reportlab", "prometheus_client"} & set(loaded)


def test_ten_thousand_alarms_get_few_trends_and_a_short_list():
    ship = load_ship(SHIP_FILE)
    alarms = {f"a{n}": replace(ship.tables["alarms"]["hydraulics"], name=f"a{n}") for n in range(10_000)}
    ship = replace(ship, tables=ship.tables | {"alarms": alarms})
    assert sum(gauge.monitor in alarms for gauge in gauges_of(ship)) == 12
    assert {each.table: len(each.monitors) for each in plan_of(ship)["systems"]}["alarms"] == 100


def test_a_long_family_of_metrics_comes_in_parts_that_read_as_one():
    parts = list(lines_of(Family("level", "gauge", "A level.", (("", {"n": str(n)}, n) for n in range(120)))))
    [family] = text_string_to_metric_families(b"".join(parts).decode())
    assert len(parts) == 3
    assert [sample.value for sample in family.samples] == list(range(120))
