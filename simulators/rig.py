"""The real daemon, as a process, on simulated devices and a local copy of any ship file."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..config.errors import Refused
from ..logbook.query import Query
from ..logbook.reader import Reader
from .child import Child
from .local import write_local_copy
from .simulator import Simulator


class Rig(Simulator):
    """Its `with` serves the devices, and in the end stops the daemon that `start_daemon` started."""

    def __init__(
        self, ship_file: Path | str, directory: Path | str, changes: Mapping[str, Any] | None = None
    ) -> None:
        """The copy, its logbook and the daemon's log go into `directory`. `ship.path` names the copy."""
        super().__init__(write_local_copy(Path(ship_file), Path(directory), changes))
        self.daemon: Child | None = None

    def __exit__(self, *_: object) -> None:
        try:
            if self.daemon:
                self.stop_daemon()
        finally:
            super().__exit__()

    @property
    def panel_url(self) -> str:
        panel = self.ship.panel
        if panel is None:
            raise ValueError('This ship has no panel. Add one with changes={"panel": {}}.')
        return f"{'https' if panel.cert_file else 'http'}://{panel.listen}/"

    def start_daemon(self, env: dict[str, str] | None = None) -> Child:
        """Returns once the daemon answers. `env` adds to its environment."""
        if self.daemon and self.daemon.is_running:
            raise Refused("The rig's daemon is running already.")
        log_file = self.ship.path.with_name("daemon.log")
        self.daemon = daemon = Child("run", self.ship.path, log_file=log_file, env=env)
        self.wait_for(lambda: not daemon.is_running or self.daemon_answers())
        if not daemon.is_running:
            raise Refused(f"The daemon did not start:\n{daemon.log()[-2000:]}")
        return daemon

    def stop_daemon(self, kill: bool = False) -> int:
        """With SIGTERM, or else SIGKILL. Returns its exit status."""
        if self.daemon is None:
            raise Refused("The rig's daemon has not been started.")
        return self.daemon.kill() if kill else self.daemon.stop()

    def restart(self, kill: bool = False, down_s: float = 0.0) -> None:
        self.stop_daemon(kill)
        self.run_for(down_s)
        self.start_daemon()

    def records(self, kind: str | None = None, after_seq: int | None = None) -> list[dict[str, Any]]:
        """Those in the logbook, oldest first."""
        with Reader(self.ship.logbook_directory) as reader:
            return list(reader.records(Query(kinds=(kind,) if kind else (), after_seq=after_seq)))
