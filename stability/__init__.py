"""The stability computer: flotation, criteria and damage. It is not an approved loading instrument.

The names here are public. docs/stability.md describes them.
"""

from .booklet.files import booklet_files
from .booklet.making import booklet_tables
from .booklet.upright import hydrostatic_table
from .checking import check_model
from .damaged.single import damage
from .damaged.sweep import cases
from .intact.verdict import gz_curve, judge_intact
from .reading.condition_file import load_condition
from .reading.model_file import load_model
from .subdivision.attained import index

__all__ = [
    "booklet_files",
    "booklet_tables",
    "cases",
    "check_model",
    "damage",
    "gz_curve",
    "hydrostatic_table",
    "index",
    "judge_intact",
    "load_condition",
    "load_model",
]
