import pytest

from keelwatch.tests.mosquitto import Mosquitto
from keelwatch.tests.shore.fleets import Desk, PaperShip, write_fleet
from keelwatch.tests.shore.postgres import Postgres


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def store_url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:{tmp_path}/shore.db"
    return request.getfixturevalue("postgres").new_database()


@pytest.fixture
def ship(tmp_path):
    return PaperShip(tmp_path)


@pytest.fixture
def desk(tmp_path, ship, store_url):
    notify = {"webhook": "http://127.0.0.1:1/never-called"}
    desk = Desk(write_fleet(tmp_path / "fleet.toml", [ship], store_url, notify=notify))
    with desk.database:
        yield desk


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path / "broker") as running:
        yield running
