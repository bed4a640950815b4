import pytest

from keelwatch.config.examples import write_example
from keelwatch.config.load import load_ship
from keelwatch.tests.support import SHIP_FILE


@pytest.fixture(scope="session")
def trader():
    return load_ship(SHIP_FILE)


@pytest.fixture(scope="session")
def bulker(tmp_path_factory):
    return load_ship(write_example("bulk-carrier", tmp_path_factory.mktemp("bulker")))


@pytest.fixture
def scenario(tmp_path):
    """Writes a scenario file from its rows."""

    def write(*rows, name="scenario.csv"):
        path = tmp_path / name
        path.write_text("\n".join(["time_s,name,value", *rows, ""]))
        return path

    return write
