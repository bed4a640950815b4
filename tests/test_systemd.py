"""The daemon's unit, as systemd itself reads it."""

import subprocess
from collections import defaultdict

import pytest

from keelwatch.tests.support import ROOT

UNIT = ROOT / "systemd" / "keelwatch.service"


def analyze(*words):
    return subprocess.run(["systemd-analyze", *words, UNIT], capture_output=True, text=True, check=False)


@pytest.fixture(scope="module")
def settings():
    found = defaultdict(list)
    for line in UNIT.read_text().splitlines():
        if line.startswith("["):
            section = line.strip("[]")
        elif line and not line.startswith("#"):
            key, value = line.split("=", 1)
            found[f"{section}.{key}"].append(value)
    return found


def test_systemd_finds_nothing_wrong():
    result = analyze("verify")
    assert result.returncode == 0, result.stderr
    # It also speaks of the computer's other units, which are not ours to mend.
    assert "keelwatch" not in result.stdout + result.stderr


def test_the_sandbox_is_rated_2_or_lower():
    result = analyze("security", "--offline=true", "--threshold=20")
    assert result.returncode == 0, result.stdout
    assert "Overall exposure level" in result.stdout


def test_it_is_watched_and_restarted_without_limit(settings):
    assert settings["Service.Type"] == ["notify"]
    assert 0 < int(*settings["Service.WatchdogSec"]) <= 10
    assert (settings["Service.Restart"], settings["Unit.StartLimitIntervalSec"]) == (["always"], ["0"])


def test_the_same_ships_permits_go_off_after_any_stop(settings):
    [start] = settings["Service.ExecStart"]
    assert " run " in start
    assert settings["Service.ExecStopPost"] == [start.replace(" run ", " safe ")]


def test_its_own_user_can_reach_serial_ports(settings):
    assert (settings["Service.User"], settings["Service.SupplementaryGroups"]) == (["keelwatch"], ["dialout"])
    assert "Service.PrivateDevices" not in settings
    assert "char-tty* rw" in settings["Service.DeviceAllow"]
