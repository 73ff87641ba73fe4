"""Mend a CSV that a spreadsheet of another locale saved again, with each line in one cell."""

import csv
import io
import re

from srgm_core.reading.cells import tracker_words
from srgm_core.reading.containers.delimited.dialect import Dialect

_HEAD = 100_000


def unwrapped(content: str) -> str | None:
    """The original lines. One that held that locale's separator goes on in the next cells."""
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
        if not (whole or certain) or fitting <= 0.9 * len(alike):
            continue
        # A spreadsheet writes valid CSV. A line such as "a, b",7 is from the original program.
        if records := Dialect(outer).strict_rows(content):
            bare = "\n".join(_rejoined(row, outer) for row in records)
            return _with_whole_titles(bare, inner, alike[0]) if titled else bare
    return None


def _with_whole_titles(content: str, separator: str, width: int) -> str:
    """The spreadsheet took the quotes off a line's first cell, so its commas now part cells."""
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter=separator, lineterminator="\n")
    for row in Dialect(separator).rows(content):
        parts = max(len(row) - width, 0) + 1
        writer.writerow([separator.join(row[:parts]), *row[parts:]])
    return buffer.getvalue()


def _rejoined(cells: list[str], separator: str) -> str:
    return separator.join(cells).rstrip(separator)
