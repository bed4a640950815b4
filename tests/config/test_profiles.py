"""Profiles, tried through the decoder that the daemon uses."""

import pytest

from keelwatch.alarms.readings import Bad
from keelwatch.drivers.modbus.blocks import blocks_of

OWN_PROFILE = """
[input]
first_channel = 1
channels = 4
holding_register = 100
type = "float32"
order = "CDAB"
no_value = [-999]
"""


def reading(signal, registers):
    """After two polls, as a value is held back until its status has been read on both sides of it."""
    readings = {}
    for block in blocks_of([signal]) * 2:
        readings |= block.decode([registers[address] for address in range(block.run.start, block.run.end)])
    return readings[signal.name]


@pytest.mark.parametrize(
    ("keys", "registers", "value"),
    [
        ('profile = "wago-750-455", channel = 4', {3: 0x7FF8}, 30),
        ('profile = "wago-750-455", channel = 1', {0: 0x0000}, 0),
        ('profile = "wago-750-455", channel = 1', {0: 0x0003}, Bad("broken wire")),
        ('profile = "wago-750-454", channel = 2, base = 4', {5: 0x7FF9}, Bad("over range")),
        ('profile = "moxa-e1240", channel = 7', {7: 65535, 67: 0}, 30),
        ('profile = "moxa-e1240", channel = 2', {2: 0, 62: 1}, Bad("broken wire")),
        ('profile = "adam-6024", channel = 5', {5: 13107, 25: 0}, 6),
        ('profile = "adam-6024", channel = 0', {0: 0, 20: 4}, Bad("the module reports status 4")),
        ('profile = "waveshare-ai-8ch", channel = 8', {7: 12000}, 15),
        ('profile = "waveshare-ai-8ch", channel = 1', {0: 3980}, 0),
        ('profile = "waveshare-ai-8ch", channel = 1', {0: 3600}, Bad("broken loop")),
        ('profile = "waveshare-ai-8ch", channel = 1, valid = [3000, 21000]', {0: 3600}, 0),
    ],
)
def test_a_modules_words_become_a_value_or_a_fault(ship, keys, registers, value):
    loaded = ship.signal(f"{keys}, range = [0, 30]").load()
    assert reading(loaded.signals["extra"], registers) == value
    assert [doubt.kind for doubt in loaded.doubts] == ["unused"]


def test_digital_inputs_and_outputs(ship):
    ship.signal('profile = "moxa-e1210", channel = 15, invert = true')
    loaded = ship.replace("unit = 2, coil = 0", 'unit = 2, profile = "adam-6024", channel = 1').load()
    assert reading(loaded.signals["extra"], {15: 0}) is True
    assert loaded.outputs["odme_permit"].coil == 17


def test_a_users_own_profile(ship):
    (ship.folder / "mine.toml").write_text(OWN_PROFILE, encoding="utf-16")
    signal = ship.signal('profile = "mine.toml", channel = 3').load().signals["extra"]
    assert reading(signal, {104: 0x0000, 105: 0x4170}) == 15


def test_a_slip_in_a_profile_is_told_once(ship):
    (ship.folder / "mine.toml").write_text(OWN_PROFILE.replace("order", "ordre"))
    ship.signal('profile = "mine.toml", channel = 1').replace(
        "discrete_input = 3", 'profile = "mine.toml", channel = 2'
    )
    assert "mine.toml: line 7: input.ordre: is an unknown key. Did you mean order?" in ship.problem()


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ('profile = "wago-750-445", channel = 1', 'Did you mean "wago-750-455"?'),
        ('profile = "gone.toml", channel = 1', "gone.toml: cannot be read"),
        ('profile = "wago-750-455", channel = 0, range = [0, 1]', "Give 1 to 4"),
        ('profile = "wago-750-455", channel = 1', "range: is missing"),
        ('profile = "moxa-e1210"', "channel: is missing"),
        ('profile = "moxa-e1210", channel = 1, coil = 1', "cannot be combined with a profile"),
        ("coil = 1, channel = 1", "goes with a profile"),
    ],
)
def test_a_slip_in_naming_a_profile(ship, keys, words):
    assert words in ship.signal(keys).problem()


def test_a_module_without_outputs_cannot_drive_one(ship):
    assert "has no outputs" in ship.replace("coil = 3", 'profile = "moxa-e1210", channel = 1').problem()
