import json
import re
import signal
import subprocess
import sys
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from keelwatch.simulators.child import Child
from keelwatch.tests.support import PATIENCE_S, keelwatch, wait_for


@pytest.fixture
def temp(tmp_path):
    (tmp_path / "temp").mkdir()
    return tmp_path / "temp"


@pytest.fixture
def demo(tmp_path, temp):
    with ExitStack() as children:

        def start(*words):
            child = Child("demo", *words, log_file=tmp_path / "demo.log", env={"TMPDIR": str(temp)})
            children.callback(child.kill)
            return child

        yield start


def processes_in(folder):
    found = []
    for file in Path("/proc").glob("[0-9]*/cmdline"):
        with suppress(OSError):
            if bytes(folder) in file.read_bytes():
                found.append(file.parent.name)
    return found


def test_the_default_demo_floods_trips_the_separator_and_leaves_a_door_open(demo):
    running = demo()
    pattern = r"Panel +(\S+)\n +Login +(\w+), password (\w+).*\n +MQTT +mqtt://127.0.0.1:(\d+)"
    url, name, password, port = wait_for(lambda: re.search(pattern, running.log())).groups()
    for place in ("No. 2 hold", "Pipe tunnel door", "Oily water separator"):
        wait_for(lambda place=place: f"ALARM: {place}" in running.log())

    login = json.dumps({"name": name, "password": password}).encode()
    request = Request(f"{url}api/login", login, {"Content-Type": "application/json"})
    with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE_S) as answer:
        assert "Set-Cookie" in answer.headers
    call = ["mosquitto_sub", "-h", "127.0.0.1", "-p", port, "-t", "keelwatch/+/status", "-C", "1"]
    assert "hold2.pre_alarm" in json.loads(subprocess.check_output(call, timeout=PATIENCE_S))["alerts"]
    assert running.stop() == 0
    assert "Traceback" not in running.log()


@pytest.mark.parametrize(
    ("kind", "ending"), [("tanker", signal.SIGINT), ("ferry", signal.SIGTERM), ("ferry", signal.SIGKILL)]
)
def test_no_process_is_left_however_it_ends(demo, temp, kind, ending):
    running = demo(kind)
    wait_for(lambda: " ship  " in running.log())
    assert processes_in(temp)
    running.process.send_signal(ending)
    status = running.process.wait(PATIENCE_S)
    wait_for(lambda: not processes_in(temp))
    if ending != signal.SIGKILL:
        assert (status, list(temp.iterdir())) == (0, [])


@pytest.mark.parametrize("seconds", ["0.3", "3"])
def test_seconds_ends_it_even_while_it_starts(demo, temp, seconds):
    running = demo("--seconds", seconds)
    assert running.process.wait(PATIENCE_S) == 0, running.log()
    assert "Traceback" not in running.log()
    wait_for(lambda: not processes_in(temp))


@pytest.mark.parametrize("words", [["yacht"], ["--seconds", "nan"], ["--seconds", "0"]])
def test_bad_usage_exits_2(words):
    assert keelwatch("demo", *words).returncode == 2


def test_without_its_extra_it_says_what_to_install():
    script = "import sys; sys.modules['amqtt'] = None; from keelwatch.cli.main import main; main()"
    result = subprocess.run(
        [sys.executable, "-c", script, "demo"], capture_output=True, text=True, check=False
    )
    assert result.returncode == 2
    assert "keelwatch[demo]" in result.stderr
