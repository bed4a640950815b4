"""Makes workbooks for the tests."""

import csv
import io

import openpyxl


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def as_workbook(path, **texts):
    """With each CSV text typed into a sheet."""
    rows = {name: [list(map(_typed, row)) for row in csv.reader(io.StringIO(texts[name]))] for name in texts}
    return workbook(path, **rows)


def _typed(cell):
    try:
        return float(cell)
    except ValueError:
        return cell or None
