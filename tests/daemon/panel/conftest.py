import pytest

from keelwatch.tests.browser import chromium
from keelwatch.tests.daemon.panel.ships import OPERATOR, PASSWORD, QUICK
from keelwatch.tests.support import SHIP_FILE
from keelwatch.web.operators import Operators


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def crewed_ship(simulated_ship):
    """Like `simulated_ship`, with a panel and an operator."""

    def make(ship_file=SHIP_FILE, changes=QUICK):
        rig = simulated_ship(ship_file, {"panel": {}, **changes})
        Operators(rig.ship.logbook_directory).add(OPERATOR, PASSWORD)
        return rig

    return make
