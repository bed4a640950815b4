import re
import subprocess
from pathlib import Path

from keelwatch.tests.support import KEELWATCH


def test_the_fleet_demo_loses_a_link_catches_up_and_leaves_nothing():
    call = [KEELWATCH, "demo", "fleet", "--seconds", "300"]
    with subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as demo:
        told = ""
        for line in demo.stdout:
            told += line
            if "has caught up" in line:
                children = Path(f"/proc/{demo.pid}/task/{demo.pid}/children").read_text().split()
                demo.terminate()
    assert demo.returncode == 0, told
    story = (
        "Fleet page",
        "link is lost",
        "Tanker is out of contact",
        "link is back",
        "has caught up",
        "has ended",
    )
    assert re.search(".*".join(story), told, re.DOTALL), told
    assert "Traceback" not in told
    assert len(children) == 4
    assert not any(Path(f"/proc/{child}").exists() for child in children)
    assert not Path(re.search(r"shore log (\S+)", told)[1]).parent.exists()
