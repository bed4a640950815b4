"""The forecast as a library: on a box, whose floods can be worked by hand, and on the example ferry."""

import shutil
from math import sqrt

import pytest

from keelwatch.config.systems.stability.loading import Entries, Fill, Loading
from keelwatch.config.systems.stability.request import Level, Measured, Pump, Request, WhatIf
from keelwatch.stability import booklet_files, booklet_tables, damage, load_condition, load_model
from keelwatch.stability.onboard.computer import compute
from keelwatch.tests.support import ROOT

BARGE = ROOT / "tests/scenarios/barge"
FERRY = ROOT / "config/examples/ferry/stability"
BULK_CARRIER = ROOT / "config/examples/bulk-carrier/stability"
OPEN, SHUT = {"bulkhead_door": False}, {"bulkhead_door": True}
DRY = Level(rise_m_per_s=0.0)


def rising(level_m, m_per_min, **more):
    return Level(level_m=level_m, rise_m_per_s=m_per_min / 60, **{"alarmed": True, **more})


def ask(folder=BARGE, **told):
    answer = compute(
        Request(model=str(folder / "model.toml"), first_condition=str(folder / "loaded.toml"), **told)
    )
    assert not answer.fault
    return answer


def forecast(folder=BARGE, **told):
    return ask(folder, **told).forecast


def barge_with(tmp_path, old, new):
    shutil.copytree(BARGE, tmp_path, dirs_exist_ok=True)
    text = (BARGE / "model.toml").read_text()
    assert old in text
    (tmp_path / "model.toml").write_text(text.replace(old, new))
    return tmp_path


def test_a_hold_amidships_fills_in_the_time_that_the_formula_gives(tmp_path):
    folder = barge_with(tmp_path, "x_m = [50, 74]", "x_m = [50, 60]")
    found = forecast(folder, levels={"hold2": rising(0.5, 0.3)})
    model = load_model(folder / "model.toml")
    breadth_m, share = model.ship.breadth_m, 0.95 * 10 / 110
    head_m = 12000 / 1.025 / (110 * breadth_m) - 0.5 * (1 - share)
    assert found.inflow_m3_per_h == pytest.approx(0.3 * 60 * 10 * breadth_m * 0.95, rel=0.001)
    # The root of the head falls evenly with time.
    assert found.settles_in_s == pytest.approx(
        2 * head_m / (0.005 * (1 - share)) * (1 - sqrt(0.01 / head_m)), rel=0.04
    )
    assert found.settles_range_s[0] < found.settles_in_s < found.settles_range_s[1]


@pytest.mark.parametrize(("folder", "room"), [(BARGE, "hold2"), (BARGE, "hold3"), (FERRY, "lower_hold")])
def test_she_ends_where_the_damage_calculation_puts_her(folder, room):
    model = load_model(folder / "model.toml")
    static = damage(model, load_condition(folder / "loaded.toml", model), [room])
    found = forecast(folder, levels={room: rising(0.5, 0.3)})
    assert found.final.draught_aft_m == pytest.approx(static.draught_aft_m, abs=0.01)
    assert found.final.draught_fore_m == pytest.approx(static.draught_fore_m, abs=0.01)
    assert found.s == pytest.approx(static.s, abs=0.01)


def test_a_hopper_that_the_sea_barely_reaches_settles():
    found = forecast(BULK_CARRIER, breaches=("forepeak", "topside1_port"))
    assert "still taking water" not in found.because
    assert found.final.draught_fore_m > found.final.draught_aft_m


def test_she_is_lost_from_when_her_bow_door_dips_though_she_floats_for_longer():
    doors = dict.fromkeys(("wtd5", "wtd6", "wtd7", "inner_bow"), False)
    found = forecast(FERRY, levels={"lower_hold": rising(2.0, 0.5)}, doors=doors)
    assert (found.verdict, found.because) == ("lost", "She floods on through bow_door.")


@pytest.mark.parametrize("shut", [False, None])
def test_a_door_that_is_not_known_to_be_shut_loses_her(shut):
    answer = ask(levels={"hold2": rising(0.5, 0.3), "hold1": DRY}, doors={"bulkhead_door": shut})
    found = answer.forecast
    assert (found.verdict, found.final, found.shut) == ("lost", None, ["bulkhead_door"])
    assert found.if_shut.verdict == "survives"
    assert any("Not known to be shut" in each for each in found.assumed) == (shut is None)
    assert (set(answer.end.water), set(answer.end_if_shut.water)) == ({"hold1", "hold2"}, {"hold2"})


def test_of_many_open_doors_it_names_the_fewest():
    doors = {f"wtd{number}": False for number in (1, 2, 7)}
    found = forecast(FERRY, levels={"lower_hold": rising(0.2, 0.3)}, doors=doors)
    assert (found.verdict, found.shut, found.if_shut.verdict) == ("lost", ["wtd7"], "survives")


def test_an_open_door_in_the_shell_is_an_opening(tmp_path):
    port = '[openings.port]\nkind = "weathertight"\nat_m = [30, -10, 7.5]\n\n[openings.bulkhead_door]'
    folder = barge_with(tmp_path, "[openings.bulkhead_door]", port)
    assert forecast(folder, levels={"hold2": rising(0.5, 0.3)}, doors={"port": True}).verdict == "survives"
    found = forecast(folder, levels={"hold2": rising(0.5, 0.3)}, doors={"port": False})
    assert (found.verdict, found.shut) == ("marginal", ["port"])


def test_a_second_hole_counts_before_its_own_alarm_sounds():
    found = forecast(
        levels={"hold2": rising(0.5, 0.3), "hold1": rising(0.05, 0.01, alarmed=False)}, doors=SHUT
    )
    assert (found.verdict, found.flooding, found.shut) == ("lost", ["hold2", "hold1"], [])


@pytest.mark.parametrize(("m_per_min", "later"), [(0.3, "survives"), (0, "held")])
def test_she_is_not_called_safe_until_a_second_hole_has_had_time_to_show(m_per_min, later):
    told = {"levels": {"hold2": rising(0.5, m_per_min), "hold1": DRY}, "doors": SHUT}
    told["pumps"] = {"ejector": Pump(("hold2",), 10)}
    young = forecast(is_young=True, **told)
    assert (young.verdict, "too soon" in young.text, "Watch hold1" in young.text) == ("unknown", True, True)
    assert forecast(**told).verdict == forecast(is_young=True, drill=True, **told).verdict == later


def test_a_neighbour_that_is_wet_and_not_known_to_be_steady_may_be_holed():
    wet = rising(0.05, 0.01, alarmed=False, rise_error_m_per_s=0.001)
    found = forecast(levels={"hold2": rising(0.5, 0.3), "hold1": wet}, doors=SHUT)
    assert (found.verdict, "Watch hold1" in found.text) == ("unknown", True)


def test_a_neighbour_with_no_sensor_is_taken_as_dry_and_named_if_it_could_lose_her():
    found = forecast(levels={"hold2": rising(0.5, 0.3), "hold3": DRY}, doors=SHUT)
    assert (found.verdict, "Sound hold1 now" in found.text) == ("survives", True)


def test_a_float_alone_does_not_clear_a_passenger_ship_that_an_unseen_hole_could_lose():
    doors = {f"wtd{number}": False for number in range(1, 9)}
    dry_float = {"engine_room": Level(by="switch", most_m=0.3)}
    found = forecast(FERRY, breaches=("void5_port",), levels=dry_float, doors=doors)
    assert (found.verdict, "no gauge would show" in found.because) == ("unknown", True)
    assert "Engine room now" in found.text


def test_water_that_comes_through_a_door_is_no_second_hole():
    early = ask(levels={"hold2": rising(3.0, 0.3), "hold1": DRY}, doors=OPEN)
    later = {"hold2": rising(4.2, 0.1), "hold1": rising(0.4, 0.15)}
    known = ask(levels=later, doors=OPEN, findings=early.findings, findings_age_s=300)
    assert (list(known.findings.holes), known.forecast.if_shut.verdict) == (["hold2"], "survives")
    # Unless hold1 was seen to be dry, nothing shows that it is sound.
    unknown = forecast(levels=later, doors=OPEN)
    assert (unknown.if_shut.verdict, "hold1 is holed too" in unknown.if_shut.because) == ("marginal", True)


def test_a_level_that_stands_at_an_open_door_is_not_held():
    assert forecast(levels={"hold2": rising(4.05, 0)}, doors=SHUT).verdict == "held"
    assert forecast(levels={"hold2": rising(4.05, 0)}, doors=OPEN).verdict == "lost"


def test_a_rise_that_is_lost_in_the_noise_is_not_held():
    assert forecast(levels={"hold1": rising(0.5, 0, rise_error_m_per_s=0.001)}).verdict == "marginal"


def test_she_does_not_survive_on_pumps_that_may_stop():
    told = {"doors": OPEN, "pumps": {"ejector": Pump(("hold2",), 3000)}}
    gaining = forecast(levels={"hold2": rising(0.5, 0.01), "hold1": DRY}, **told)
    assert (gaining.verdict, gaining.lost_in_s, gaining.lost_range_s[1]) == ("marginal", None, None)
    assert "the pumps stop" in gaining.because
    held = forecast(levels={"hold2": rising(0.5, -0.01), "hold1": DRY}, **told)
    assert (held.verdict, "If they stop, she is lost" in held.text) == ("held", True)


def test_a_neighbour_whose_gauge_has_failed_may_be_holed():
    found = forecast(levels={"hold2": rising(0.5, 0.3), "hold1": Level(by="lost")}, doors=SHUT)
    assert (found.verdict, "hold1 is holed too" in found.because) == ("marginal", True)


def test_water_that_rises_above_the_sea_is_a_leak_that_goes_on():
    found = forecast(levels={"hold2": rising(7.5, 0.1)})
    assert any("above the sea" in each for each in found.assumed)
    assert ask(levels={"hold2": rising(7.5, 0.1)}).end.water["hold2"].percent > 90


@pytest.mark.parametrize("measured", [Measured(heel_deg=5), Measured(draught_mid_m=6.0), Measured(trim_m=1)])
def test_what_the_known_water_does_not_explain_makes_it_unknown(measured):
    assert forecast(levels={"hold2": rising(0.5, 0.3)}, measured=measured).verdict == "unknown"


def test_a_model_with_no_openings_cannot_say_that_she_survives(tmp_path):
    text = (BARGE / "model.toml").read_text()
    folder = barge_with(tmp_path, text[text.index("[openings.") :], "")
    assert forecast(folder, levels={"hold2": rising(0.5, 0.3)}).verdict == "unknown"


def test_the_booklet_alone_gives_nearly_the_same_and_says_that_it_is_rougher(tmp_path):
    model = load_model(BARGE / "model.toml")
    for name, text in booklet_files(model, booklet_tables(model)).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    shutil.copy(BARGE / "loaded.toml", tmp_path)
    told = {"levels": {"hold2": rising(0.5, 0.3)}, "entries": Entries(loads={"cargo": (7000, None)})}
    by_hull, by_tables = forecast(**told), forecast(tmp_path, **told)
    assert by_tables.verdict == by_hull.verdict == "survives"
    assert by_tables.final.draught_fore_m == pytest.approx(by_hull.final.draught_fore_m, abs=0.05)
    assert by_tables.settles_in_s == pytest.approx(by_hull.settles_in_s, rel=0.1)
    assert any("rougher" in each for each in by_tables.assumed)
    deep = forecast(tmp_path, levels={"hold2": rising(0.5, 0.3), "hold3": rising(0.5, 0.3)})
    assert deep.verdict in ("unknown", "lost")


def test_a_gauge_replaces_the_liquid_that_was_entered_but_never_the_cargo():
    fills = {"hold2": Fill(mass_t=2000, density=2, solid=True), "aft_peak": Fill(mass_t=500, density=1)}
    entries = Entries(loading=Loading(name="ore", fills=fills))

    def displacement_t(**levels):
        return ask(entries=entries, levels=levels).result.displacement_t

    assert displacement_t(hold2=Level(ballast=True), aft_peak=Level(by="lost")) == 5500
    assert displacement_t(aft_peak=DRY) == displacement_t(aft_peak=Level(by="lost", was_read=True)) == 5000


def test_a_what_if_floods_a_compartment_and_opens_a_door():
    assert forecast(doors=SHUT) is None
    assert forecast(doors=SHUT, what_if=WhatIf(flood=("hold2",))).verdict == "survives"
    assert forecast(doors=SHUT, what_if=WhatIf(flood=("hold2",), open=("bulkhead_door",))).verdict == "lost"


@pytest.mark.parametrize(
    "told",
    [
        {"what_if": WhatIf(flood=("attic",))},
        {"what_if": WhatIf(flood=("hold2",), open=("attic",))},
        {"entries": Entries(loads={"attic": (10, None)})},
        {"entries": Entries(loads={"attic": (10, (500, 0, 5))})},
    ],
)
def test_what_cannot_be_is_a_fault_that_names_it(told):
    assert "attic" in compute(Request(model=str(BARGE / "model.toml"), **told)).fault
