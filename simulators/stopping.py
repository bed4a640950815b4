"""Lets a command that runs until it is stopped clear up, however it is asked to stop."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_SIGNALS = signal.SIGINT, signal.SIGTERM, signal.SIGALRM


@contextmanager
def until_stopped(seconds: float | None = None) -> Iterator[None]:
    """Leaves the block quietly at the first of those signals, or after `seconds`. For the main thread."""
    is_stopping = False

    def stop(*_: object) -> None:
        nonlocal is_stopping
        if not is_stopping:  # a second Ctrl-C must not cut the clearing up short
            is_stopping = True
            raise KeyboardInterrupt

    under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
    numbers = _SIGNALS if under_nohup else (*_SIGNALS, signal.SIGHUP)
    before = {number: signal.signal(number, stop) for number in numbers}
    try:
        with suppress(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, seconds or 0)
            yield
            is_stopping = True
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        for number, handler in before.items():
            signal.signal(number, handler)
