import pytest

from keelwatch.tests.mosquitto import Mosquitto
from keelwatch.tests.support import SHIP_FILE


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path / "broker") as running:
        yield running


@pytest.fixture
def ship_with(simulated_ship):
    """The real daemon on simulated devices, with this [uplink]. Its holds raise their alerts quickly."""

    def make(url, start=True, **uplink):
        changes = {"uplink": {"url": url, **uplink}, "spaces": {"hold1": {"delay_s": 0.2}}}
        return simulated_ship(SHIP_FILE, changes=changes, start=start)

    return make
