import pytest

from keelwatch.alarms.figures import Figure

# The page is held to the same table.
SHOWN = [
    ("m", 2, 0.125, "0.13 m"),
    ("m", 2, -0.001, "0.00 m"),
    ("bar", 0, 2.5, "3 bar"),
    ("bar", 0, -2.5, "-3 bar"),
    ("", 1, 14.96, "15.0"),
    ("s", 0, 119.9, "119 s"),
    ("s", 0, 179, "2 min"),
    ("s", 0, 7200, "2 h"),
    ("s", 0, 200_000, "2 days"),
    ("s", 1, 130, "130.0 s"),
]


@pytest.mark.parametrize(("unit", "digits", "value", "words"), SHOWN)
def test_a_figure_has_one_rounding(unit, digits, value, words):
    assert Figure("field", "Label", unit, digits).shown(value) == words


def test_a_coarse_figure_loses_its_decimals_from_a_hundred_up():
    flow = Figure("flow", "Flow", digits=1, coarse=True)
    assert [flow.shown(value) for value in (99.44, 900.4)] == ["99.4", "900"]


def test_a_quiet_figure_is_left_out_while_it_would_read_as_nought():
    rise = Figure("rise", "Rise", "m/min", 2, quiet=True)
    assert [rise.shown(value) for value in (None, 0.004, 0.006)] == [None, None, "0.01 m/min"]
