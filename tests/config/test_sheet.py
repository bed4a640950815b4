"""The reader of spreadsheets' CSV."""

import pytest

from keelwatch.config.tables.sheet import find_sheet


@pytest.fixture
def sheet_of(tmp_path):
    def find(text):
        (tmp_path / "a.csv").write_text(text)
        found = find_sheet(tmp_path / "a.csv", lambda cells: cells == ["a", "b"])
        return found and found[0]

    return find


def test_rows_keep_their_lines_past_titles_comments_and_quotes(sheet_of):
    sheet = sheet_of(
        'Title, with a comma\na;b;\n# 12" pipe;"open\n"# saved";;\n;;\n1;"two\n# lines"\n 3 ; 4 \n'
    )
    assert sheet.separator == ";"
    assert list(sheet)[2:] == [(6, ["1", "two\n# lines"]), (8, ["3", "4"])]


def test_a_file_without_the_header_has_no_sheet(sheet_of):
    assert sheet_of("x,y\n1,2\n") is None


@pytest.mark.parametrize(
    ("text", "cell", "number"),
    [
        ("a,b", "1.234", 1.234),
        ("a;b", "1,234", 1.234),
        ("a;b\n0.5;1", "1.234", 1.234),
        ("a;b\n0,5;1", "1.234", 1234),
        ("a;b\n0,5;45.0 -40.0", "1,795", 1.795),
        ("a,b\n0.5,1", "1,234", 1234),
        ("a,b", "1,234,567", 1234567),
        ("a;b", "1'234.5", 1234.5),
        ("a;b", "1\u202f234,5", 1234.5),
        ("a,b", "−１.５", -1.5),
        ("a;b", "1,5E+02", 150),
    ],
)
def test_other_cells_settle_what_a_mark_means(sheet_of, text, cell, number):
    assert sheet_of(text).number(cell) == number


@pytest.mark.parametrize(("text", "cell"), [("a;b", "1.234"), ("a,b", "1,234"), ("a;b\n0,5;0.5", "1,234")])
def test_a_mark_that_nothing_settles_is_refused(sheet_of, text, cell):
    with pytest.raises(ValueError, match=r"may be 1\.234 or 1234"):
        sheet_of(text).number(cell)


@pytest.mark.parametrize("cell", ["nan", "inf", "1e999", "1_000", "0x10", "5 m", "1.2.3", "1,23,4"])
def test_what_is_not_a_finite_number(sheet_of, cell):
    with pytest.raises(ValueError, match="is not a number"):
        sheet_of("a,b").number(cell)
