"""A worker's process: a line of JSON in and a line out, for as long as the daemon lives."""

import ctypes
import os
import signal
import sys
from contextlib import suppress
from pathlib import Path
from pkgutil import resolve_name

NICENESS = 5
_PR_SET_PDEATHSIG = 1


def main(home: str, daemon_pid: int) -> None:
    # A worker that hangs would never see its input end, so Linux is asked to kill it with the daemon.
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != daemon_pid:
        return
    # These go to the daemon's whole group. If it died first, that would sound an alert at every stop.
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.SIG_IGN)
    _give_way()
    answer = resolve_name(home)
    replies, sys.stdout = sys.stdout.buffer, sys.stderr
    for request in sys.stdin.buffer:
        replies.write(answer(request) + b"\n")
        replies.flush()


def _give_way() -> None:
    """It has inherited the daemon's claims to the processor and to memory, and must not keep them."""
    with suppress(OSError):
        os.nice(NICENESS - min(os.nice(0), 0))
    with suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("500")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
