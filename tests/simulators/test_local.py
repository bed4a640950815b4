import pytest

from keelwatch.config.errors import BadInput
from keelwatch.config.examples import KINDS, write_example
from keelwatch.config.load import load_ship
from keelwatch.config.wiring import SerialPort
from keelwatch.simulators.local import write_local_copy
from keelwatch.tests.support import SHIP_FILE

IN_SERVICE = """
[panel]
listen = "192.0.2.1:443"
cert_file = "panel.pem"

[bridge.ams]
address = "192.0.2.2:60002"
accept_commands = true
listen = "192.0.2.1:60002"
senders = ["192.0.2.2"]

[bridge.vdr]
device = "vdr-port"
"""


@pytest.mark.parametrize("kind", KINDS)
def test_the_copy_watches_the_same_things(tmp_path, kind):
    original = load_ship(write_example(kind, tmp_path / "original"))
    copy = write_local_copy(original.path, tmp_path / "copy")
    for part in ("name", "signals", "outputs", "navigation", "tables"):
        assert getattr(copy, part) == getattr(original, part)


def test_the_copy_reaches_nothing_outside(tmp_path):
    text = SHIP_FILE.read_text().replace("127.0.0.1", "192.0.2.9").replace('parity = "N"', 'parity = "E"')
    (tmp_path / "ship.toml").write_text(text + IN_SERVICE, encoding="utf-16")
    copy = write_local_copy(tmp_path / "ship.toml", tmp_path / "copy")
    assert "192.0.2." not in copy.path.read_text()
    assert copy.uplink is None
    assert copy.logbook_directory.parent == tmp_path / "copy"
    assert copy.links["hull_bus"].endpoint == SerialPort(device=tmp_path / "copy/hull_bus.pty", baud=19200)
    assert copy.bridge["vdr"].endpoint.host == copy.panel.listen.host == "127.0.0.1"


def test_changes_are_merged_in(tmp_path):
    changes = {"spaces": {"hold1": {"delay_s": 1}, "hold2": None}, "panel": {}}
    copy = write_local_copy(SHIP_FILE, tmp_path, changes)
    assert (copy.spaces["hold1"].delay_s, copy.spaces["hold1"].depth_m) == (1, 18)
    assert "hold2" not in copy.spaces
    assert copy.panel.listen.port != 8080


def test_only_an_earlier_copy_is_overwritten(tmp_path):
    write_local_copy(SHIP_FILE, tmp_path)
    write_local_copy(SHIP_FILE, tmp_path)
    (tmp_path / "ship.toml").write_text("# The yard's only copy\n")
    with pytest.raises(BadInput, match="would be overwritten"):
        write_local_copy(SHIP_FILE, tmp_path)
    assert (tmp_path / "ship.toml").read_text() == "# The yard's only copy\n"


def test_the_ships_own_logbook_is_never_used(tmp_path):
    (tmp_path / "real.toml").write_text(SHIP_FILE.read_text().replace('"data"', '"logbook"'))
    with pytest.raises(BadInput, match="own logbook"):
        write_local_copy(tmp_path / "real.toml", tmp_path)
