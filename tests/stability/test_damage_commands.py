"""`damage`, `cases` and `index`, as they are run."""

import json

import pytest

from keelwatch.tests.support import keelwatch

MODEL = """
ship = { name = "Barge", kind = "cargo", length_bp_m = 100, summer_draught_m = 5 }
hull = { file = "offsets.csv" }
lightship = { mass_t = 10250, centre_m = [50, 0, 6] }
openings.door = { kind = "door", at_m = [60, 0, 1], joins = ["hold", "fore"], area_m2 = 2 }

[subdivision]
length_m = 100
aft_terminal_m = 0
deepest = { draught_m = 5, kg_m = 6 }
partial = { kg_m = 6 }
light = { draught_m = 4, kg_m = 6 }

[compartments]
aft = { kind = "machinery", x_m = [0, 40] }
hold = { kind = "dry-cargo", x_m = [40, 60] }
fore = { kind = "void", x_m = [60, 100] }
"""


@pytest.fixture(autouse=True)
def barge(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "model.toml").write_text(MODEL)
    (tmp_path / "offsets.csv").write_text("x,0,10\n0,10,10\n100,10,10\n")
    (tmp_path / "empty.toml").write_text('name = "Empty"')


@pytest.mark.parametrize(
    ("words", "status", "said"),
    [
        ("damage model.toml empty.toml --flood hold", 0, ["6.173 aft", "50% filled", "has no openings"]),
        ("damage model.toml empty.toml --flood hold --open door", 1, ["also reaches fore", "She sinks"]),
        ("cases model.toml", 1, ["bottom, deepest", "FAILS"]),
        ("index model.toml", 1, ["Most is lost", "FAILS: Attained index A"]),
    ],
)
def test_each_prints_its_verdict_and_what_it_does_not_cover(words, status, said):
    result = keelwatch("stability", *words.split())
    assert result.returncode == status, result.stderr
    assert [each for each in [*said, "not an approved", "liquefaction"] if each not in result.stdout] == []


def test_cases_prints_a_line_of_json_for_each():
    result = keelwatch("stability", "cases", "model.toml", "empty.toml", "--json")
    cases = [json.loads(line) for line in result.stdout.splitlines()]
    assert (cases[0]["fate"], cases[-1]["breached"], cases[-1]["passed"]) == ("sinks", ["hold"], True)


def test_an_unknown_compartment_is_bad_input():
    result = keelwatch("stability", "damage", "model.toml", "empty.toml", "--flood", "hold,hlod")
    assert result.returncode == 2 and "no compartment named 'hlod'" in result.stderr
