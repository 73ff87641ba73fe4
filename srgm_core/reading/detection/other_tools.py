"""The layouts of CASRE and pysrat. SFRAT's and C-SFRAT's are ordinary tables."""

import re

import numpy as np

from srgm_core.data.arrays import Floats, Ints
from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import numbers
from srgm_core.reading.detection import amounts
from srgm_core.reading.detection.counts.plan import CountsPlan, Part, Series
from srgm_core.reading.detection.periods.timeline import Timeline
from srgm_core.reading.detection.times.observation import LastRow
from srgm_core.reading.detection.times.planning import TimesPlan
from srgm_core.reading.findings import given_roles, noted, settled
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table

_CASRE_SEVERITIES = 9
_CASRE_UNIT = re.compile(r"(second|minute|hour|day|week|month|year)s", re.IGNORECASE)


def plan(table: Table, options: ReadOptions) -> TimesPlan | CountsPlan | None:
    """None where the table is in neither layout."""
    unit, used = _CASRE_UNIT.fullmatch(table.preamble.strip()), table.filled_columns()
    if unit and not any(table.headers) and all(map(numbers.is_number, table.sample(used[0]))):
        if len(used) == 3:
            return _casre_times(table, used[1], options.unit or unit[1].lower(), options)
        if len(used) == 4:
            return _casre_counts(table, used, options.unit or unit[1].lower(), options)
    names = [header.lower() for header in table.headers]
    if "time" not in names or not table.is_numeric(names.index("time")):
        return None
    if "indicator" in names:
        return _pysrat(table, names, options)
    counts = [name for name in names if name in ("fault", "faults", "failures")]
    times = table.rough(names.index("time"))
    rising = len(times) > 1 and np.mean(np.diff(times) > 0) > 0.8
    if counts and not rising and ("fault" in names or len(set(times)) == 1):
        return _pysrat(table, ["fault" if name == counts[0] else name for name in names], options)
    return None


def _casre_times(table: Table, column: int, unit: str, options: ReadOptions) -> TimesPlan:
    """Rows of failure number, time since the last failure, and severity."""
    found = given_roles({column: "Times between failures"}) + settled(
        options, layout="times_between"
    )
    found += amounts.asked_about(table, [column], options)
    times = np.cumsum(amounts.complete(table, column, options))
    return TimesPlan(table, options, found, times, unit, "CASRE's times between failures")


def _casre_counts(table: Table, columns: list[int], unit: str, options: ReadOptions) -> CountsPlan:
    """Rows of interval, count, length and severity. An interval repeats for each severity."""
    found = given_roles(
        dict(zip(columns, ("Period", "Failures", "Length", "Severity"), strict=True))
    )
    found += settled(options, layout="counts") + amounts.asked_about(table, columns[2:3], options)
    interval, count, length, severity = (
        amounts.complete(table, column, options, whole=column != columns[2]) for column in columns
    )
    numbered, first_rows, slots = np.unique(interval, return_index=True, return_inverse=True)
    if len(skips := np.flatnonzero(np.diff(numbered) > 1)):
        row = int(first_rows[skips[0] + 1])
        raise table.error(row, columns[0], "skips an interval. Add it, with its length")
    if len(differing := np.flatnonzero(length != length[first_rows][slots])):
        complaint = "differs from the length given before for this interval. Make them equal"
        raise table.error(int(differing[0]), columns[2], complaint)
    parts = tuple(
        Part(f"Severity {own:g}", columns[1], count, tuple(np.flatnonzero(severity == own)))
        for own in np.unique(severity[count > 0] if count.any() else severity[:1])
    )
    periods = _by_lengths(length[first_rows], slots, unit)
    series = Series(table, periods, unit, parts, by_severity=1 < len(parts) <= _CASRE_SEVERITIES)
    return CountsPlan(table, options, found, series, "CASRE's failure counts")


def _by_lengths(lengths: Floats, slots: Ints, unit: str) -> Timeline:
    """`slots` has each row's place in `lengths`. A period of no length joins the one before it."""
    limits.check_periods(len(lengths))
    if not lengths.any():
        raise DataError("Every period has the length 0. Give the length of each.")
    joined = np.maximum(np.cumsum(lengths > 0) - 1, 0)
    return Timeline(joined[slots], np.cumsum(lengths[lengths > 0]), unit)


def _pysrat(table: Table, names: list[str], options: ReadOptions) -> TimesPlan | CountsPlan:
    """`time` is each period's length; `indicator` marks a failure at its very end."""
    roles = {"time": "Length", "fault": "Failures", "indicator": "Failure at its end"}
    found = given_roles({column: roles[name] for column, name in enumerate(names) if name in roles})
    found += amounts.asked_about(table, [names.index("time")], options)
    lengths = amounts.complete(table, names.index("time"), options)
    faults, exact = (
        amounts.complete(table, names.index(name), options, whole=True)
        if name in names
        else np.zeros(len(lengths))
        for name in ("fault", "indicator")
    )
    if len(wrong := np.flatnonzero(exact > 1)):
        raise table.error(int(wrong[0]), names.index("indicator"), "is neither 0 nor 1. Correct it")
    unit = options.unit or ("period" if np.all(lengths == 1) else "time unit")
    if exact.any() and not faults.any():
        ends, source = np.cumsum(lengths), "pysrat's times between failures"
        last = None if exact[-1] else LastRow(ends[-1], table.place(len(ends) - 1))
        found += settled(options, layout="times_between")
        return TimesPlan(table, options, found, ends[exact > 0], unit, source, last)
    if exact.any():
        said = "Failures with an exact time were counted in the period that they end."
        found += noted("exact_times_counted", said)
    found += settled(options, layout="counts")
    source = "pysrat's layout, in which time is each period's length"
    rows = np.arange(len(lengths))
    counts = Part("", names.index("time"), faults + exact, tuple(rows))
    series = Series(table, _by_lengths(lengths, rows, unit), unit, (counts,))
    return CountsPlan(table, options, found, series, source)
