import os
import subprocess
import sys

from keelwatch.tests.support import PATIENCE_S

LOGGING = """
import logging, sys
from keelwatch.logbook.journal import logging_to_stderr
with logging_to_stderr():
    for _ in range(int(sys.argv[1])):
        logging.getLogger("keelwatch.test").warning("a link is down " * 10)
    print("went on", flush=True)
"""


def test_lines_for_the_journal_have_its_priority_and_no_time(tmp_path):
    with (tmp_path / "journal").open("w") as journal:
        stream = os.fstat(journal.fileno())
        env = {**os.environ, "JOURNAL_STREAM": f"{stream.st_dev}:{stream.st_ino}"}
        subprocess.run([sys.executable, "-c", LOGGING, "1"], stderr=journal, env=env, check=True)
    assert (tmp_path / "journal").read_text().startswith("<4>a link is down")


def test_a_log_that_nobody_reads_holds_nothing_up():
    call = [sys.executable, "-c", LOGGING, "10000"]
    with subprocess.Popen(call, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.wait(PATIENCE_S) == 0
        assert process.stdout.read() == b"went on\n"
