import pytest

from keelwatch.tests.reports.voyage import sail


@pytest.fixture(scope="session")
def tanker(tmp_path_factory):
    """Tests may only read its logbook."""
    return sail(tmp_path_factory.mktemp("tanker"))
