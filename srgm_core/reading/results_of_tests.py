"""From the bytes of a file of test results to the progress of testing."""

from dataclasses import dataclass, replace
from datetime import date

from srgm_core.data import TestProgress
from srgm_core.data.notes import Note
from srgm_core.data.validation import DataError
from srgm_core.reading.cells.dates import spelled
from srgm_core.reading.cells.grid import Grid
from srgm_core.reading.choosing import sheets
from srgm_core.reading.containers import opening
from srgm_core.reading.counts import executions as counted_executions
from srgm_core.reading.counts import progress
from srgm_core.reading.detection import executions
from srgm_core.reading.findings import Findings
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Question
from srgm_core.reading.wording import counted, some


@dataclass(frozen=True)
class ResultsReading:
    progress: TestProgress
    summary: str
    """One sentence on what the file says."""
    notes: tuple[Note, ...] = ()
    warnings: tuple[str, ...] = ()
    questions: tuple[Question, ...] = ()
    name: str = ""


def read(content: bytes, options: ReadOptions, today: date) -> ResultsReading:
    opened = opening.open_file(content, options)
    named = sheets.asked_for(opened.book, options)
    grids = [opened.book.grids[named]] if named else list(opened.book.grids.values())
    tested, found = _listed(grids, options, today) or _tallied(grids, options, today)
    found, latest = opened.found + found, tested.latest
    parts = {
        "run": latest.run,
        "passed": latest.passed,
        "blocked": latest.blocked or None,
        "unknown": latest.unknown or None,
    }
    figures = ", ".join(f"{count:,} {name}" for name, count in parts.items() if count is not None)
    size = "Tests" if latest.planned is None else counted(latest.planned, "test")
    summary = f"{size}: {figures}{f', up to {spelled(latest.day)}' if latest.day else ''}."
    return ResultsReading(tested, summary, found.notes, found.warnings, found.questions)


def _listed(
    grids: list[Grid], options: ReadOptions, today: date
) -> tuple[TestProgress, Findings] | None:
    lists = [(grid, own) for grid in grids if (own := executions.find(grid, options))]
    lists = [(grid, own) for grid, own in lists if executions.are_listed(grid)] or lists
    if not lists:
        return None
    (grid, (table, result)), *others = lists
    if others:
        names = [own.name for own, _ in lists]
        text = f"The sheets {some(names)} all list tests. Save them as one, or say which to read."
        raise AmbiguityError(Question.among(text, "sheet", names))
    if grid.missing and options.complete != "yes":
        text = "The file says that there are more results than it holds. Export all of them."
        raise AmbiguityError(Question(text, "complete", (("yes", "It is complete"),)))
    return counted_executions.progress(executions.plan(table, result, options), today)


def _tallied(grids: list[Grid], options: ReadOptions, today: date) -> tuple[TestProgress, Findings]:
    for series, found in filter(None, (executions.tallies(grid, options) for grid in grids)):
        readings = own.readings if (own := progress.by_period(series)) else ()
        if not series.unit:
            readings = tuple(replace(each, time=None, day=today) for each in readings)
        # The time of a dated reading counts from this file's first row, not from the first failure.
        dated = (replace(each, time=None) if each.day else each for each in readings)
        if passed := tuple(each for each in dated if not each.day or each.day <= today):
            return TestProgress(passed), found
    raise DataError(
        "The file has no test results up to today. Give a row for each test, with a column Status "
        "or Result; or columns Planned, Run and Passed; or JUnit XML."
    )
