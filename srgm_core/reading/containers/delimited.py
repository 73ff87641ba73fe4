"""Text to a grid: separated values, aligned columns, or a wiki table."""

import csv
import io
import re
from contextlib import suppress
from dataclasses import replace

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import dates, tracker_words
from srgm_core.reading.cells.grid import Grid, filled, text
from srgm_core.reading.containers import dialect
from srgm_core.reading.containers.dialect import Dialect

_HEAD = 100_000
_PASTED_ROWS = 10
_SAVED_AGAIN = "A spreadsheet had saved each line in one cell. The lines were split again."
_RULER = re.compile(r"[|+: =-]*[-=]{2}[|+: =-]*")


def split(content: str) -> Grid:
    content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    limits.check_lines(content.count("\n"))
    if declared := re.match(r'"?sep=([;,|\t])"?[;,]*(?=\n)', content, re.IGNORECASE):
        return _grid(content[declared.end() :], Dialect(declared[1]))
    # A description in quotes may hold a wiki table too.
    if (table := re.search(r"^ *\{\|", content[:_HEAD], re.MULTILINE)) and not (
        content.count('"', 0, table.start()) % 2
    ):
        return Grid(_mediawiki(content))
    how = dialect.detect(content)
    if _is_even(content, how) or (repaired := _unwrapped(content)) is content:
        return _grid(content, how)
    return replace(_grid(repaired, dialect.detect(repaired)), repairs=(_SAVED_AGAIN,))


def _is_even(content: str, how: Dialect) -> bool:
    """Whether a strict parse gives rows of one width, under a header that names its columns."""
    if len(how.separator) != 1 or how.quote != '"':
        return False
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_BYTES))
    reader = csv.reader(
        io.StringIO(content), delimiter=how.separator, escapechar=how.escape, strict=True
    )
    rows = filter(None, reader)
    try:
        header = next(rows, [])
        padded = not any(header[1:]) or header[-1].endswith((";", ",", "\t"))
        return not padded and all(len(row) == len(header) for row in rows)
    except csv.Error:
        return False


def from_one_column(grid: Grid) -> Grid:
    """A sheet into which a CSV was pasted, with each line in one cell, as that CSV."""
    head = [cells for row in grid.rows[:_PASTED_ROWS] if (cells := filled(row[:_PASTED_ROWS]))]
    separated = any(all(mark in cells[0] for cells in head) for mark in ",;")
    separated = separated and not any(dates.is_date(cells[0]) for cells in head[:1])
    if len(head) < 3 or not separated or any(any(row[1:]) for row in grid.rows):
        return grid
    limits.check_size(sum(len(str(row[0])) for row in grid.rows if row))
    with suppress(DataError):
        pasted = split("\n".join(text(row[0]) if row else "" for row in grid.rows))
        return replace(pasted, name=grid.name)
    return grid


def _grid(content: str, how: Dialect) -> Grid:
    if how.separator == "|":
        lines = (
            line.replace("||", "|") if line.startswith("||") else line
            for line in content.split("\n")
        )
        content = "\n".join("" if _RULER.fullmatch(line[:200]) else line for line in lines)
    if len(how.separator) == 1:
        # One row may hold them all, and would be built whole before it could be counted.
        limits.check_filled(content.count(how.separator) - 2 * content.count(2 * how.separator))
    rows: list[list[str]] = []
    width = size = 0
    for row in how.records(content, strict=True):
        width, size = max(width, len(row)), size + len(row) - row.count("")
        limits.check_grid(len(rows) + 1, width)
        limits.check_filled(size)
        row = row if any(row) else []
        rows.append([cell.strip(" *") for cell in row] if how.separator == "|" else row)
    return Grid(rows, separator=how.separator)


def _unwrapped(content: str) -> str:
    """A CSV opened in the wrong locale and saved again has each whole line in its first cell.

    Where a line held that locale's separator, it goes on in the next cells.
    """
    first_line = content[:_HEAD].partition("\n")[0]
    for outer in sorted(";,\t", key=first_line.endswith, reverse=True):
        header, *rows = Dialect(outer).sample(content) or [[""]]
        others = [mark for mark in ",;\t" if mark != outer and mark in header[0]]
        saved_again = len(header) > 1 or re.search(r'^"[^"\n]*[,;\t]', content[:_HEAD], re.M)
        if not (rows and others and saved_again) or any(header[1:]):
            continue
        inner = max(others, key=header[0].count)
        lines = [_rejoined(row, outer) for row in rows]
        whole = sum(inner in row[0] and not any(row[1:]) for row in rows) > len(rows) / 2
        alike = [len(row) for row in Dialect(inner).sample("\n".join([header[0], *lines]))]
        # A description of several lines fills as many rows, of which the first is in quotes.
        in_quotes = re.findall(rf'(?m)^"[^"\n]*{inner}""(?:[^"\n]|"")*"$', content[:_HEAD])
        certain = len(header) > 1 or len(in_quotes) > len(alike) / 2
        titled = certain and tracker_words.TITLE.equal(header[0].partition(inner)[0])
        fitting = sum(size == alike[0] or (titled and size > alike[0]) for size in alike)
        if (whole or certain) and fitting > 0.9 * len(alike):
            records = _grid(content, Dialect(outer)).rows
            bare = "\n".join(_rejoined(list(map(str, row)), outer) for row in records)
            return _with_whole_titles(bare, inner, alike[0]) if titled else bare
    return content


def _with_whole_titles(content: str, separator: str, width: int) -> str:
    """The spreadsheet took the quotes off a line's first cell, so its commas now part cells."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=separator, lineterminator="\n")
    for row in _grid(content, Dialect(separator)).rows:
        parts = max(len(row) - width, 0) + 1
        writer.writerow([separator.join(map(str, row[:parts])), *row[parts:]])
    return buffer.getvalue()


def _rejoined(cells: list[str], separator: str) -> str:
    return separator.join(cells).rstrip(separator)


def _mediawiki(content: str) -> list[list[str]]:
    limits.check_filled(content.count("|") // 2 + content.count("!") // 2)
    rows: list[list[str]] = [[]]
    for line in (line.strip() for line in content.split("\n")):
        if line.startswith("|-"):
            rows.append([])
        elif line.startswith(("|", "!")) and not line.startswith(("|}", "|+")):
            cells = re.split(r"\|\||!!", line[1:])
            rows[-1] += [cell.rpartition("|")[2].strip(" '") for cell in cells]
    limits.check_grid(len(rows), max(map(len, rows)))
    return rows
