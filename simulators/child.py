"""A `keelwatch` command as a child process that cannot outlive this one, even if this one is killed."""

import os
import signal
import subprocess
import sys
from pathlib import Path

STOP_S = 30.0

# The child asks Linux to kill it when its parent goes (PR_SET_PDEATHSIG, which is 1), and then becomes the
# command. Doing that in `preexec_fn` could deadlock, as the parent has threads.
_TETHER = """
import ctypes, os, signal, sys
ctypes.CDLL(None).prctl(1, signal.SIGKILL)
if os.getppid() == int(sys.argv[1]):
    os.execv(sys.executable, [sys.executable, "-P", "-m", "keelwatch", *sys.argv[2:]])
"""


class Child:
    """Linux ties it to the thread that makes it, so make it in one that lasts."""

    def __init__(self, *words: str | Path, log_file: Path, env: dict[str, str] | None = None) -> None:
        self.log_file = log_file
        call = [sys.executable, "-I", "-S", "-c", _TETHER, str(os.getpid()), *words]
        with log_file.open("ab") as log:
            # In a group of its own, Ctrl-C does not reach it before we have stopped things in their order.
            self.process = subprocess.Popen(
                call,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env={**os.environ, **(env or {})},
                process_group=0,
            )

    @property
    def is_running(self) -> bool:
        return self.process.poll() is None

    def log(self) -> str:
        return self.log_file.read_text(errors="replace")

    def stop(self) -> int:
        """Asks it to stop, kills it if it will not, and returns its exit status."""
        self.process.terminate()
        self.process.send_signal(signal.SIGCONT)
        try:
            return self.process.wait(STOP_S)
        except subprocess.TimeoutExpired:
            return self.kill()

    def kill(self) -> int:
        self.process.kill()
        return self.process.wait()
