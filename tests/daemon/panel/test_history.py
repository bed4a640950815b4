from hypothesis import given
from hypothesis import strategies as st

from keelwatch.daemon.panel.history import History


def history_of(samples):
    """Six slices of 10 s."""
    history = History(span_s=60, slices=6)
    for now_s, value in samples:
        history.add(now_s, value)
    return history


def test_a_slice_keeps_its_extremes():
    history = history_of([(0, 3), (1, 40), (2, 2), (9.9, 3), (10, 5)])
    assert history.runs(25) == [[(20, 2, 40), (10, 5, 5)]]


def test_the_shortest_gap_breaks_the_line_and_loses_no_peak():
    history = history_of([(0, 1), (10, 1), (20, 9), (21, None), (22, 1), (30, 1), (40, 1)])
    assert history.runs(40) == [[(40, 1, 1), (30, 1, 1)], [(20, 1, 9)], [(10, 1, 1), (0, 1, 1)]]


def test_a_time_with_no_sample_is_a_gap():
    assert history_of([(0, 1), (20, 2)]).runs(20) == [[(20, 1, 1)], [(0, 2, 2)]]


@given(st.lists(st.tuples(st.integers(0, 80), st.none() | st.integers(-99, 99)), min_size=1))
def test_the_span_holds_its_own_extremes_and_nothing_older(steps):
    now_s, samples = 0, []
    for wait_s, value in steps:
        now_s += wait_s
        samples.append((now_s, value))
    values = {}
    for then_s, value in samples:
        if value is not None and (age := now_s // 10 - then_s // 10) < 6:
            values.setdefault(age * 10, []).append(value)
    points = [point for run in history_of(samples).runs(now_s) for point in run]
    assert points == [(age_s, min(each), max(each)) for age_s, each in values.items()]


def test_a_restored_history_goes_on_after_a_gap():
    history = History(span_s=60, slices=6)
    history.restore(history_of([(0, 1), (10, 2), (20, 3)]).kept())
    history.add(30, 4)
    assert history.runs(30) == [[(30, 1, 1), (20, 2, 2)], [(10, 3, 3)], [(0, 4, 4)]]
    assert history.runs(30, span_s=20) == [[(10, 3, 3)], [(0, 4, 4)]]
