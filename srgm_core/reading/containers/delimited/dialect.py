"""One way to separate and quote cells, and the rows that it gives."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice, repeat

from srgm_core.data.validation import DataError
from srgm_core.reading import limits

ALIGNED, SPACES = r"\s{2,}|\t", r"\s+"
HEAD = 300_000
_SAMPLE_ROWS = 200
_BATCH = 64
_NAMES = {"tab": "\t", "spaces": SPACES, "aligned": ALIGNED}


def separator_named(name: str) -> str:
    separator = "\t" if name == "\\t" else _NAMES.get(name, name)
    if name not in _NAMES and (len(separator) != 1 or separator in "\r\n\"'\\ "):
        raise DataError(
            f"The option separator is {name!r}. Give the character between the cells, "
            f"or one of: {', '.join(_NAMES)}."
        )
    return separator


@dataclass(frozen=True)
class Dialect:
    separator: str
    """Empty for a single column."""
    quoting: str = "doubled"

    @property
    def separator_name(self) -> str:
        return next((name for name, own in _NAMES.items() if own == self.separator), self.separator)

    def strict_rows(self, content: str) -> list[list[str]] | None:
        """Every cell as it is written; None if the text breaks the rules of quoting."""
        try:
            return self._within_limits(content, self._reader(content, strict=True))
        except csv.Error:
            return None

    def strict_sample(self, content: str) -> list[list[str]] | None:
        """The first rows that are not empty."""
        if len(self.separator) != 1:
            return None
        head, rows = content[:HEAD], list[list[str]]()
        try:
            rows.extend(islice(filter(None, self._reader(head, strict=True)), _SAMPLE_ROWS))
        except csv.Error:
            # The head of a long text may end inside quotes.
            return rows if len(content) > HEAD else None
        return rows[:-1] if len(content) > HEAD else rows

    def rows(self, content: str) -> list[list[str]]:
        """Forgives loose quotes, and drops the spaces before a cell."""
        return self._within_limits(content, self._records(content, whole=True))

    def sample(self, content: str) -> list[list[str]]:
        records = self._records(content[:HEAD], whole=False)
        return [row for row in islice(records, _SAMPLE_ROWS) if any(map(str.strip, row))]

    def _reader(self, content: str, strict: bool) -> Iterator[list[str]]:
        csv.field_size_limit(max(csv.field_size_limit(), limits.MAX_BYTES))
        return csv.reader(
            io.StringIO(content, newline=""),
            delimiter=self.separator or "\x1f",
            quotechar="'" if self.quoting == "single" else '"',
            escapechar="\\" if self.quoting == "backslash" else None,
            quoting=csv.QUOTE_NONE if self.quoting == "none" else csv.QUOTE_MINIMAL,
            skipinitialspace=not strict,
            strict=strict,
        )

    def _records(self, content: str, whole: bool) -> Iterator[list[str]]:
        if self.separator in (ALIGNED, SPACES):
            for line in io.StringIO(content):
                yield re.split(self.separator, line.strip(), maxsplit=limits.MAX_COLUMNS)
            return
        # A quote that is never closed would swallow the rest of the file, and this line with it.
        for number, row in enumerate(self._reader(content + "\n\x00", strict=False), 1):
            if not (row and row[-1].endswith("\x00")):
                yield row
            elif whole and row != ["\x00"]:
                raise DataError(
                    f"Row {number} opens a quotation mark that is never closed. Close or remove it."
                )

    def _within_limits(self, content: str, records: Iterator[list[str]]) -> list[list[str]]:
        if len(self.separator) == 1:
            # One row may hold them all, and would be built whole before it could be counted.
            limits.check_filled(
                content.count(self.separator) - 2 * content.count(2 * self.separator)
            )
        rows: list[list[str]] = []
        width = size = 0
        while batch := list(islice(records, _BATCH)):
            widths = list(map(len, batch))
            width = max(width, *widths)
            size += sum(widths) - sum(map(list.count, batch, repeat("")))
            limits.check_grid(len(rows) + len(batch), width)
            limits.check_filled(size)
            rows += [row if any(row) else [] for row in batch]
        return rows
