"""The one reader of users' tables, in CSV or a workbook. docs/files.md says what it takes.

A caller declares each `Column` by its names and its kind of unit, and gets figures in the project's units.
Nothing is guessed: what may be read in two ways is refused, with its line and its mend.
"""

from . import units
from .columns import Column
from .matrix import Matrix, read_matrix
from .sheet import NoHeader, Unsure
from .table import Record, Table, read_table

__all__ = ["Column", "Matrix", "NoHeader", "Record", "Table", "Unsure", "read_matrix", "read_table", "units"]
