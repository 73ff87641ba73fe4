"""Text to a grid: separated values, aligned columns, or a wiki table."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from srgm_core.reading import limits
from srgm_core.reading.cells import numbers
from srgm_core.reading.cells.grid import Grid, filled
from srgm_core.validation import DataError

_SEPARATORS = ("\t", ";", "|", ",")
_ALIGNED, _SPACES = r"\s{2,}|\t", r"\s+"
_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 1_000_000


def split(content: str) -> Grid:
    content = content.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if declared := re.match(r'"?sep=([;,|\t])"?[;,]*(?=\n)', content, re.IGNORECASE):
        return _grid(content[declared.end() :], declared[1])
    if re.search(r"^ *\{\|", content[:_SAMPLE_CHARACTERS], re.MULTILINE):
        return Grid(_mediawiki(content))
    grid = _grid(content, _separator(content[:_SAMPLE_CHARACTERS]))
    return _unwrapped(grid)


def _grid(content: str, separator: str) -> Grid:
    if separator == "|":
        ruler = re.compile(r"[|+: =-]*[-=]{2}[|+: =-]*")
        lines = (
            line.replace("||", "|") if line.startswith("||") else line
            for line in content.split("\n")
        )
        content = "\n".join("" if ruler.fullmatch(line[:200]) else line for line in lines)
    rows = list(islice(_records(content, separator, strict=True), limits.MAX_ROWS + 1))
    limits.check_grid(len(rows), max(map(len, rows), default=0))
    if separator == "|":
        rows = [[cell.strip(" *") for cell in row] for row in rows]
    return Grid(rows, separator=separator)


def _records(content: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    if separator in (_ALIGNED, _SPACES):
        yield from (re.split(separator, line.strip()) for line in io.StringIO(content))
        return
    csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_BYTES))
    # A quote that is never closed would swallow the rest of the file, and this last line with it.
    lines = io.StringIO(content + "\n\x00")
    reader = csv.reader(lines, delimiter=separator or "\x1f", skipinitialspace=True)
    for number, row in enumerate(reader, 1):
        if not (row and row[-1].endswith("\x00")):
            yield row
        elif strict and row != ["\x00"]:
            raise DataError(
                f"Row {number} opens a quotation mark that is never closed. Close or remove it."
            )


def _separator(sample: str) -> str:
    """The separator that cuts the most rows into the same number of cells; "" for one column."""
    samples = {
        separator: [row for row in islice(_records(sample, separator), _SAMPLE_ROWS) if filled(row)]
        for separator in (*_SEPARATORS, _ALIGNED, _SPACES, "")
    }
    lines = [row[0].strip() for row in samples[""]]
    numeric = [line for line in lines if line[:1].isdigit()]
    if len(numeric) > 1 and all(map(numbers.is_number, numeric)) and not _numbered(numeric):
        above = lines[: lines.index(numeric[0])][-1:]
        commas = {line.count(",") for line in (*above, *numeric)}
        return "," if above and len(commas) == 1 and commas != {0} else ""
    scores = {separator: _regular_rows(samples[separator]) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    if scores[best] > len(numeric or lines) / 2 or scores[best] > len(samples[best]) / 2:
        # A decimal comma in every row scores as well as the true separator, which comes first.
        best = next(name for name, score in scores.items() if score >= 0.6 * scores[best])
        return _SPACES if best == "\t" and _has_spaced_numbers(samples[best]) else best
    if _regular_rows(samples[_ALIGNED]) > len(lines) / 2 and not _has_spaced_numbers(
        samples[_ALIGNED]
    ):
        return _ALIGNED
    ending_in_numbers = [row for row in samples[_SPACES] if numbers.is_number(row[-1])]
    return _SPACES if _regular_rows(ending_in_numbers) > len(numeric) / 2 else ""


def _regular_rows(rows: list[list[str]]) -> int:
    widths = Counter(len(row) for row in rows if len(row) > 1)
    usual = max(widths, key=widths.__getitem__, default=0)
    return widths[usual] + sum(n for width, n in widths.items() if width != usual) // 2


def _numbered(lines: list[str]) -> bool:
    """Whether lines such as "1,9" and "2,7" are a period and a count, not decimals."""
    firsts = [re.match(r"(\d{1,9})[, ]", line) for line in lines]
    values = [int(first[1]) for first in firsts if first]
    return len(values) > len(lines) / 2 and len(set(values)) > len(values) / 2


def _has_spaced_numbers(rows: list[list[str]]) -> bool:
    return any(
        len(parts := cell.split()) > 1
        and all(map(numbers.is_number, parts))
        and not numbers.is_number(cell.strip())
        for row in rows
        for cell in row
    )


def _unwrapped(grid: Grid) -> Grid:
    """A CSV opened in the wrong locale and saved again has each whole line in one quoted cell."""
    lines = [str(row[0]) for row in grid.rows if row]
    if grid.separator or len(lines) < 2 or not all(re.search("[,;]", line) for line in lines):
        return grid
    content = "\n".join(lines)
    return _grid(content, _separator(content[:_SAMPLE_CHARACTERS]))


def _mediawiki(content: str) -> list[list[str]]:
    rows: list[list[str]] = [[]]
    for line in (line.strip() for line in content.split("\n")):
        if line.startswith("|-"):
            rows.append([])
        elif line.startswith(("|", "!")) and not line.startswith(("|}", "|+")):
            cells = re.split(r"\|\||!!", line[1:])
            rows[-1] += [cell.rpartition("|")[2].strip(" '") for cell in cells]
    limits.check_grid(len(rows), max(map(len, rows)))
    return rows
