import pytest

from keelwatch.alarms.position import Position
from keelwatch.config.errors import BadInput
from keelwatch.simulators.scenario import MAX_PROBLEMS, Row, load_scenario, save_scenario
from keelwatch.tests.config.workbooks import as_workbook

CLEAN = """time_s,name,value
# It says "hello, and never closes the quote.
0,nav.position,45.5 -40.25
0,ows_running,on
1.5,hold1_level,1.795
2,command,"note first, second; third"
3,restart,
1200,expect ows_permit,off
"""
MEANING = [
    (0, "value", "nav.position", Position(45.5, -40.25)),
    (0, "value", "ows_running", True),
    (1.5, "value", "hold1_level", 1.795),
    (2, "command", "", "note first, second; third"),
    (3, "restart", "", ""),
    (1200, "expect", "ows_permit", "off"),
]
EUROPEAN = """Trial of 3 March;;
;;
Time_s;Name;Value
0;nav.position;{position}
0;OWS_running;ON
;;
1,5;hold1_level;1,795
2;Command;"note first, second; third"
3;restart;
1200;Expect ows_permit;FALSE
"""


def meaning(path, ship):
    return [(row.time_s, row.kind, row.name, row.value) for row in load_scenario(path, ship)]


def problems(path, ship):
    with pytest.raises(BadInput) as caught:
        load_scenario(path, ship)
    return caught.value.problems


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode(),
        CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace('"note first, second; third"', "note first, second; third").encode(),
        CLEAN.replace("value", "value,remark").replace(",on\n", ",on,by the chief\n").encode(),
        EUROPEAN.format(position="45,5 -40,25").encode("utf-8-sig"),
        EUROPEAN.format(position="45.5 -40.25").encode(),
    ],
)
def test_reads_the_same_however_it_was_saved(tmp_path, trader, content):
    path = tmp_path / "saved.csv"
    path.write_bytes(content)
    assert meaning(path, trader) == MEANING


def test_what_is_saved_loads_the_same(tmp_path, trader):
    rows = [Row(*each) for each in MEANING]
    rows += [
        Row(1200.1, "value", "nav.track", (Position(1.0, 2.0), Position(3.0, 1e-7))),
        Row(1200.1, "value", "hull_bus.silent", (2, 3)),
        Row(1234.567, "value", "hold1.water_m", 1.234),
        Row(1300.0, "restart", "", "kill"),
    ]
    save_scenario(tmp_path / "saved.csv", rows)
    assert meaning(tmp_path / "saved.csv", trader) == [(r.time_s, r.kind, r.name, r.value) for r in rows]


def test_included_rows_come_first_and_count_from_their_row(scenario, trader):
    scenario("0,ows_oil,1", "0.1,ows_oil,2", "20,ows_oil,3", name="part.csv")
    path = scenario("0.2,ows_oil,7", "0.2,include,part.csv", "0.3,ows_oil,8", "10,ows_oil,9")
    found = [(time_s, value) for time_s, _, _, value in meaning(path, trader)]
    assert found == [(0.2, 1), (0.2, 7), (0.3, 2), (0.3, 8), (10, 9), (20.2, 3)]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("5,hold1_levle,1", "Did you mean hold1_level?"),
        ("5,hold1_level,on", "Give a number, or fault"),
        ("5,hold1_level,", "Give a number"),
        ("5,hold1_level,0,8", "more cells than the header"),
        ('5,odme_flow,"1,200"', "ambiguous"),
        ("5,ows_running,2", "Give on or off"),
        ("5,nav.position,95 10", "a latitude and a longitude"),
        ("5,nav.position,45", "a latitude and a longitude"),
        ("5,nav.speed_kn,nan", "a number from 0"),
        ("5,hold1.slosh_m,-1", "a number from 0"),
        ("5,hull_bus.silent,3", "such as unit 3"),
        ("5,gps.echo,on", "no signal or setting"),
        ("5,expect hold1.prealarm,normal", "Did you mean hold1.pre_alarm?"),
        ("5,expect hold1.pre_alarm,on", "normal or active"),
        ("5,expect command,maybe", "accepted or refused"),
        ("5,restart,now", "nothing, or kill"),
        ("5,include,nowhere.csv", "no file 'nowhere.csv'"),
        ("5,include,", "no file"),
        ("5,include,scenario.csv", "in a loop"),
        ("0.5,ows_oil,1", "Sort the rows by time"),
        ("-1,ows_oil,1", "time_s cannot be '-1"),
        ("nan,ows_oil,1", "time_s cannot be 'nan'"),
        ("1e12,ows_oil,1", "to 31,622,400"),
    ],
)
def test_a_bad_row_is_named_with_its_mend(scenario, trader, row, words):
    path = scenario("1,ows_oil,3", row)
    [problem] = problems(path, trader)
    assert problem.startswith(f"{path}: line 3: ")
    assert words in problem


def test_a_file_with_no_header_is_refused(tmp_path, trader):
    (tmp_path / "bare.csv").write_text("0,ows_oil,3\n")
    assert "time_s,name,value" in problems(tmp_path / "bare.csv", trader)[0]


def test_problems_are_reported_together_up_to_a_limit(scenario, trader):
    assert len(problems(scenario("0,a,1", "0,b,1"), trader)) == 2
    assert len(problems(scenario(*["0,a,1"] * 1000), trader)) == MAX_PROBLEMS + 1


def test_a_loop_through_another_file_is_refused(scenario, trader):
    other = scenario("0,include,scenario.csv", name="other.csv")
    [problem] = problems(scenario("0,include,other.csv"), trader)
    assert problem.startswith(f"{other}: line 2: 'scenario.csv' would include itself")


def test_includes_that_multiply_are_refused(scenario, trader):
    path = scenario("0,ows_oil,1", name="0.csv")
    for level in range(1, 12):
        path = scenario(*[f"0,include,{level - 1}.csv"] * 10, name=f"{level}.csv")
    assert "over 1,000,000 rows" in problems(path, trader)[0]


def test_includes_nested_too_deep_are_refused(scenario, trader):
    path = scenario("0,ows_oil,1", name="0.csv")
    for level in range(1, 40):
        path = scenario(f"0,include,{level - 1}.csv", name=f"{level}.csv")
    assert "nested over 16 deep" in problems(path, trader)[0]


@pytest.mark.parametrize(
    "row", ["10,hold1_level,0,65", "10,nav.position,45 -40,5", "10,nav.position,45,5 -40"]
)
def test_a_decimal_comma_never_cuts_a_value_into_the_remarks(tmp_path, trader, row):
    (tmp_path / "a.csv").write_text(
        f"time_s,name,value,remark\n0,hold1_level,0.5,2\n5,hold1_level,1,2nd try\n{row}"
    )
    with pytest.raises(BadInput, match=r"^\S+ line 4: has a bare figure for a remark"):
        load_scenario(tmp_path / "a.csv", trader)


def test_a_workbook_is_read_and_included_like_csv(tmp_path, trader):
    path = as_workbook(tmp_path / "a.xlsx", Trial=CLEAN.replace('"hello', "hello"))
    (tmp_path / "b.csv").write_text("time_s,name,value\n0,include,a.xlsx#Trial")
    assert meaning(path, trader) == meaning(tmp_path / "b.csv", trader) == MEANING


def test_a_legacy_code_page_will_do_for_remarks_but_not_for_a_note(tmp_path, trader):
    (tmp_path / "a.csv").write_text("time_s,name,value,備考\n0,restart,,再起動", encoding="cp932")
    assert meaning(tmp_path / "a.csv", trader) == [(0, "restart", "", "")]
    (tmp_path / "a.csv").write_text("time_s,name,value\n0,command,note трюм", encoding="cp1251")
    with pytest.raises(BadInput, match="line 2: is not UTF-8"):
        load_scenario(tmp_path / "a.csv", trader)
