"""From a file's bytes to a Reading. Files are recognised by their content, not their name."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from srgm_core.data import FailureData
from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Book, Grid
from srgm_core.reading.containers import (
    decoding,
    delimited,
    kept_cells,
    markup,
    structured,
    tracker_xml,
    workbooks,
)
from srgm_core.reading.layouts import sheets
from srgm_core.reading.layouts.findings import Findings
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Reading

DETECT = ReadOptions()


def read(
    source: str | PathLike[str] | bytes, name: str | None = None, **options: Any
) -> FailureData:
    """Read a file, given as a path or as bytes. `options` are the fields of `ReadOptions`."""
    content = source if isinstance(source, bytes) else load(source)
    return interpret(content, name or "", ReadOptions.from_json(options)).data


def load(path: str | PathLike[str]) -> bytes:
    try:
        limits.check_size(Path(path).stat().st_size)
        return Path(path).read_bytes()
    except OSError as error:
        raise DataError(f"{path} cannot be read: {error.strerror}. Check the path.") from None


def interpret(content: bytes, name: str, options: ReadOptions = DETECT) -> Reading:
    limits.check_size(len(content))
    found, plain = Findings(options), False
    if kept_cells.is_kept(content):
        book = kept_cells.load(content)
    elif workbooks.is_workbook(content):
        book = workbooks.open_book(content, options.sheet)
        grids = {name: delimited.from_one_column(grid) for name, grid in book.grids.items()}
        book = replace(book, grids=grids)
    else:
        text, found.detected["encoding"] = decoding.decode(content, options.encoding)
        grid, plain = _text_grid(text)
        found.notes.extend(grid.repairs)
        book = Book((), {"": grid})
    reading, kept = sheets.read(book, found)
    if kept is None:
        return replace(reading, name=name)
    untouched = plain and kept.grids[""] is book.grids[""]
    return replace(reading, name=name, essentials=content if untouched else kept_cells.dump(kept))


def sheet_names(content: bytes) -> tuple[str, ...]:
    """The sheets to choose from, also where the reading fails."""
    try:
        if kept_cells.is_kept(content):
            return kept_cells.load(content).names
        return workbooks.names(content) if workbooks.is_workbook(content) else ()
    except DataError:
        return ()


def _text_grid(text: str) -> tuple[Grid, bool]:
    """The grid, and whether it shows all that the text holds."""
    if structured.is_json(text):
        return structured.from_json(text), False
    if tracker_xml.is_export(text):
        return tracker_xml.from_export(text), False
    if markup.is_markup(text):
        return markup.from_markup(text), False
    if text.lstrip().startswith("<?xml"):
        raise DataError(
            "The XML is no export of Jira, Bugzilla, MantisBT or Redmine. Export the list as CSV."
        )
    return delimited.split(text), "{|" not in text
