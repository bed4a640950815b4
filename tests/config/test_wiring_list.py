"""`keelwatch wiring` and `keelwatch init --from`."""

import csv

import msgspec
import openpyxl
import pytest

from keelwatch.config.errors import BadInput
from keelwatch.config.examples import KINDS, write_example
from keelwatch.config.load import load_ship
from keelwatch.config.wiring_list.starting import write_from_list
from keelwatch.tests.support import ROOT, keelwatch

EXAMPLE = ROOT / "docs/wiring-list.csv"


def made_from(text, folder):
    (folder / "list.csv").write_text(text)
    path, remarks = write_from_list(folder / "list.csv", folder / "ship")
    return load_ship(path), remarks


def wired(ship):
    return ship.name, ship.imo, ship.signals, ship.outputs, ship.annunciator, ship.navigation.sources


def resolved(monitors):
    return msgspec.to_builtins(monitors, enc_hook=lambda path: str(path.resolve()))


def test_the_manuals_list_passes_the_strict_check_and_the_survey(tmp_path):
    assert keelwatch("init", "--from", EXAMPLE, tmp_path).stderr == ""
    ship = load_ship(tmp_path / "ship.toml")
    assert {table: len(monitors) for table, monitors in ship.tables.items()} == {"spaces": 7, "doors": 12}
    assert ship.signals[ship.monitors["no_5_hold"].level].address == 4
    assert keelwatch("check", "--strict", ship.path).returncode == 0
    assert keelwatch("survey", ship.path).returncode == 0


@pytest.mark.parametrize("kind", KINDS)
def test_an_examples_list_gives_the_same_ship_again(kind, tmp_path):
    ship = load_ship(write_example(kind, tmp_path / "before"))
    assert keelwatch("wiring", ship.path, "--output", tmp_path / "list.csv").returncode == 0
    path, remarks = write_from_list(tmp_path / "list.csv", tmp_path / "after")
    again = load_ship(path)
    assert (wired(again), again.links, remarks) == (wired(ship), ship.links, [])
    with_wires = {name for name, monitor in ship.monitors.items() if any(monitor.signals())}
    assert resolved(again.monitors) == resolved({name: ship.monitors[name] for name in with_wires})


def test_a_row_has_the_address_range_monitor_and_label(ship):
    rows = list(csv.DictReader(keelwatch("wiring", ship.path).stdout.splitlines()))
    loaded = ship.load()
    assert [row["name"] for row in rows] == [*loaded.signals, *loaded.outputs, "gps"]
    columns = ("register", "address", "range", "monitor", "label")
    assert [rows[0][each] for each in columns] == [
        "input_register",
        "0",
        "0 to 30",
        "ows",
        "Oily water separator",
    ]


def test_a_label_is_no_formula_and_comes_back_whole(ship):
    label = "=cmd|' /C calc'!A0; -1, \"x\" 船倉"
    ship.replace('"No. 1 hold"', f"'''{label}'''").add("alarms.damp", 'signal = "hold1_level"\nabove = 0.1')
    text = keelwatch("wiring", ship.path).stdout
    assert "'=cmd" in text
    again, _ = made_from(text, ship.folder)
    assert again.monitors == ship.load().monitors
    assert again.monitors["hold1"].label == label


def test_a_workbook_reads_as_its_csv_does(tmp_path):
    book = openpyxl.Workbook()
    for row in csv.reader(EXAMPLE.read_text().splitlines()):
        book.active.append([int(cell) if cell.isdigit() else cell or None for cell in row])
    book.save(tmp_path / "list.xlsx")
    from_book, _ = write_from_list(tmp_path / "list.xlsx", tmp_path / "a")
    from_text, _ = write_from_list(EXAMPLE, tmp_path / "b")
    assert from_book.read_text() == from_text.read_text()


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("No. 5 hold,space", "No. 4 hold,space", "line 7: wires no_4_hold_level again, after"),
        ("No. 2 hold,space", "No. 2 hold,spase", 'line 4: "spase" is no system. Did you mean spaces?'),
        ("Door 2,door,closed", "Door 2,door,shut", 'line 11: "shut" is no role in doors'),
        ("No. 3 hold,space,level,hold,18", "No. 3 hold,space,level,hold,",
         "line 5: spaces.no_3_hold.depth_m: is missing"),
        (",,,waveshare-ai-8ch,2", ",,7,waveshare-ai-8ch,2",
         "line 4: its profile and channel put no_2_hold_level at"),
        ("3,0 to 20 m", "3,20-Apr", "line 5: range: '20-Apr' is no span"),
        ("1,DI,4,", "1,DI,,", "line 14: has no address"),
        ("At sea", "At see", "doors.door_1.at_see: is an unknown key. Did you mean at_sea?"),
    ],
)  # fmt: skip
def test_a_slip_is_told_by_its_row_and_nothing_is_written(old, new, words, tmp_path):
    with pytest.raises(BadInput) as caught:
        made_from(EXAMPLE.read_text().replace(old, new, 1), tmp_path)
    assert words in str(caught.value)
    assert not (tmp_path / "ship").exists()


def test_two_holds_on_one_channel_are_warned_of_by_row(tmp_path):
    _, [remark] = made_from(EXAMPLE.read_text().replace("8ch,5", "8ch,4"), tmp_path)
    assert "line 7: signals.no_5_hold_level: is read from the same place as no_4_hold_level" in remark


def test_labels_in_another_script_and_units_in_cells_are_taken(tmp_path):
    text = EXAMPLE.read_text().replace("No. 1 hold", "Трюм 1").replace("No. 2 hold", "1番船倉")
    ship, remarks = made_from(text.replace("hold,18,", "hold,18 m,"), tmp_path)
    holds = [(name, each.label, each.depth_m) for name, each in ship.tables["spaces"].items()]
    assert (holds[:2], remarks) == ([("space_1", "Трюм 1", 18), ("space_2", "1番船倉", 18)], [])


def test_a_table_of_gauges_comes_back_whole(tmp_path):
    path = write_example("tanker", tmp_path)
    path.write_text(
        path.read_text().replace("[stability]\n", '[stability]\ngauges = { a = "slop_tank_level" }\n')
    )
    assert keelwatch("wiring", path, "--output", tmp_path / "list.csv").returncode == 0
    again, _ = write_from_list(tmp_path / "list.csv", tmp_path / "after")
    assert load_ship(again).monitors["stability"].gauges == {"a": "slop_tank_level"}
