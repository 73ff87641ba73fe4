"""Read failure data as people have it: bytes, then a table, then its layout, then FailureData."""

from srgm_core.reading.interpretation import interpret, load, read, sheet_names
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Filter, Preview, Question, Reading

__all__ = [
    "AmbiguityError",
    "Filter",
    "Preview",
    "Question",
    "ReadOptions",
    "Reading",
    "interpret",
    "load",
    "read",
    "sheet_names",
]
