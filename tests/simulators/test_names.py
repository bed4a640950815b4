import pytest

from keelwatch.config.load import load_ship
from keelwatch.config.systems.tanks import Tank
from keelwatch.simulators.names import Names
from keelwatch.tests.simulators.ships import SHIPS

ALERTS_OF_THE_FIRST_RELEASE = {
    "spaces": "pre_alarm main_alarm fault overridden",
    "separators": "high_oil fault not_permitted stop_failed over_capacity calibration_due",
    "odme": "rate total high_oil fault not_permitted stop_failed manual",
    "doors": "open_at_sea close_failed open_in_flooding stuck fault",
    "alarms": "limit fault",
    "tanks": "unaccounted fault",
}


def is_of_a_released_kind(monitor):
    return not isinstance(monitor, Tank) or monitor.kind in ("bilge", "sludge", "slop")


@pytest.mark.parametrize("name", SHIPS)
def test_a_scenario_may_expect_any_alert_that_it_once_could_even_one_that_cannot_come(name):
    ship = load_ship(SHIPS[name])
    alerts = [f"{owner}.down" for owner in (*ship.links, "uplink")]
    alerts += [f"{owner}.fault" for owner in (*ship.outputs, "nav", "logbook", "clock")]
    for table, words in ALERTS_OF_THE_FIRST_RELEASE.items():
        owners = [name for name, each in ship.tables.get(table, {}).items() if is_of_a_released_kind(each)]
        alerts += [f"{owner}.{word}" for owner in owners for word in words.split()]
    names = Names(ship)
    assert {names.read_state(alert, "normal") for alert in alerts} == {"normal"}
