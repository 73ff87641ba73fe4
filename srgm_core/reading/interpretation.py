"""From a file's bytes to a Reading. Files are recognised by their content, not their name."""

from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from srgm_core.data import FailureData
from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Grid, as_csv, quoted
from srgm_core.reading.containers import decoding, delimited, structured, workbooks
from srgm_core.reading.layouts import counts, exports, failure_times, issues, locating, other_tools
from srgm_core.reading.layouts.findings import Findings, some
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Reading
from srgm_core.validation import DataError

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
    if workbooks.is_workbook(content):
        reading = _from_workbook(workbooks.Workbook(content), options)
    else:
        found = Findings(options)
        text, found.detected["encoding"] = decoding.decode(content, options.encoding)
        reading = _from_grid(_text_grid(text), found)
    return replace(reading, name=name, essentials=reading.essentials or content)


def sheet_names(content: bytes) -> tuple[str, ...]:
    """The sheets to choose from, also where the reading fails."""
    try:
        return workbooks.Workbook(content).names if workbooks.is_workbook(content) else ()
    except DataError:
        return ()


def _text_grid(text: str) -> Grid:
    if structured.is_json(text):
        return structured.from_json(text)
    return structured.from_markup(text) if structured.is_markup(text) else delimited.split(text)


def _from_grid(grid: Grid, found: Findings) -> Reading:
    options = found.options
    may_list_issues = options.layout in (None, "issues") and not options.count_columns
    if may_list_issues and (table := exports.find(grid, forced=options.layout == "issues")):
        return issues.read(table, found)
    if options.layout == "issues":
        raise DataError("No column holds dates. Export the issues with their creation date.")
    table = found.table = locating.locate(grid, found)
    corrected = options.layout or options.count_columns or options.time_column
    if not corrected and (reading := other_tools.read(table, found)):
        return reading
    if options.layout in failure_times.LAYOUTS or (
        not (options.layout or options.count_columns)
        and failure_times.time_column(table) is not None
    ):
        return failure_times.read(table, found)
    return counts.read(table, found)


def _from_workbook(book: workbooks.Workbook, options: ReadOptions) -> Reading:
    names = list(book.names)
    if options.sheet is not None:
        names = [name for name in names if name.casefold() == options.sheet.casefold()]
        if not names:
            raise DataError(
                f"There is no sheet {quoted(options.sheet)}. "
                f"Choose one of: {some(list(book.names), 12)}."
            )
    grid = _data_sheet(book, names)
    found = Findings(options, {"sheet": grid.name})
    if len(book.names) > 1 and options.sheet is None:
        found.notes.append(f"Of {len(book.names)} sheets, {grid.name} was read.")
    try:
        reading = _from_grid(grid, found)
    except DataError as error:
        if len(book.names) > 1 and type(error) is DataError:
            raise DataError(f"Sheet {grid.name}: {error}") from None
        raise
    others = (book.grid(name) for name in book.names if name != grid.name)
    if not reading.essentials and any(map(exports.find, others)):
        reading = replace(reading, essentials=as_csv(grid.rows))
    return replace(reading, sheets=book.names)


def _data_sheet(book: workbooks.Workbook, names: list[str]) -> Grid:
    """The first sheet whose headers speak of failures; else the first with a table."""
    fallback = None
    for name in names:
        grid = book.grid(name)
        if len(names) == 1 or exports.find(grid):
            return grid
        try:
            table = locating.locate(grid, Findings(DETECT))
        except locating.NoTableError:
            continue
        if locating.speaks_of_failures(table):
            return grid
        if fallback is None or len(table.rows) > 2 * fallback[0]:
            fallback = len(table.rows), grid
    if fallback is None:
        raise DataError("No sheet has data rows. Give one row for each period, with its failures.")
    return fallback[1]
