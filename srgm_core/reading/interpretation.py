"""From a file's bytes to a Reading, or to the progress of testing."""

from contextlib import suppress
from dataclasses import replace
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

from srgm_core.data import FailureData, TestProgress
from srgm_core.data.validation import DataError
from srgm_core.reading import assembly, keeping, limits, results_of_tests
from srgm_core.reading.choosing import sheets
from srgm_core.reading.containers import opening
from srgm_core.reading.detection import layout
from srgm_core.reading.detection.exports import shifted_rows
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Question, Reading
from srgm_core.reading.results_of_tests import ResultsReading

DETECT = ReadOptions()
_Source = str | PathLike[str] | bytes


def read(
    source: _Source, name: str | None = None, *, today: date | None = None, **options: Any
) -> FailureData:
    """Read a file, given as a path or as bytes. `options` are the fields of `ReadOptions`.

    Time after `today` is left out. Give that day to get the same result on any other.
    """
    content = source if isinstance(source, bytes) else load(source)
    return interpret(content, name or "", ReadOptions.from_json(options), today).data


def read_tests(
    source: _Source, name: str | None = None, *, today: date | None = None, **options: Any
) -> TestProgress:
    """Read a file of test results. One without dates speaks of `today`."""
    content = source if isinstance(source, bytes) else load(source)
    return interpret_tests(content, name or "", ReadOptions.from_json(options), today).progress


def load(path: str | PathLike[str]) -> bytes:
    try:
        limits.check_size(Path(path).stat().st_size)
        return Path(path).read_bytes()
    except OSError as error:
        raise DataError(f"{path} cannot be read: {error.strerror}. Check the path.") from None


def interpret(
    content: bytes, name: str, options: ReadOptions = DETECT, today: date | None = None
) -> Reading:
    today, opened = _day(today), opening.open_file(content, options)
    opened = replace(opened, book=sheets.weighed(opened.book))
    try:
        usable = sheets.read(opened.book, options, today)
    except DataError:
        for mark in opened.other_separators:
            if question := _about_separator(mark, content, options, today):
                raise AmbiguityError(question) from None
        raise
    reading = assembly.preceded(usable[0].reading, opened.found)
    essentials = keeping.essentials(content, opened, usable, today)
    return replace(reading, name=name, today=today, essentials=essentials)


def interpret_tests(
    content: bytes, name: str, options: ReadOptions = DETECT, today: date | None = None
) -> ResultsReading:
    return replace(results_of_tests.read(content, options, _day(today)), name=name)


def looks_shifted(essentials: bytes) -> bool:
    """Whether what was saved of an export has rows with their cells under the wrong headers."""
    with suppress(DataError):
        grids = opening.open_file(essentials, DETECT).book.grids.values()
        tables = (layout.issue_list(grid, DETECT) for grid in grids)
        return any(table and shifted_rows.rows(table) for table in tables)
    return False


def _day(today: date | None) -> date:
    if not isinstance(today, date | None):
        raise DataError(f"Today is given as {today!r}. Give it as a date.")
    return date.fromordinal((today or date.today()).toordinal())


def _about_separator(
    mark: str, content: bytes, options: ReadOptions, today: date
) -> Question | None:
    """None unless `mark`, as the separator, makes the file readable."""
    try:
        options = replace(options, separator=mark)
        book = opening.open_file(content, options).book
        summary = sheets.read(book, options, today)[0].reading.summary
    except DataError:
        return None
    text = f'The cells seem to be separated by "{mark}", which gives {summary} Is that right?'
    return Question(text, "separator", ((mark, f'Separated by "{mark}"'),))
