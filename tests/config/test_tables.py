"""The reader of tables, on the kinds that a stability booklet and a loading list hold."""

import subprocess
import sys
import zipfile

import openpyxl
import pytest

from keelwatch.config.errors import BadInput
from keelwatch.config.tables import Column, read_matrix, read_table, units
from keelwatch.tests.config.workbooks import as_workbook, workbook

DRAUGHT = Column("draught", r"draught|draft|^t\b", units.LENGTH)
DISPLACEMENT = Column("displacement", r"displ", units.MASS)
LCB = Column("LCB", r"\blcb\b", units.LENGTH)
MTC = Column("MTC", r"\bmtc\b", units.MOMENT_PER_CM)
KN = Column("KN", r"\bkn", units.LENGTH, across=Column("heel", "heel|angle", units.ANGLE))
NAME = Column("name", "name|item")
MASS = Column("mass", "mass|weight", units.MASS)
FILL = Column("fill", "fill", units.PERCENT)


@pytest.fixture
def saved(tmp_path):
    def save(text, kind="csv", encoding="utf-8"):
        path = tmp_path / f"table.{kind}"
        if kind == "xlsx":
            return as_workbook(path, Sheet=text)
        path.write_bytes(text.encode(encoding))
        return path

    return save


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_hydrostatics_as_a_yard_prints_them(saved, kind):
    text = """HYDROSTATIC TABLE,,,
Hull no.,1042,Density,1.025
DRAFT,DISPL.,,L.C.B.,M.T.C.
(MLD),VOLUME,S.W.,,
(M),(M3),(MT),(M),(T-M/CM)
2.00,"4,000.0","4,100.0",51.234,80.5
Page 2
DRAFT,DISPL.,,L.C.B.,M.T.C.
(MLD),VOLUME,S.W.,,
(M),(M3),(MT),(M),(T-M/CM)
3.00,"6,200.0","6,355.0",50.9,88
"""
    table = read_table(saved(text, kind), [DRAUGHT, DISPLACEMENT], [LCB, MTC, FILL])
    found = [table.numbers(column) for column in (DRAUGHT, DISPLACEMENT, LCB, MTC)]
    assert found == [[2, 3], [4100, 6355], [51.234, 50.9], [80.5, 88]]
    assert FILL not in table
    assert table.stated(Column("density", "density", units.DENSITY)) == 1.025


@pytest.mark.parametrize(
    "text",
    [
        "Displacement (t),10,20,30\n1000,1.1,2.2,3.1\n2000,1,2,2.9",
        "displacement_t,kn_10,kn_20,kn_30\n1000,1.1,2.2,3.1\n2000,1,2,2.9",
        "Cross curves\nDraft;Displ.;10°;20°;30°\nm;t;m;m;m\n2,0;1.000;1,1;2,2;3,1\n3,0;2.000;1;2;2,9",
        "Displ. (t),KN (cm) at angle of heel,,\n,10,20,30\n1000,110,220,310\n2000,100,200,290",
        ",Heel (deg),,\nDispl. (t),10,20,30\n1000,1.1,2.2,3.1\n2000,1,2,2.9",
        "KN in mm\n,10,20,30\n1000,1100,2200,3100\n2000,1000,2000,2900",
        "W \\ θ,10 deg,20 deg,30 deg\n1000,1.1,2.2,3.1\n2000,1,2,2.9",
    ],
)
def test_a_matrix_has_figures_for_headings(saved, text):
    matrix = read_matrix(saved(text), DISPLACEMENT, KN, beside=(DRAUGHT,))
    assert matrix[:3] == ([1000, 2000], [10, 20, 30], [[1.1, 2.2, 3.1], [1, 2, 2.9]])


def test_draughts_are_not_taken_for_displacements(saved):
    with pytest.raises(BadInput, match="has no header"):
        read_matrix(saved("Draught,10,20\n2,1,2\n3,1,2"), DISPLACEMENT, KN, beside=(DRAUGHT,))


def test_a_list_keeps_its_names_and_reads_units_in_cells(saved):
    text = "#,Item,Weight,Fill\n1,清水タンク,,95%\n# a comment\n2,Stores,1500 kg,-\n,#1 hold,12.5,"
    table = read_table(saved(text, encoding="cp932"), [NAME], [MASS, FILL])
    found = table.each(lambda record: (record.line, record.text(NAME), record.get(MASS), record.get(FILL)))
    assert found == [(2, "清水タンク", None, 95), (4, "Stores", 1.5, None), (5, "#1 hold", 12.5, None)]
    assert "'清水タンク' is a guess, by the code page cp932" in table.left_out[0]


def test_a_figure_under_no_heading_is_told_of(saved):
    table = read_table(saved("Item;Weight\nStores;5;7"), [NAME, MASS])
    assert "line 2: '7' stands under no heading" in table.left_out[0]


def test_a_cell_shown_as_a_percentage_is_one(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Item", "Fill"])
    book.active.append(["Fuel", 0.95])
    book.active["B2"].number_format = "0%"
    book.save(tmp_path / "a.xlsx")
    assert read_table(tmp_path / "a.xlsx", [NAME, FILL]).numbers(FILL) == [95]


def test_a_workbooks_faults_name_their_sheet_and_row(tmp_path):
    path = workbook(
        tmp_path / "a.xlsx", Cover=[["Notes"]], List=[["Item", "Mass"], ["a", "=1+1"], ["b", "#REF!"]]
    )
    with pytest.raises(BadInput) as caught:
        read_table(path, [NAME, MASS]).numbers(MASS)
    assert "sheet 'List', row 2: has a formula with no stored result" in caught.value.problems[0]
    assert "row 3: '#REF!' is not a number" in caught.value.problems[1]


def test_one_of_several_sheets_is_named_after_the_file(tmp_path):
    path = workbook(tmp_path / "a.xlsx", Out=[["Item", "Mass"], ["a", 1]], Home=[["Item", "Mass"], ["a", 2]])
    with pytest.raises(BadInput, match=r'as in "a\.xlsx#Out"'):
        read_table(path, [NAME, MASS])
    assert read_table(tmp_path / "a.xlsx#home", [NAME, MASS]).numbers(MASS) == [2]
    with pytest.raises(BadInput, match="has no sheet 'Away'"):
        read_table(tmp_path / "a.xlsx#Away", [NAME, MASS])


def test_workbooks_past_a_limit_or_damaged_are_refused(tmp_path):
    path = tmp_path / "a.xlsx"
    for member, content, words in [
        ("xl/workbook.xml", b" " * 21_000_000, "unpacks to over the limit of 20 MB"),
        ("xl/workbook.xml", b"<", "is a damaged workbook"),
        ("content.xml", b"", "such as .ods"),
    ]:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(member, content)
        with pytest.raises(BadInput, match=words):
            read_table(path, [NAME])
    with pytest.raises(BadInput, match="over the limit of 500,000 cells"):
        read_table(workbook(path, Wide=[{16_000: 1}] * 40), [NAME])


def test_the_readers_process_never_loads_the_workbook_library(saved):
    code = (
        "import pathlib, sys; from keelwatch.config.tables import *;"
        "table = read_table(pathlib.Path(sys.argv[1]), [Column('name', 'item')]);"
        "print(len(table.records), 'openpyxl' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code, saved("Item\na", "xlsx")]) == b"1 False\n"
