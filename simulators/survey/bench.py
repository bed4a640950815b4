"""The stand for hardware in the loop: real ports, real time, and a daemon that is not ours."""

from collections.abc import Iterator
from contextlib import contextmanager

from ...config.errors import Refused
from ...config.ship import Ship
from ...daemon.control import give_command
from ..simulator import Simulator
from .panel import PanelClient
from .regulations import PROMPT_S
from .stand import Json, Stand

CONNECTING_S = 60.0
PANEL_S = 0.5
"""What is allowed for asking the panel, and for the commands of the tests that run alongside."""


class BenchStand(Stand):
    longest_wait_s = 0.25

    def __init__(self, simulator: Simulator, panel: PanelClient, has_login: bool) -> None:
        super().__init__(simulator)
        self._simulator, self._panel, self._has_login = simulator, panel, has_login
        links = [link for link in simulator.ship.links.values() if link.is_modbus]
        self.lag_s = max((link.poll_s + link.timeout_s for link in links), default=0.0) + PROMPT_S
        self.slack_s = 2 * self.lag_s + PANEL_S

    def await_daemon(self) -> None:
        """No command is given until the daemon has shown that its readings are ours, not a ship's."""
        signals = list(self.player.ship.signals)
        if not signals:
            raise Refused("The ship's file has no signals, so there is nothing to put on a bench.")
        first, value = signals[0], self._simulator.vessel.values[signals[0]]
        self._await(signals, are_good=True)
        self.set({first: "fault"})
        self._await([first], are_good=False)
        self.set({first: value})
        self._await(signals, are_good=True)

    def _await(self, signals: list[str], are_good: bool) -> None:
        give_up_s = self.player.time_s + CONNECTING_S
        while wrong := [name for name in signals if (self.read(f"signals/{name}") is None) == are_good]:
            if self.player.time_s > give_up_s:
                raise Refused(
                    f"The daemon at {self._panel.url} does not read {wrong[0]} from this computer. "
                    "Wire its links to the ports that the ship file names here. No command was given."
                )
            self.run_until(self.player.time_s + self.longest_wait_s)

    def _fetch_status(self) -> Json:
        status: Json = self._panel.get("/api/status")
        return status

    def _give(self, command: str) -> bool:
        return (
            self._panel.command(command)
            if self._has_login
            else give_command(self.player.ship, command).accepted
        )

    def _coil(self, output: str) -> bool:
        return self._simulator.coil(output)

    def _newest(self, kind: str, subject: str) -> Json:
        records = self._panel.get(f"/api/records?kind={kind}&subject={subject}&limit=1")
        data: Json = records[-1]["data"] if records else {}
        return data


@contextmanager
def bench(ship: Ship, panel: PanelClient, login: tuple[str, str] | None) -> Iterator[BenchStand]:
    """With no login, commands go through the control socket of a daemon on this computer."""
    status = panel.get("/api/status")
    if not isinstance(status, dict) or status.get("ship", {}).get("imo") != ship.imo:
        raise Refused(f"{panel.url} is not the panel of IMO {ship.imo}. Run the daemon on this ship's file.")
    if login:
        panel.log_in(*login)
    with Simulator(ship) as simulator:
        if not login and not (simulator.daemon_answers() and _log_id(simulator.status()) == _log_id(status)):
            raise Refused("The tests give commands, which need a login on the panel. Add --operator NAME.")
        stand = BenchStand(simulator, panel, has_login=bool(login))
        stand.await_daemon()
        yield stand


def _log_id(status: Json) -> object:
    return status["logbook"]["log_id"]
