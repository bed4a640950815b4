"""One example ship, with her real daemon, living through her story."""

import secrets
from collections import deque
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from ...config.errors import Refused
from ...config.examples import write_example
from ...web.operators import Operators
from ..rig import Rig
from .narration import Narrator
from .stories import STORIES

OPERATOR = "demo"
STATUS_S = 5


class DemoShip(Rig):
    """Inside its `with`, call `set_out` once, and then `news` a few times a second."""

    def __init__(
        self, kind: str, directory: Path, broker_url: str, changes: Mapping[str, Any] | None = None
    ) -> None:
        """`changes` are those of `Rig`."""
        ship_file = write_example(kind, directory / "example")
        uplink = {"url": broker_url, "status_s": STATUS_S}
        super().__init__(ship_file, directory, {"uplink": uplink, **(changes or {})})
        self.set(STORIES[kind].setting)
        self.password = secrets.token_hex(4)
        self._scenes = deque(STORIES[kind].scenes)
        self._set_out_s = 0.0
        self._told_seq = 0
        self._narrator = Narrator(self.ship)

    @property
    def story_s(self) -> float:
        return self.time_s - self._set_out_s

    @property
    def is_over(self) -> bool:
        return not self._scenes

    def set_out(self) -> None:
        Operators(self.ship.logbook_directory).add(OPERATOR, self.password)
        self.start_daemon()
        self._set_out_s = self.time_s

    def news(self) -> Iterator[tuple[str, str]]:
        """Plays the scenes that are due. Gives who speaks, "ship" or "keelwatch", and the words."""
        if self.daemon and not self.daemon.is_running:
            raise Refused(f"The daemon has stopped. The end of its log:\n{self.daemon.log()[-2000:]}")
        for record in self.records(after_seq=self._told_seq):
            self._told_seq = record["seq"]
            if words := self._narrator.tell(record):
                yield "keelwatch", words
        while self._scenes and self._scenes[0].at_s <= self.story_s:
            scene = self._scenes.popleft()
            yield "ship", scene.words
            self.set(scene.values)
            for command in scene.commands:
                self.command(command)
