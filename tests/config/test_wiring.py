import pytest

PACKED = "[output]\nchannels = 24\nholding_register = 100\nbit = 4\npacked = true\n"


def test_outputs_may_be_bits_of_one_register(ship):
    ship.replace("coil = 2", "holding_register = 3, bit = 0").replace(
        "coil = 3", "holding_register = 3, bit = 9"
    )
    output = ship.load().outputs["heartbeat"]
    assert (output.table, output.address, output.bit) == ("holding_register", 3, 9)
    assert "is the same coil as" in ship.replace("bit = 9", "bit = 0").problem()


@pytest.mark.parametrize("channel, place", [(0, (100, 4)), (11, (100, 15)), (12, (101, 0))])
def test_a_profile_may_pack_its_channels_into_registers(ship, channel, place):
    (ship.folder / "relays.toml").write_text(PACKED)
    output = (
        ship.replace("coil = 3", f'profile = "relays.toml", channel = {channel}').load().outputs["heartbeat"]
    )
    assert (output.address, output.bit) == place


def test_an_ascii_line_of_seven_bits_with_rs485(ship):
    keys = '"modbus-ascii"\ndata_bits = 7\nrs485 = true'
    link = ship.replace('"modbus-rtu"', keys).load().links["hull_bus"]
    assert (link.is_modbus, link.endpoint.data_bits, link.endpoint.rs485) == (True, 7, True)


@pytest.mark.parametrize(
    "old, new, words",
    [
        ("coil = 3", "holding_register = 3", "bit: is missing"),
        ("coil = 3", "coil = 3, bit = 1", "bit: is for a holding_register"),
        ("coil = 3", "coil = 3, holding_register = 3, bit = 1", "cannot be combined"),
        ('"modbus-rtu"', '"modbus-rtu"\ndata_bits = 7', "RTU needs 8"),
        ('"modbus-rtu"', '"modbus-rtu"\nrequire_checksum = false', "is for NMEA"),
        ('"modbus-tcp"', '"modbus-tcp"\nrs485 = true', "is for a serial port"),
    ],
)
def test_a_slip_is_named(ship, old, new, words):
    assert words in ship.replace(old, new).problem()
