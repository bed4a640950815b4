import threading

import pytest

from keelwatch.tests.support import eventually
from keelwatch.web import kept_file
from keelwatch.web.kept_file import KeptFile


@pytest.fixture
def path(tmp_path):
    return tmp_path / "kept.bin"


@pytest.mark.parametrize("spoil", [lambda data: data[:-1], lambda data: b"", lambda data: data[::-1]])
async def test_a_torn_file_reads_as_none(path, spoil):
    await KeptFile(path, list[int]).write([1, 2])
    assert await KeptFile(path, list[int]).read() == [1, 2]
    assert await KeptFile(path, list[str]).read() is None
    path.write_bytes(spoil(path.read_bytes()))
    assert await KeptFile(path, list[int]).read() is None


async def test_a_write_that_fails_is_told_once_and_leaves_nothing_stale(path, caplog):
    file = KeptFile(path, list[int])
    await file.write([1])
    path.with_suffix(".new").mkdir()
    await file.write([2])
    await file.write([3])
    assert await file.read() is None
    assert caplog.text.count("cannot be written") == 1


async def test_a_hung_disk_holds_nobody_up_and_gets_the_newest_content_in_the_end(path, monkeypatch):
    disk, opened, really_open = threading.Event(), [], kept_file.open_private
    monkeypatch.setattr(kept_file, "open_private", lambda to: opened.append(disk.wait()) or really_open(to))
    file = KeptFile(path, list[int])
    with monkeypatch.context() as hurried:
        hurried.setattr(kept_file, "PATIENCE_S", 0.01)
        for number in range(5):
            await file.write([number])
    disk.set()
    await eventually(lambda: len(opened) == 2)
    await file.write([5])
    assert (await file.read(), len(opened)) == ([5], 3)
