"""Reads the model for the panel, in a process of its own, so that the daemon never holds numpy.

    python -m keelwatch.stability.onboard.panel_child MODEL DIGEST [FILE_NAME]

It prints her sketch as JSON; or, given a name, the loading in the condition file on its standard input.
With status 2, what it prints is why it cannot.
"""

import os
import sys
import tempfile
from pathlib import Path

import msgspec

from ...config.errors import BadInput
from ...config.systems.stability.loading import Loading
from ..model import Model
from .computer import model_at
from .loading import read_loading
from .sketch import sketch_of

_NICENESS = 15


def _loading_in(content: bytes, name: str, model: Model) -> Loading:
    with tempfile.TemporaryDirectory(prefix="keelwatch-condition-") as folder:
        path = Path(folder, name)
        path.write_bytes(content)
        try:
            return read_loading(path, model)
        except BadInput as error:
            raise BadInput(*(each.replace(f"{folder}/", "") for each in error.problems)) from None


def _serve(path: str, digest: str, name: str = "") -> None:
    os.nice(_NICENESS)
    try:
        model = model_at(path, digest)
        found = _loading_in(sys.stdin.buffer.read(), name, model) if name else sketch_of(model)
    except BadInput as error:
        sys.stdout.buffer.write("\n".join(error.problems).encode(errors="replace"))
        sys.exit(2)
    sys.stdout.buffer.write(msgspec.json.encode(found, enc_hook=float))


if __name__ == "__main__":
    _serve(*sys.argv[1:])
