import pytest

from keelwatch.config.beat import next_beat_s


@pytest.mark.parametrize("period_s", [0.05, 0.1, 0.25, 1 / 3, 60])
@pytest.mark.parametrize("uptime_s", [0, 1234.567, 10 * 365 * 86400])
def test_from_one_beat_the_next_is_a_whole_period_on(period_s, uptime_s):
    beat_s = next_beat_s(uptime_s, period_s)
    assert 0 < beat_s - uptime_s <= period_s * 1.001
    for _ in range(1000):
        last_s, beat_s = beat_s, next_beat_s(beat_s, period_s)
        assert beat_s - last_s == pytest.approx(period_s, rel=1e-3)
