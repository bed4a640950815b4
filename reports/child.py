"""Makes a report in a process of its own, so that neither its time nor its memory is the daemon's.

    python -m keelwatch.reports.child SHIP REPORT OUTPUT SINCE UNTIL

It prints JSON lines: {"progress": 0.4} and so on, then {"done": true, ...} or {"error": "..."}.
"""

import json
import os
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from pathlib import Path

from ..config.errors import BadInput, Refused
from ..config.load import load_ship
from ..logbook.query import Period
from .export import export
from .source import ShipSource, Source

_NICENESS = 15


def serve(open_source: Callable[[], AbstractContextManager[Source]], arguments: Sequence[str]) -> None:
    """`arguments` are REPORT, OUTPUT, SINCE and UNTIL. An empty time leaves that end of the period open."""
    name, output, since, until = arguments
    os.nice(_NICENESS)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))  # so that the half-written file is removed
    try:
        with open_source() as source:
            outcome = export(source, name, Path(output), Period(since or None, until or None), _Teller())
    except (BadInput, Refused, OSError) as error:
        _tell(error=str(error))
        sys.exit(1 if isinstance(error, Refused) else 2)
    result = outcome.verification
    _tell(done=True, verified=result.ok, verification=result.summary, warnings=outcome.warnings)


class _Teller:
    """Tells each whole per cent once."""

    def __init__(self) -> None:
        self._told = -1.0

    def __call__(self, share: float) -> None:
        if round(share, 2) > self._told:
            self._told = round(share, 2)
            _tell(progress=self._told)


def _tell(**news: object) -> None:
    print(json.dumps(news), flush=True)


if __name__ == "__main__":
    serve(lambda: ShipSource(load_ship(Path(sys.argv[1]))), sys.argv[2:])
