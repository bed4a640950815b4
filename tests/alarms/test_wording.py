import pytest

from keelwatch.alarms.wording import describe


@pytest.mark.parametrize(
    ("oil_l", "words"), [(0, "0"), (0.000085, "0.000085"), (2.5, "2.5"), (3e6, "3000000")]
)
def test_an_amount_is_never_rounded_to_nothing_or_given_an_exponent(oil_l, words):
    assert f", {words} L of oil" in describe("discharge", {"event": "end", "oil_l": oil_l, "max_ppm": 3})


def test_a_record_that_has_lost_its_fields_is_still_shown():
    assert describe("alert", {"state": "active"}) == "state active"
