import shutil
from pathlib import Path

import pytest


@pytest.fixture
def written(tmp_path):
    """A copy of what the first release (commit 403dfc2) wrote. Its key and its password guard nothing."""
    return shutil.copytree(Path(__file__).with_name("written"), tmp_path / "written")
