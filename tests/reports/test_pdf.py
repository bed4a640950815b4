import re
import subprocess
import sys

import pytest

from keelwatch.config.errors import Refused
from keelwatch.reports.pdf import document as document_module
from keelwatch.reports.pdf.document import Column, Document
from keelwatch.tests.reports.files import pages_of

COLUMNS = (Column("Left", 1), Column("Right", 3))


def table_in(path, rows):
    document = Document(path, "Title", "Ship")
    document.table(COLUMNS, rows)
    return document.save()


def test_labels_in_other_scripts_need_only_the_fonts_that_the_manual_lists(tmp_path):
    labels = ["第一貨物倉 ビルジ", "Αμπάρι πλώρης", "Трюм № 1, їжак", "화물창", "Cửa kín nước", "<b>&amp;"]
    assert table_in(tmp_path / "a.pdf", [("", label) for label in labels]) == []
    assert all(label in pages_of(tmp_path / "a.pdf")[0] for label in labels)
    fonts = subprocess.check_output(["pdffonts", tmp_path / "a.pdf"], text=True).splitlines()[2:]
    assert all(re.search(r"\+(NotoSans|WenQuanYi).* yes yes yes", font) for font in fonts), fonts


def test_a_character_with_no_font_is_marked_and_named(tmp_path):
    [warning] = table_in(tmp_path / "a.pdf", [("a\U0010fffdb", "bell\a")])
    [page] = pages_of(tmp_path / "a.pdf")
    assert "U+10FFFD" in warning
    assert ("a\ufffdb bell\ufffd" in page, "U+10FFFD" in page) == (True, True)


def test_without_the_east_asian_font_the_warning_names_its_package(tmp_path):
    code = (
        "import pathlib, sys; from keelwatch.reports.pdf import fonts;"
        "from keelwatch.tests.reports.test_pdf import table_in;"
        "fonts._SYSTEM_FONTS = folder = pathlib.Path(sys.argv[1]);"
        "print(*table_in(folder / 'a.pdf', [('', 'ビルジ')]))"
    )
    warning = subprocess.check_output([sys.executable, "-c", code, tmp_path], text=True)
    assert warning.endswith("install Debian's fonts-wqy-microhei.\n")


def test_long_text_loses_nothing_and_each_page_has_its_header_and_number(tmp_path):
    table_in(tmp_path / "a.pdf", [("words", "word " * 3000), ("kanji", "水" * 2000)])
    pages = pages_of(tmp_path / "a.pdf")
    assert (sum(page.count("word ") for page in pages), "".join(pages).count("水")) == (3000, 2000)
    for number, page in enumerate(pages, 1):
        assert ("Left Right" in page, f"Page {number} of {len(pages)}" in page) == (True, True)


def test_too_many_pages_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(document_module, "MAX_PAGES", 2)
    with pytest.raises(Refused, match="over 2 pages"):
        table_in(tmp_path / "a.pdf", [("a", "b")] * 200)
