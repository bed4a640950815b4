"""The `simulated_ship` fixture. pytest loads this in every run, so it imports the rest only when used."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from .rig import Rig


@pytest.fixture
def simulated_ship(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Callable[..., "Rig"]]:
    """simulated_ship(ship_file, changes=None, start=True) gives a keelwatch Rig, with its daemon running."""
    from .rig import Rig

    with ExitStack() as rigs:

        def make(ship_file: Path | str, changes: Mapping[str, Any] | None = None, start: bool = True) -> Rig:
            rig = rigs.enter_context(Rig(ship_file, tmp_path_factory.mktemp("ship"), changes))
            rigs.callback(_show_log, rig)
            if start:
                rig.start_daemon()
            return rig

        yield make


def _show_log(rig: "Rig") -> None:
    """pytest shows this only for a test that has failed."""
    if rig.daemon:
        print(rig.daemon.log()[-5000:])
