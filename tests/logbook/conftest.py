import pytest

from keelwatch.tests.logbook.books import ship_in


@pytest.fixture
def ship(tmp_path):
    return ship_in(tmp_path)
