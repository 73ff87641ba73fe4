"""When the observation of exact failure times ended."""

import re
from dataclasses import dataclass, replace

from srgm_core.data.arrays import Floats
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import numbers
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.cells.grid import Row, filled, quoted
from srgm_core.reading.layouts.findings import Findings
from srgm_core.reading.layouts.table import Table

END = "end of observation"
_NUMBER = re.compile(r"\d[\d.,:]*\d|\d")


@dataclass(frozen=True)
class LastRow:
    """A row that gives the end of observation, and is no failure."""

    time: float
    place: str
    in_words: bool = False


def marks_events(table: Table, column: int) -> bool:
    """A column of 1 for each failure, and 0 for the end."""
    cells = table.texts(column)
    named = words.EVENT.equal(table.headers[column])
    return named and len(cells) > 2 and set(cells[:-1]) == {"1"} and cells[-1] in ("0", "1")


def split(table: Table, column: int, found: Findings) -> tuple[Table, LastRow | None]:
    """The rows that are failures, and the last row if it is none."""
    size = len(table.rows)
    if size < 2:
        return table, None
    written = table.texts(column)[-1]
    if found.options.last_row != "failure" and (sentence := _in_words(table, column, found)):
        line, cells, figure = sentence
        found.skipped[line] = cells, END
        alone = replace(table, rows=[[*[""] * column, figure]], lines=[line])
        last_row = LastRow(alone.complete_amounts(column, found)[0], alone.place(0), True)
        return table.keep(row for row in range(size) if table.lines[row] != line), last_row
    # Musa's data sets give the time after the last failure as a negative gap.
    negative = written.startswith("-") and numbers.is_number(written) and size > 2
    ending, doubtful = _marked_as_end(table, column)
    if negative and not words.BETWEEN.within(table.headers[column]):
        negative = words.fold(table.headers[column]) == "if"
    place = table.place(size - 1)
    if negative or doubtful:
        found.assume(
            "last_row",
            f"{place} differs from the others, and was read as the end of observation. Is it?",
            ("end", "It is the end of observation"),
            ("failure", "It is a failure"),
        )
    if found.settle("last_row", "end" if ending or negative else "failure") == "failure":
        return table, None
    last = replace(
        table, rows=[[*table.rows[-1][:column], written.lstrip("-")]], lines=table.lines[-1:]
    )
    found.skip(table.lines[-1], table.rows[-1], END)
    return table.keep(range(size - 1)), LastRow(last.complete_amounts(column, found)[0], place)


def _in_words(table: Table, column: int, found: Findings) -> tuple[int, Row, str] | None:
    """A last line such as "End of test: 900", "900+" or "Total test time, 900"."""
    rows = {line: cells for line, (cells, _) in found.skipped.items() if line > table.lines[-1]}
    last = table.cells(column)[-1]
    if not numbers.is_number(last) and numbers.duration(last) is None:
        rows = {table.lines[-1]: table.rows[-1]}
    for line, cells in rows.items():
        sentence = " ".join(filled(cells))[:200]
        in_all = words.TOTAL.within(sentence) and words.TIME.within(sentence)
        ending = words.END_OF_TEST.within(sentence) or in_all or sentence.endswith("+")
        if ending and len(figures := _NUMBER.findall(sentence)) == 1:
            return line, cells, figures[0]
    return None


def _marked_as_end(table: Table, column: int) -> tuple[bool, bool]:
    """Whether the last row stands out as the end, and whether that is in doubt."""
    doubtful = False
    for other in (c for c in range(len(table.headers)) if c != column):
        *above, last = table.texts(other)
        numbered = all(map(numbers.is_number, above[-50:]))
        named = words.END_OF_TEST.within(last) and not any(
            map(words.END_OF_TEST.within, above[-50:])
        )
        if (numbered and named) or (marks_events(table, other) and last == "0"):
            return True, False
        counting = len(above) > 1 and above == [str(n) for n in range(1, len(above) + 1)]
        doubtful |= named or (counting and not numbers.is_number(last))
    return doubtful, doubtful


def end(times: Floats, last: LastRow | None, found: Findings) -> float | None:
    """The user's end of observation, else the file's; None for the last failure."""
    if found.options.observed_until is not None:
        return found.options.observed_until
    if last is None:
        found.notes.append(
            "The test is taken to end with the last failure. If it went on, give the end of "
            "observation: time without a failure counts."
        )
        return None
    if last.time < times[-1]:
        raise DataError(
            f"{last.place}: observation ends at {quoted(last.time)}, before the last failure at "
            f"{quoted(times[-1])}. Give the time since the start of the test."
        )
    found.notes.append(f"{last.place} is the end of observation ({last.time:g}), not a failure.")
    found.detected["observed_until"] = float(last.time) or None
    return last.time
