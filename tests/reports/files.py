"""Makes reports, and reads them as their users' programs would."""

import csv
import subprocess
from itertools import takewhile

from keelwatch.logbook.query import Period
from keelwatch.reports.export import export
from keelwatch.reports.source import ShipSource


def make(ship, report, path, since=None, until=None):
    with ShipSource(ship) as source:
        return export(source, report, path, Period(since, until))


def sheet(ship, report, folder, **period):
    """The table's rows by its header, and the rows that follow the table."""
    make(ship, report, folder / "report.csv", **period)
    with (folder / "report.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = csv.reader(file)
        header = next(rows)
        table = [dict(zip(header, row, strict=True)) for row in takewhile(bool, rows)]
        return table, list(rows)


def pages_of(path):
    """The text of each, with single spaces between its words."""
    text = subprocess.check_output(["pdftotext", "-layout", path, "-"], text=True)
    return [" ".join(page.split()) for page in text.split("\f")[:-1]]


def columns(table, *names):
    return [tuple(row[name] for name in names) for row in table]
