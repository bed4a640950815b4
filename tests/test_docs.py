"""The manual keeps up with the product."""

import re

import pytest
from msgspec import structs

from keelwatch.alarms.fitting import engine_for
from keelwatch.alarms.status import Status
from keelwatch.alarms.usages import verbs
from keelwatch.cli.app import COMMANDS
from keelwatch.config.examples import KINDS, write_example
from keelwatch.config.load import load_ship
from keelwatch.config.systems import TABLES
from keelwatch.tests.support import ROOT, keelwatch

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors_of(target), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    assert [
        page.name for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in PAGES[0].read_text()
    ] == []


def test_every_command_and_status_key_is_described():
    text = (ROOT / "docs/commands.md").read_text()
    help_text = keelwatch("--help").stdout
    assert [name for name in COMMANDS if f"\n  {name} " not in help_text] == []
    keys = set(Status.__struct_fields__) - {"summary", "monitors"}
    assert [word for word in (*COMMANDS, *verbs(), *keys) if f"`{word}" not in text] == []


@pytest.mark.parametrize("example", KINDS)
def test_every_kind_of_alert_has_its_rule(tmp_path, example):
    text = "".join(page.read_text() for page in (ROOT / "docs/rules.md", *ROOT.glob("docs/systems/*.md")))
    engine = engine_for(load_ship(write_example(example, tmp_path)), {})
    assert {kind for name in engine.alert_ids if f".{(kind := name.partition('.')[2])}`" not in text} == set()


@pytest.mark.parametrize("table", TABLES)
def test_a_system_has_one_page_which_states_its_defaults(table):
    heading = re.compile(rf"^(\| `)?\[{table}(\.\w+)?\]", re.MULTILINE)
    [page] = [page for page in ROOT.glob("docs/systems/*.md") if heading.search(page.read_text())]
    assert f"[`{table}`](systems/{page.name})" in (ROOT / "docs/ship-file.md").read_text()
    shape = TABLES[table].shape
    text = page.read_text() + (ROOT / "docs/systems/outlets.md").read_text()
    defaults = {
        each.name: each.default for each in structs.fields(shape) if type(each.default) in (int, float)
    }
    assert [key for key, value in defaults.items() if not re.search(rf"`{key}` \({value:g}[,)]", text)] == []


def test_no_other_page_repeats_a_default_of_a_system():
    keys = {key for table in TABLES.values() for key in table.shape.__struct_fields__}
    assert [
        (page.name, key)
        for page in PAGES
        if page.parent.name != "systems"
        for key in re.findall(r"`(\w+)` \(\d", page.read_text())
        if key in keys
    ] == []
