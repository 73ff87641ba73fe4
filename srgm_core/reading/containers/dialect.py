"""How a text separates and quotes its cells: the way that parses it most consistently."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells import dates, labels, numbers
from srgm_core.reading.cells.grid import filled

SEPARATORS = ("\t", ";", "|", ",", "^")
ALIGNED, SPACES = r"\s{2,}|\t", r"\s+"
_SAMPLE_ROWS = 200
_SAMPLE_CHARACTERS = 300_000
_VALUED_ROWS, _VALUED_CELLS = 30, 60
_UNSPLIT_HEADER = 0.6


@dataclass(frozen=True)
class Dialect:
    separator: str
    """Empty for a single column."""
    quote: str | None = '"'
    escape: str | None = None

    def records(self, content: str, strict: bool = False) -> Iterator[list[str]]:
        if self.separator in (ALIGNED, SPACES):
            lines = (line.strip() for line in io.StringIO(content))
            yield from (
                re.split(self.separator, line, maxsplit=limits.MAX_COLUMNS) for line in lines
            )
            return
        csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_BYTES))
        # A quote that is never closed would swallow the rest of the file, and this line with it.
        reader = csv.reader(
            io.StringIO(content + "\n\x00"),
            delimiter=self.separator or "\x1f",
            quotechar=self.quote,
            escapechar=self.escape,
            quoting=csv.QUOTE_MINIMAL if self.quote else csv.QUOTE_NONE,
            skipinitialspace=True,
        )
        for number, row in enumerate(reader, 1):
            if not (row and row[-1].endswith("\x00")):
                yield row
            elif strict and row != ["\x00"]:
                raise DataError(
                    f"Row {number} opens a quotation mark that is never closed. Close or remove it."
                )

    def sample(self, content: str) -> list[list[str]]:
        records = self.records(content[:_SAMPLE_CHARACTERS])
        return [row for row in islice(records, _SAMPLE_ROWS) if any(map(str.strip, row))]


def detect(content: str) -> Dialect:
    lines = [row[0].strip() for row in Dialect("").sample(content)]
    numeric = [line for line in lines if line[:1].isdigit()]
    if len(numeric) > 1 and all(map(numbers.is_number, numeric)) and not _numbered(numeric):
        above = lines[: lines.index(numeric[0])][-1:]
        commas = {line.count(",") for line in (*above, *numeric)}
        return Dialect("," if above and len(commas) == 1 and commas != {0} else "")
    samples = {dialect: dialect.sample(content) for dialect in _candidates(content)}
    fitting = {
        dialect: rows
        for dialect, rows in samples.items()
        if _regular_rows(rows) > min(len(numeric or lines), len(rows)) / 2
    }
    if fitting:
        best = _most_consistent(fitting)
        spaced = best.separator == "\t" and _has_spaced_numbers(fitting[best])
        return Dialect(SPACES) if spaced else _with_stray_quotes(best, content)
    aligned = Dialect(ALIGNED).sample(content)
    if _regular_rows(aligned) > len(lines) / 2 and not _has_spaced_numbers(aligned):
        return Dialect(ALIGNED)
    ending_in_numbers = [r for r in Dialect(SPACES).sample(content) if _is_amount(r[-1])]
    return Dialect(SPACES if _regular_rows(ending_in_numbers) > len(numeric) / 2 else "")


def _candidates(content: str) -> Iterator[Dialect]:
    """The usual way first, which wins a tie. A decimal comma ties with the true separator."""
    head = content[:_SAMPLE_CHARACTERS]
    for separator in filter(head.__contains__, SEPARATORS):
        yield Dialect(separator)
        if '\\"' in head:
            yield Dialect(separator, escape="\\")
        if f"'{separator}'" in head:
            yield Dialect(separator, quote="'")
        if '"' in head and not Dialect(separator).sample(head)[2:]:
            yield Dialect(separator, quote=None)


def _most_consistent(samples: dict[Dialect, list[list[str]]]) -> Dialect:
    """Rows of one width, the header among them, with whole numbers and dates and no loose quote."""
    values = {dialect: _values_in_a_row(rows) for dialect, rows in samples.items()}

    def score(dialect: Dialect) -> float:
        rows = samples[dialect]
        first = next(index for index, row in enumerate(rows) if len(row) > 1)
        above = rows[first - 1][0] if first else ""
        unsplit = any(other.separator in above for other in samples) and any(
            map(_is_value, rows[first][:_VALUED_CELLS])
        )
        loose = sum(any(map(_has_loose_quote, row[:_VALUED_CELLS])) for row in rows) / len(rows)
        valued = values[dialect] / (max(values.values()) or 1)
        share = _regular_rows(rows) / len(rows)
        return share * (_UNSPLIT_HEADER if unsplit else 1) * (2 - loose) * (1 + valued)

    return max(samples, key=lambda dialect: (_encloses_lines(samples[dialect]), score(dialect)))


def _encloses_lines(rows: list[list[str]]) -> bool:
    """Quotes around several lines, in rows of one width, outweigh any table inside them."""
    even = len(rows) > 2 and len(set(map(len, rows))) == 1 and len(rows[0]) > 2
    return even and any("\n" in cell for row in rows for cell in row)


def _is_amount(cell: str) -> bool:
    return numbers.is_number(cell) or numbers.duration(cell) is not None


def _is_value(cell: str) -> bool:
    return numbers.is_number(cell) or (";" not in cell and "\t" not in cell and dates.is_date(cell))


def _values_in_a_row(rows: list[list[str]]) -> float:
    cells = [filled(row[:_VALUED_CELLS]) for row in rows[:_VALUED_ROWS]]
    return sum(sum(map(_is_value, row)) for row in cells) / len(cells)


def _has_loose_quote(cell: str) -> bool:
    return cell.count('"') % 2 == 1 or (cell.startswith("'") and cell.endswith("'"))


def _regular_rows(rows: list[list[str]]) -> int:
    widths = Counter(len(row) for row in rows if len(row) > 1)
    usual = max(widths, key=widths.__getitem__, default=0)
    return widths[usual] + sum(n for width, n in widths.items() if width != usual) // 2


def _with_stray_quotes(dialect: Dialect, content: str) -> Dialect:
    """If every line is a whole row, a quote that joins lines is only text, and would hide rows."""
    if dialect.quote != '"' or '"' not in content:
        return dialect
    widths, unclosed = set(), False
    opening = re.compile(f'(?:^|{re.escape(dialect.separator)})"[^"]*$')
    for line in filter(str.strip, io.StringIO(content)):
        widths.add(line.count(dialect.separator))
        if len(widths) > 1:
            return dialect
        unclosed = unclosed or (line.count('"') % 2 == 1 and opening.search(line) is not None)
    return Dialect(dialect.separator, quote=None) if unclosed else dialect


def _numbered(lines: list[str]) -> bool:
    """Whether lines such as "1,9" and "2,7" are a period and a count, not decimals."""
    firsts = [re.match(r"(\d{1,9})[, ]", line) for line in lines]
    values = [int(first[1]) for first in firsts if first]
    return len(values) > len(lines) / 2 and len(set(values)) > len(values) / 2


def _has_spaced_numbers(rows: list[list[str]]) -> bool:
    return any(
        len(parts := cell.split(maxsplit=_VALUED_CELLS)[:_VALUED_CELLS]) > 1
        and all(map(numbers.is_number, parts))
        and not numbers.is_number(cell.strip())
        and labels.span(cell) is None
        for row in rows
        for cell in row[:_VALUED_CELLS]
    )
