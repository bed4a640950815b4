"""The demo of one ship."""

import shlex
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from ..stopping import until_stopped
from .broker import embedded_broker
from .voyage import OPERATOR, DemoShip

LOOK_S = 0.2


def run_demo(kind: str, seconds: float | None, say: Callable[[str], None]) -> None:
    with (
        until_stopped(seconds),
        TemporaryDirectory(prefix="keelwatch-demo-") as directory,
        embedded_broker() as broker_url,
        DemoShip(kind, Path(directory), broker_url) as voyage,
    ):
        ship = voyage.ship
        say(f"Starting the real daemon on a simulated {kind.replace('-', ' ')}, the {ship.name}.")
        voyage.set_out()
        say("")
        say(f"  Panel    {voyage.panel_url}")
        say(f"  Login    {OPERATOR}, password {voyage.password} (not needed to acknowledge)")
        say(f"  MQTT     {broker_url}, topics keelwatch/{ship.imo}/#")
        say(f"  Status   keelwatch status {shlex.quote(str(ship.path))}")
        say("")
        while not voyage.is_over:
            _tell(voyage, say)
        say("That was the last event. The ship sails on: answer her alerts on the panel. Ctrl-C ends it.")
        while True:
            _tell(voyage, say)
    say("The demo has ended, and has removed its files.")


def _tell(voyage: DemoShip, say: Callable[[str], None]) -> None:
    for speaker, words in voyage.news():
        minutes, seconds = divmod(int(voyage.story_s), 60)
        say(f"{minutes:2}:{seconds:02}  {speaker:<9}  {words}")
    voyage.run_for(LOOK_S)
