"""Makes a report from the store. The page runs it as a child process:

python -m keelwatch.shore.export FLEET IMO LOG_ID REPORT OUTPUT SINCE UNTIL
"""

import sys
from pathlib import Path

from ..reports.child import serve
from .fleet import load_fleet
from .listing import open_source

if __name__ == "__main__":
    serve(lambda: open_source(load_fleet(Path(sys.argv[1])), int(sys.argv[2]), sys.argv[3]), sys.argv[4:])
