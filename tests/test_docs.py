"""The manual keeps up with the product."""

import re

import pytest

from keelwatch.alarms.fitting import engine_for
from keelwatch.alarms.status import Status
from keelwatch.alarms.usages import verbs
from keelwatch.cli.app import COMMANDS
from keelwatch.config.examples import KINDS, write_example
from keelwatch.config.load import load_ship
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
