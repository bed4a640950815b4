"""Holds an export of the tests' voyage against the public schemas, which the project does not carry."""

import json
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from jsonschema import Draft202012Validator

from keelwatch.tests.reports.voyage import sail
from keelwatch.tests.support import keelwatch

with TemporaryDirectory() as folder:
    ship = sail(Path(folder))
    assert keelwatch("export", ship.path, "iso19848", "-o", folder).returncode == 0
    for name in ("DataChannelList", "TimeSeriesData"):
        schema = json.loads(Path(sys.argv[1], f"{name}.schema.json").read_bytes())
        Draft202012Validator(schema).validate(json.loads(Path(folder, f"{name}.json").read_bytes()))
        print(f"{name}.json fits its schema")
