"""Read failure data as people have it: containers, tables, detection, then data and keeping."""

from srgm_core.reading.answers import question_about_note
from srgm_core.reading.containers.opening import sheet_names
from srgm_core.reading.interpretation import (
    interpret,
    interpret_tests,
    load,
    looks_shifted,
    read,
    read_tests,
)
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Filter, Preview, Question, Reading
from srgm_core.reading.tables.table import HoldsTestsError

__all__ = [
    "AmbiguityError",
    "Filter",
    "HoldsTestsError",
    "Preview",
    "Question",
    "ReadOptions",
    "Reading",
    "interpret",
    "interpret_tests",
    "load",
    "looks_shifted",
    "question_about_note",
    "read",
    "read_tests",
    "sheet_names",
]
