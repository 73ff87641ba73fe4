"""The layouts of CASRE and pysrat. SFRAT's and C-SFRAT's are ordinary tables."""

import re

import numpy as np

from srgm_core.data import FailureData
from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import numbers
from srgm_core.reading.layouts import observation
from srgm_core.reading.layouts.findings import Findings
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.result import Reading

_CASRE_UNIT = re.compile(r"(second|minute|hour|day|week|month|year)s", re.IGNORECASE)


def read(table: Table, found: Findings) -> Reading | None:
    """None where the table is in neither layout."""
    unit = _CASRE_UNIT.fullmatch(table.preamble.strip())
    used = [column for column in range(len(table.headers)) if table.sample(column)]
    if unit and not any(table.headers) and all(map(numbers.is_number, table.sample(used[0]))):
        if len(used) == 3:
            return _casre_times(table, used, unit[1].lower(), found)
        if len(used) == 4:
            return _casre_counts(table, used, unit[1].lower(), found)
    names = [header.lower() for header in table.headers]
    if "time" not in names or not table.is_numeric(names.index("time")):
        return None
    if "indicator" in names:
        return _pysrat(table, names, found)
    counts = [name for name in names if name in ("fault", "faults", "failures")]
    times = table.rough(names.index("time"))
    rising = len(times) > 1 and np.mean(np.diff(times) > 0) > 0.8
    if counts and not rising and ("fault" in names or len(set(times)) == 1):
        return _pysrat(table, ["fault" if name == counts[0] else name for name in names], found)
    return None


def _casre_times(table: Table, columns: list[int], unit: str, found: Findings) -> Reading:
    """Rows of failure number, time since the last failure, and severity."""
    found.roles[columns[1]] = "Times between failures"
    times = np.cumsum(table.complete_amounts(columns[1], found))
    found.settle("layout", "times_between")
    data = FailureData.from_times(
        times, observation.end(times, None, found), unit=found.options.unit or unit
    )
    return found.reading(data, "from CASRE's times between failures", columns=table.names)


def _casre_counts(table: Table, columns: list[int], unit: str, found: Findings) -> Reading:
    """Rows of interval, count, length and severity. An interval repeats for each severity."""
    found.roles |= dict(zip(columns, ("Period", "Failures", "Length", "Severity"), strict=True))
    interval, count, length, severity = (
        table.complete_amounts(column, found, whole=column != columns[2]) for column in columns
    )
    numbered, first_rows, slots = np.unique(interval, return_index=True, return_inverse=True)
    if len(skips := np.flatnonzero(np.diff(numbered) > 1)):
        row = int(first_rows[skips[0] + 1])
        raise table.error(row, columns[0], "skips an interval. Add it, with its length")
    if len(differing := np.flatnonzero(length != length[first_rows][slots])):
        complaint = "differs from the length given before for this interval. Make them equal"
        raise table.error(int(differing[0]), columns[2], complaint)
    by_severity = {
        f"Severity {level:g}": np.bincount(slots, count * (severity == level))
        for level in np.unique(severity[count > 0])[:9]
    }
    data = _from_lengths(
        np.bincount(slots, count), length[first_rows], found.options.unit or unit, by_severity
    )
    found.settle("layout", "counts")
    return found.reading(data, "from CASRE's failure counts", columns=table.names)


def _pysrat(table: Table, names: list[str], found: Findings) -> Reading:
    """`time` is each period's length; `indicator` marks a failure at its very end."""
    roles = {"time": "Length", "fault": "Failures", "indicator": "Failure at its end"}
    found.roles |= {column: roles[name] for column, name in enumerate(names) if name in roles}
    lengths = table.complete_amounts(names.index("time"), found)
    faults, exact = (
        table.complete_amounts(names.index(name), found, whole=True)
        if name in names
        else np.zeros(len(lengths))
        for name in ("fault", "indicator")
    )
    if len(wrong := np.flatnonzero(exact > 1)):
        raise table.error(int(wrong[0]), names.index("indicator"), "is neither 0 nor 1. Correct it")
    unit = found.options.unit or ("period" if np.all(lengths == 1) else "time unit")
    if exact.any() and not faults.any():
        ends = np.cumsum(lengths)
        data = FailureData.from_times(
            ends[exact > 0], found.options.observed_until or ends[-1], unit=unit
        )
        found.settle("layout", "times_between")
        return found.reading(data, "from pysrat's times between failures", columns=table.names)
    if exact.any():
        found.notes.append("Failures with an exact time were counted in the period that they end.")
    found.settle("layout", "counts")
    data = _from_lengths(faults + exact, lengths, unit, {})
    source = "from pysrat's layout, in which time is each period's length"
    return found.reading(data, source, columns=table.names)


def _from_lengths(
    counts: np.ndarray, lengths: Floats, unit: str, severities: dict[str, np.ndarray]
) -> FailureData:
    """A period of no length joins the one before it."""
    limits.check_periods(len(counts))
    if not lengths.any():
        raise DataError("Every period has the length 0. Give the length of each.")
    slots = np.maximum(np.cumsum(lengths > 0) - 1, 0)
    return FailureData.from_counts(
        np.bincount(slots, counts),
        ends=np.cumsum(lengths[lengths > 0]),
        unit=unit,
        severities={name: np.bincount(slots, own) for name, own in severities.items()}
        if len(severities) > 1
        else None,
    )
