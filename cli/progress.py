"""Shows how far long work has got."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

QUIET_S = 1.0
BAR_WIDTH = 30


@contextmanager
def progress_of(work: str) -> Iterator[Callable[[float], None]]:
    """On standard error: a bar on a terminal, and otherwise a line now and then."""
    is_terminal = sys.stderr.isatty()
    due_s, has_shown = time.monotonic() + QUIET_S, False

    def show(share: float) -> None:
        nonlocal due_s, has_shown
        if time.monotonic() >= due_s and share < 1:
            due_s, has_shown = time.monotonic() + (0.2 if is_terminal else 5.0), True
            ending = f" [{'#' * int(share * BAR_WIDTH):<{BAR_WIDTH}}]\r" if is_terminal else "\n"
            print(f"{work}: {int(100 * share)}%", end=ending, file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        if has_shown and is_terminal:
            print("\x1b[K", end="", file=sys.stderr, flush=True)
