"""Text to a grid. A strict parse into even rows wins; a repair runs only if that fails."""

import re
from contextlib import suppress
from dataclasses import replace

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import dates
from srgm_core.reading.cells.grid import Grid, filled, text
from srgm_core.reading.cells.numbers import is_number
from srgm_core.reading.containers.delimited import dialect_guess, saved_again
from srgm_core.reading.containers.delimited.dialect import Dialect
from srgm_core.reading.findings import NOTHING, Findings, noted, settled, warned
from srgm_core.reading.options import ReadOptions

_HEAD = 100_000
_PASTED_ROWS = 10
_MOST_SEPARATORS = 3
_LARGEST_TRIED_AGAIN = 2_000_000
_SAVED_AGAIN = "A spreadsheet had saved each line in one cell. The lines were split again."
_STRAY_QUOTES = (
    "A quotation mark seems to join several whole rows into one, and was read as plain text. If "
    "those lines are one cell, set the option quoting to doubled."
)
_RULER = re.compile(r"[|+: =-]*[-=]{2}[|+: =-]*")
_Parsed = tuple[list[list[str]], Dialect, Findings]


def split(content: str, options: ReadOptions) -> tuple[Grid, Findings]:
    if re.match(r"[^\r\n]*\r\r\n", content):
        content = content.replace("\r\r\n", "\n")
    limits.check_lines(max(content.count("\n"), content.count("\r")))
    asked = options
    if declared := re.match(r'"?sep=(\S|\t)"?[;,]*(?=[\r\n])', content, re.IGNORECASE):
        content = content[declared.end() :]
        asked = replace(options, separator=options.separator or declared[1])
    parsed = _strictly(content, asked)
    if parsed is None:
        content = content.replace("\r\n", "\n").replace("\r", "\n")
        if _is_mediawiki(content) and asked.separator is None:
            return Grid(_mediawiki(content)), NOTHING
        parsed = _repaired(content, asked) or _leniently(content, asked)
    rows, how, found = parsed
    if how.separator:
        found += settled(options, separator=how.separator_name, quoting=how.quoting)
    return Grid(rows, separator=how.separator), found


def possible_separators(content: str) -> tuple[str, ...]:
    """Characters that nearly every line has, to offer where the text cannot be read without."""
    lines = list(filter(str.strip, content[:_HEAD].splitlines()))[:200]
    values = sum(map(is_number, lines)) + sum(map(dates.is_date, lines))
    if len(lines) < 3 or values > len(lines) / 2 or len(content) > _LARGEST_TRIED_AGAIN:
        return ()
    marks = dict.fromkeys(re.findall(r"[^\w\s\"']", lines[0][:1000]))
    common = [mark for mark in marks if sum(mark in line for line in lines) > 0.9 * len(lines)]
    return tuple(common[:_MOST_SEPARATORS])


def from_one_column(grid: Grid) -> Grid:
    """A sheet into which a CSV was pasted, with each line in one cell, as that CSV."""
    head = [cells for row in grid.rows[:_PASTED_ROWS] if (cells := filled(row[:_PASTED_ROWS]))]
    separated = any(all(mark in cells[0] for cells in head) for mark in ",;")
    separated = separated and not any(dates.is_date(cells[0]) for cells in head[:1])
    if len(head) < 3 or not separated or any(any(row[1:]) for row in grid.rows):
        return grid
    limits.check_size(sum(len(str(row[0])) for row in grid.rows if row))
    with suppress(DataError):
        lines = (text(row[0]) if row else "" for row in grid.rows)
        pasted, _ = split("\n".join(lines), ReadOptions())
        return replace(pasted, name=grid.name)
    return grid


def _strictly(content: str, options: ReadOptions) -> _Parsed | None:
    for how in dialect_guess.strict_dialects(content, options):
        rows = how.strict_rows(content)
        if rows is None or len(set(map(len, rows)) - {0}) > 1:
            continue
        if options.quoting is None and dialect_guess.swallows_rows(how, content, rows):
            plain = replace(how, quoting="none")
            return plain.rows(content), plain, warned("stray_quotes", _STRAY_QUOTES)
        if options.separator is None and how.separator not in dialect_guess.USUAL:
            return rows, how, noted("separator", f'The cells are separated by "{how.separator}".')
        return rows, how, NOTHING
    return None


def _repaired(content: str, options: ReadOptions) -> _Parsed | None:
    original = None if options.quoting else saved_again.unwrapped(content)
    if original is None:
        return None
    rows, how, found = _strictly(original, options) or _leniently(original, options)
    if max(map(len, rows), default=0) < 2:
        return None
    return rows, how, noted("saved_again", _SAVED_AGAIN) + found


def _leniently(content: str, options: ReadOptions) -> _Parsed:
    """For titles, footers, short rows, aligned columns and wiki tables."""
    how = dialect_guess.lenient_dialect(content, options)
    if how.separator != "|":
        return how.rows(content), how, NOTHING
    lines = (
        line.replace("||", "|") if line.startswith("||") else line for line in content.split("\n")
    )
    rows = how.rows("\n".join("" if _RULER.fullmatch(line[:200]) else line for line in lines))
    return [[cell.strip(" *") for cell in row] for row in rows], how, NOTHING


def _is_mediawiki(content: str) -> bool:
    """A description in quotes may hold a wiki table too."""
    table = re.search(r"^ *\{\|", content[:_HEAD], re.MULTILINE)
    return table is not None and not content.count('"', 0, table.start()) % 2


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
