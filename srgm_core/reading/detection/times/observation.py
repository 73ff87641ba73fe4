"""Whether the last row of a list of failure times is the end of observation."""

import re
from dataclasses import dataclass, replace

from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells import numbers
from srgm_core.reading.cells.grid import Row, filled
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.detection import amounts
from srgm_core.reading.findings import NOTHING, Findings, Skipped, guessed, settled, skipped
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.table import Table

END = "end of observation"
_LAST_ROWS = {"end": "It is the end of observation", "failure": "It is a failure"}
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


def split(
    table: Table, column: int, options: ReadOptions, passed_over: tuple[Skipped, ...]
) -> tuple[Table, LastRow | None, Findings]:
    """The rows that are failures, and the last row if it is none. That may be in `passed_over`."""
    size = len(table.rows)
    if size < 2:
        return table, None, NOTHING

    def time_of(figure: str, line: int) -> tuple[float, str]:
        alone = replace(table, rows=[[*[""] * column, figure]], lines=[line])
        return float(amounts.complete(alone, column, options)[0]), alone.place(0)

    if options.last_row != "failure" and (sentence := _in_words(table, column, passed_over)):
        line, cells, figure = sentence
        failures = table.keep(row for row in range(size) if table.lines[row] != line)
        last = LastRow(*time_of(figure, line), in_words=True)
        return failures, last, skipped([(line, cells, END)])
    # Musa's data sets give the time after the last failure as a negative gap.
    written, header = table.texts(column)[-1], table.headers[column]
    negative = written.startswith("-") and numbers.is_number(written)
    marked, doubtful = _marked_as_end(table, column)
    if doubtful or (negative and size > 2 and names_gaps(header)):
        text = (
            f"{table.place(size - 1)} differs from the others, and was read as the end of "
            "observation. Is it?"
        )
        found = guessed(options, "last_row", text, _LAST_ROWS, "end")
    else:
        found = settled(options, last_row="end" if marked else "failure")
    if found.used("last_row") == "failure":
        return table, None, found
    last = LastRow(*time_of(written.lstrip("-"), table.lines[-1]))
    return table.keep(range(size - 1)), last, found + table.skipping([size - 1], END)


def names_gaps(header: str) -> bool:
    return words.BETWEEN.within(header) or fold(header) == "if"


def _in_words(
    table: Table, column: int, passed_over: tuple[Skipped, ...]
) -> tuple[int, Row, str] | None:
    """A last line such as "End of test: 900", "900+" or "Total test time, 900"."""
    rows = {line: cells for line, cells, _ in passed_over if line > table.lines[-1]}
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
    """Whether another column says that the last row is the end, and whether it only hints so."""
    doubtful = False
    for other in (c for c in range(len(table.headers)) if c != column):
        *above, last = table.texts(other)
        numbered = all(map(numbers.is_number, above[-50:]))
        usual = any(map(words.END_OF_TEST.within, above[-50:]))
        named = words.END_OF_TEST.within(last) and not usual
        if (numbered and named) or (marks_events(table, other) and last == "0"):
            return True, False
        counting = len(above) > 1 and above == [str(n) for n in range(1, len(above) + 1)]
        doubtful |= named or (counting and not numbers.is_number(last))
    return False, doubtful
