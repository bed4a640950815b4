import pytest

from keelwatch.tests.support import SHIP_FILE

QUICK = {
    "separators": {"ows": {"resume_s": 1}},
    "odme": {"slop": {"resume_s": 1}},
    "spaces": {"hold1": {"delay_s": 1}},
}


@pytest.fixture
def idle_rig(simulated_ship):
    return simulated_ship(SHIP_FILE, QUICK, start=False)


@pytest.fixture
def rig(idle_rig):
    idle_rig.start_daemon()
    return idle_rig
