import re

import pytest

from keelwatch.config.errors import BadInput
from keelwatch.config.load import load_ship
from keelwatch.tests.support import SHIP_FILE


class Editor:
    """The test ship's file, changed as a user would change it."""

    def __init__(self, folder):
        self.folder = folder
        self.path = folder / "ship.toml"
        self.path.write_text(SHIP_FILE.read_text())

    def replace(self, old, new):
        text = self.path.read_text()
        assert old in text
        self.path.write_text(text.replace(old, new, 1))
        return self

    def add(self, table, lines):
        if f"[{table}]\n" in self.path.read_text():
            return self.replace(f"[{table}]\n", f"[{table}]\n{lines}\n")
        self.path.write_text(f"{self.path.read_text()}\n[{table}]\n{lines}\n")
        return self

    def signal(self, keys):
        return self.add("signals", f'extra = {{ link = "engine_io", unit = 9, {keys} }}')

    def load(self):
        return load_ship(self.path)

    def problems_with_lines(self):
        """Each without the file's name, which it must start with."""
        with pytest.raises(BadInput) as caught:
            self.load()
        assert all(problem.startswith(f"{self.path}: ") for problem in caught.value.problems)
        return [problem.removeprefix(f"{self.path}: ") for problem in caught.value.problems]

    def problems(self):
        """And without the line that stands before a key."""
        return [re.sub(r"^line \d+: (?=\S+: |\S*\")", "", problem) for problem in self.problems_with_lines()]

    def problem(self):
        [problem] = self.problems()
        return problem


@pytest.fixture
def ship(tmp_path):
    return Editor(tmp_path)
