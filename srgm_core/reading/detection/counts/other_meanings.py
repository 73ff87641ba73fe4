"""Signs that a table's numbers are no counts of new failures, but times or open bugs."""

import numpy as np

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.detection import count_columns
from srgm_core.reading.detection.counts.columns import Columns
from srgm_core.reading.detection.counts.plan import Series
from srgm_core.reading.detection.times.planning import LAYOUTS
from srgm_core.reading.findings import NOTHING, Findings, asked
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Question
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import some

_MANY_FAILURES = 100
_FEWEST_SNAPSHOTS, _FEWEST_OPEN = 10, 5
_SMOOTH = 0.1
"""Of the scatter that counts of separate periods have at the least."""


def asked_about(series: Series, roles: Columns, options: ReadOptions, found: Findings) -> Findings:
    if series.counts[0].running or any(each.option == "layout" for each in found.questions):
        return NOTHING
    return _if_times(series, roles, options) + _if_open_bugs(series, roles, options)


def refusal_of_fraction(table: Table, roles: Columns, error: DataError) -> DataError:
    """The refusal of a count with a fraction; a question, if the column could hold times."""
    values = table.rough(roles.counts[0])
    if len(roles.counts) > 1 or np.mean(values % 1 > 0) < 0.5:
        return error
    answers = tuple(LAYOUTS.items())
    text = f"{error} Or is each row one failure, with its time?"
    rising = np.all(np.diff(values) >= 0)
    return AmbiguityError(Question(text, "layout", answers if rising else answers[::-1]))


def _if_times(series: Series, roles: Columns, options: ReadOptions) -> Findings:
    """Large numbers that jump about, with no word for failures or weeks, may be times."""
    table = series.table
    values = np.sum([table.rough(column) for column in roles.counts], axis=0)
    named = any(count_columns.holds_counts(table, column) for column in roles.counts)
    headed = roles.period is not None and words.names_period(table.headers[roles.period])
    if named or headed or series.periods.dates or len(values) < 5:
        return NOTHING
    if not np.abs(np.diff(values)).mean() > values.mean() / 2 > _MANY_FAILURES / 2:
        return NOTHING
    question = Question(
        "The numbers were read as failures in each period. Are they times between failures?",
        "layout",
        (("counts", "Failures in each period"), ("times_between", "Times between failures")),
    )
    return asked(options, question)


def _if_open_bugs(series: Series, roles: Columns, options: ReadOptions) -> Findings:
    """New failures scatter from period to period. The same open bugs, counted again, do not."""
    names = series.table.names_of(roles.counts)
    new = (words.FOUND, words.PER_PERIOD, words.OCCURRENCE)
    if roles.backlog.open or roles.backlog.closed or options.count_columns or options.layout:
        return NOTHING
    if not any(series.table.headers) or any(kind.within(name) for kind in new for name in names):
        return NOTHING
    parts = [np.nan_to_num(part.in_order) for part in series.counts]
    scatter = sum(np.sum(np.diff(own) ** 2) for own in parts)
    total, size = sum(own.sum() for own in parts), len(series.periods.ends)
    # Between two Poisson counts the mean squared step is twice their mean.
    smooth = 0 < scatter < _SMOOTH * 2 * total
    if size < _FEWEST_SNAPSHOTS or total < _FEWEST_OPEN * size or not smooth:
        return NOTHING
    question = Question(
        f"The numbers under {some(names)} change very little, as open bugs do. They were read as "
        "new failures. Are they?",
        "open_columns",
        (((), "New failures in each period"), (names, "The bugs open at each date")),
    )
    return asked(options, question)
