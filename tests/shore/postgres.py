"""A real PostgreSQL of the tests' own, which is reached only through a socket in a private folder."""

import itertools
import os
import pwd
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import psycopg

from keelwatch.tests.support import wait_for


class Postgres:
    def __init__(self):
        # Not under pytest's folder: the server's user cannot enter it, and a socket's path must be short.
        self._folder = Path(tempfile.mkdtemp(prefix="keelwatch-pg-"))
        self._numbers = itertools.count()
        self._as_user = {"cwd": self._folder}
        if os.geteuid() == 0:  # PostgreSQL will not run as root
            nobody = pwd.getpwnam("nobody")
            os.chown(self._folder, nobody.pw_uid, nobody.pw_gid)
            self._as_user |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}

    def __enter__(self):
        call = [
            _program("initdb"),
            "--no-sync",
            "-U",
            "shore",
            "-A",
            "trust",
            "-E",
            "UTF8",
            "--locale=C",
            "data",
        ]
        made = subprocess.run(call, capture_output=True, text=True, check=False, **self._as_user)
        assert made.returncode == 0, made.stderr
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self._folder)

    def start(self):
        # Without -F, a start after a kill syncs each of its files, which on a busy disk takes minutes.
        call = [_program("postgres"), "-F", "-D", "data", "-k", self._folder, "-h", ""]
        with (self._folder / "log").open("a") as log:
            self._process = subprocess.Popen(call, stdout=log, stderr=log, **self._as_user)
        wait_for(self._answers)

    def stop(self):
        """As in a crash."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait()

    def new_database(self):
        """Its URL."""
        name = f"fleet{next(self._numbers)}"
        with psycopg.connect(self._url_of("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self._url_of(name)

    def _url_of(self, name):
        return f"postgresql://shore@/{name}?host={self._folder}&port=5432"

    def _answers(self):
        assert self._process.poll() is None, (self._folder / "log").read_text()
        try:
            psycopg.connect(self._url_of("postgres")).close()
        except psycopg.OperationalError:
            return False
        return True


def _program(name):
    """Debian keeps the server's programs off the PATH."""
    installed = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    program = installed[-1] if installed else shutil.which(name)
    assert program, "PostgreSQL is not installed"
    return program
