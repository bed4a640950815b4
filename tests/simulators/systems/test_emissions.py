"""The voyages' truths of MARPOL Annex VI pass the real rules, and catch an alert that stays silent."""

from datetime import date

import pytest
from msgspec.structs import replace

from keelwatch.alarms.engine.alerts import Alert
from keelwatch.simulators.survey.waters import NORTH_SEA
from keelwatch.simulators.voyages.voyage import Voyage
from keelwatch.tests.alarms.air import air_ship

WASHING = {"scrubber.pump_m3_per_h": 450}
OFFENCES = [
    ("fuel.sulphur", {"nav.position": NORTH_SEA.position, "fuel.burn_m3_per_h": 1}, 330),
    ("generator.tier", {"nav.position": NORTH_SEA.position, "engine_running": True}, 150),
    ("scrubber.ratio", WASHING | {"nav.position": NORTH_SEA.position, "scrubber.ratio": 6}, 150),
    ("scrubber.ph", WASHING | {"scrubber.ph": 5}, 150),
    ("scrubber.pah", WASHING | {"scrubber.pah_ug_per_l": 150}, 90),
    ("scrubber.turbidity", WASHING | {"scrubber.turbidity_fnu": 40}, 1900),
]


def breach_of(values, duration_s):
    voyage = Voyage(replace(air_ship(), keel_laid=date(2022, 1, 1)))

    def story():
        voyage.set(values)
        yield duration_s

    return voyage.tell([story()], duration_s).breach


@pytest.mark.parametrize(("alert", "values", "duration_s"), OFFENCES, ids=[each[0] for each in OFFENCES])
def test_an_offence_must_be_told(monkeypatch, alert, values, duration_s):
    assert breach_of(values, duration_s) is None
    judge = Alert.judge
    monkeypatch.setattr(
        Alert, "judge", lambda self, *found, **more: self.id == alert or judge(self, *found, **more)
    )
    assert "untold" in breach_of(values, duration_s)
