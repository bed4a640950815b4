import pytest

from keelwatch.simulators.replay import Replay
from keelwatch.simulators.scenario import load_scenario
from keelwatch.tests.alarms.ships import usual_ship
from keelwatch.tests.support import SHIP_FILE

SCENARIOS = [path for path in sorted(SHIP_FILE.parent.glob("*.csv")) if ",expect " in path.read_text()]


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: path.stem)
def test_scenario(path):
    assert Replay(usual_ship()).play(load_scenario(path, usual_ship())) == []
