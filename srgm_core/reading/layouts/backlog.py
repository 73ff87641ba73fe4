"""The bugs open at the end of each period, from a count table's closed or open columns."""

from dataclasses import dataclass

import numpy as np

from srgm_core.data import ALL_SEVERITIES
from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.layouts import running_totals
from srgm_core.reading.layouts.backlog_columns import BacklogColumns, level_in, same_level
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.layouts.timeline import Timeline

_OTHER_SEVERITIES = "Other"


class _IncompleteError(DataError):
    """A column with a blank, which costs the open bugs but not the failures."""


@dataclass(frozen=True)
class Series:
    """A count table whose failures have been read."""

    table: Table
    periods: Timeline
    groups: dict[str, list[int]]
    """The rows of each severity, where a period has a row for each; else all rows under ""."""
    total: Floats
    severities: dict[str, Floats]

    def found(self, level: str) -> Floats | None:
        """Failures of one severity, if the table tells them apart."""
        if not level:
            return self.total
        own = (counts for name, counts in self.severities.items() if same_level(name, level))
        return next(own, None)

    def spelling(self, level: str) -> str:
        return next((name for name in self.severities if same_level(name, level)), level)

    def parts(self, columns: tuple[int, ...]) -> list[tuple[str, int, list[int]]]:
        """The severity, the column and the rows of each part."""
        return [
            (self.spelling(group or level_in(self.table.headers[column])), column, rows)
            for column in columns
            for group, rows in self.groups.items()
        ]

    def refusal(self, column: int, rows: list[int], period: int, complaint: str) -> DataError:
        row = min(rows, key=lambda row: abs(self.periods.slots[row] - period))
        return self.table.error(row, column, complaint)


def open_counts(series: Series, columns: BacklogColumns, found: Findings) -> dict[str, Floats]:
    """An open column says it outright, so it goes before a closed one."""
    if _splits_the_failures(series, columns) and found.options.open_columns is None:
        found.notes.append(
            "Open and closed add up to the failures of each row, so they tell today's state of "
            "those failures and not when they were closed. They were left out."
        )
        found.detected["open_columns"] = found.detected["closed_columns"] = ()
        return {}
    try:
        stated = _stated(series, columns, found)
        covers_all = ALL_SEVERITIES in stated or (
            bool(series.severities) and all(name in stated for name in series.severities)
        )
        if columns.closed and not covers_all:
            stated = _left_after_closing(series, columns, found) | stated
        elif columns.closed:
            _compare_with_closed(series, columns, stated, found)
    except _IncompleteError as error:
        found.notes.append(f"The open bugs were left out. {error}")
        return {}
    return _by_severity(series, stated, columns, found)


def _splits_the_failures(series: Series, columns: BacklogColumns) -> bool:
    if len(columns.open) != 1 or len(columns.closed) != 1 or len(series.total) < 3:
        return False
    still, closed = (
        np.bincount(series.periods.slots, series.table.rough(column), len(series.total))
        for column in (*columns.open, *columns.closed)
    )
    backlog = np.array_equal(still, np.cumsum(series.total - closed))
    return np.array_equal(still + closed, series.total) and not backlog


def _stated(series: Series, columns: BacklogColumns, found: Findings) -> dict[str, Floats]:
    stated: dict[str, Floats] = {}
    for level, column, rows in series.parts(columns.open):
        own = _levels(series, column, rows, found)
        arrived = np.cumsum(series.total if (new := series.found(level)) is None else new)
        # Bugs from before the table began show in its first row, with those closed in it.
        first_closed = sum(
            series.table.rough(c)[series.periods.slots == 0].sum() for c in columns.closed
        )
        inherited = own[0] + first_closed - arrived[0] if own[0] > arrived[0] else 0
        if len(over := np.flatnonzero(own > inherited + arrived)):
            raise series.refusal(
                column,
                rows,
                over[0],
                f"is more open bugs than the {inherited + arrived[over[0]]:,.0f} found by then. "
                "Correct it, or set open_columns to none",
            )
        if inherited:
            found.assume(
                "open_columns",
                f"{series.table.names[column]} starts with more bugs than were found. The others "
                "were taken to be from before the first period. Is that right?",
                (found.detected["open_columns"], "They were open before"),
                ((), "Leave the column out"),
            )
        stated[level] = stated.get(level, 0) + own
    return stated


def _levels(series: Series, column: int, rows: list[int], found: Findings) -> Floats:
    """A period without a row keeps the number before it. A blank among severities is none."""
    table, slots = series.table, series.periods.slots
    values = table.amounts(column, found, whole=True)[rows]
    blank = np.isnan(values)
    if blank.any() and not level_in(table.headers[column]) and len(series.groups) == 1:
        place = table.place(rows[int(np.argmax(blank))])
        raise _IncompleteError(f"{place} has nothing under {table.names[column]}. Enter it, or 0.")
    if blank.any():
        found.notes.append(f"A blank under {table.names[column]} was read as no open bugs.")
    known, place_of = np.unique(slots[rows], return_inverse=True)
    latest = np.searchsorted(known, np.arange(len(series.total)), side="right")
    return np.append(0.0, np.bincount(place_of, np.nan_to_num(values)))[latest]


def _closings(
    series: Series, columns: tuple[int, ...], found: Findings
) -> dict[str, tuple[Floats, int, list[int]]]:
    """The number in each period for each severity, with the cells that give it."""
    table = series.table
    closings: dict[str, tuple[Floats, int, list[int]]] = {}
    for level, column, rows in series.parts(columns):
        values = table.amounts(column, found, whole=True)
        ordered = values[sorted(rows, key=series.periods.slots.__getitem__)]
        if np.isnan(ordered).any():
            found.notes.append(f"A blank under {table.names[column]} was read as none.")
        ordered = ordered[~np.isnan(ordered)]
        running = words.CUMULATIVE.within(table.headers[column])
        if not running and len(ordered) > 1 and np.all(np.diff(ordered) >= 0):
            says_total = words.TOTAL.within(table.headers[column]) and ordered[-1] > ordered[0]
            too_many = ordered.sum() > series.total.sum()
            running = (
                found.detected["layout"] == "cumulative"
                or (says_total and too_many)
                or running_totals.long_and_never_falling(ordered)
            )
            if running:
                found.notes.append(f"{table.names[column]} was read as running totals.")
        own = running_totals.per_period(table, column, values, rows, series.periods, running)
        closings[level] = (own + closings[level][0] if level in closings else own, column, rows)
    return closings


def _left_after_closing(
    series: Series, columns: BacklogColumns, found: Findings
) -> dict[str, Floats]:
    closings = _closings(series, columns.closed, found)
    reopened = {
        level: own for level, (own, *_) in _closings(series, columns.reopened, found).items()
    }
    if any(series.found(level) is None for level in closings) or set(reopened) - set(closings):
        whole = closings.get(ALL_SEVERITIES)
        _, column, rows = next(iter(closings.values()))
        every_row = list(range(len(series.table.rows)))
        summed = np.sum([own for own, *_ in closings.values()], axis=0)
        closings = {ALL_SEVERITIES: whole or (summed, column, every_row)}
        reopened = {
            ALL_SEVERITIES: reopened.get(ALL_SEVERITIES, sum(reopened.values(), 0 * summed))
        }
    left = {}
    for level, (closed, column, rows) in closings.items():
        new = series.found(level)
        assert new is not None
        arrived = np.cumsum(new + reopened.get(level, 0))
        left[level] = arrived - np.cumsum(closed)
        if len(over := np.flatnonzero(left[level] < 0)):
            raise series.refusal(
                column,
                rows,
                over[0],
                f"makes {closed[: over[0] + 1].sum():,.0f} closed, more than the "
                f"{arrived[over[0]]:,.0f} found by then. Correct it, add a column Open if bugs "
                "were open before the first period, or set closed_columns to none",
            )
    aside = [name for name in series.table.names if words.SET_ASIDE.within(name)]
    if aside := [name for name in aside if series.table.index(name) not in columns.closed]:
        found.notes.append(f"Bugs under {some(aside)} count as open unless they are closed too.")
    return left


def _compare_with_closed(
    series: Series, columns: BacklogColumns, stated: dict[str, Floats], found: Findings
) -> None:
    """Rejected and reopened bugs make the two differ; closing more than there ever were cannot."""
    quiet = Findings(found.options, dict(found.detected))
    for level, (closed, column, rows) in _closings(series, columns.closed, quiet).items():
        new = series.found(level)
        if new is None or level not in stated:
            continue
        inherited = max(stated[level][0] + closed[0] - new[0], 0)
        expected = inherited + np.cumsum(new - closed)
        if len(over := np.flatnonzero(expected < 0)) and not columns.reopened:
            complaint = "makes more closed than found by then. Correct it, or set closed_columns"
            raise series.refusal(column, rows, over[0], f"{complaint} to none")
        if differing := int(np.sum(expected != stated[level])):
            found.notes.append(
                f"In {counted(differing, 'period')} the open bugs are not those found less those "
                f"under {series.table.names[column]}. The open bugs were taken as written."
            )


def _by_severity(
    series: Series, stated: dict[str, Floats], columns: BacklogColumns, found: Findings
) -> dict[str, Floats]:
    """Severities that add up to all open bugs, or else the total alone."""
    total = stated.pop(ALL_SEVERITIES, None)
    if not stated:
        return {} if total is None else {ALL_SEVERITIES: total}
    if total is None:
        missing = [name for name in series.severities if name not in stated]
        if missing or not series.severities:
            found.notes.append(f"The open bugs are those of {some(list(stated), 12)} only.")
        return stated
    rest = total - np.sum(list(stated.values()), axis=0)
    if len(under := np.flatnonzero(rest < 0)):
        used = (*columns.open, *columns.closed)
        column = next(c for c in used if not level_in(series.table.headers[c]))
        complaint = "leaves fewer bugs open than its severities add up to. Correct one of them"
        raise series.refusal(column, list(range(len(series.table.rows))), under[0], complaint)
    return stated | (
        {_OTHER_SEVERITIES: rest + stated.get(_OTHER_SEVERITIES, 0)} if rest.any() else {}
    )
