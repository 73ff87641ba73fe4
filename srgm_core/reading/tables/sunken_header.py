"""A list of bugs that was sorted with its header, or that had rows pasted above it."""

from collections.abc import Sequence
from itertools import islice

from srgm_core.reading.cells import dates, tracker_words
from srgm_core.reading.cells.grid import HEADER_ROWS, WIDEST, Row, filled, text
from srgm_core.reading.cells.word_lists import Words

_MOST_TRIED = 5_000
_FIELDS = tracker_words.KEY, tracker_words.STATUS, tracker_words.TITLE


def order(rows: Sequence[Row]) -> list[int] | None:
    """The header, the bugs above it, then the rest; None if no bug stands above the header."""
    head = [row[:WIDEST] for row in rows[:HEADER_ROWS]]
    dated = any(dates.is_date(cell) for row in head for cell in row)
    wordy = (i for i, row in enumerate(rows if dated else head) if _has_no_figures(row))
    top = next((index for index in islice(wordy, _MOST_TRIED) if _is_header(rows[index])), 0)
    above = [index for index in range(top) if _is_bug(rows[index], rows[top][:WIDEST])]
    return [top, *above, *range(top + 1, len(rows))] if above else None


def _has_no_figures(row: Row) -> bool:
    """A quick test. Most dates start with a digit, and no header does."""
    return any(row) and not any(text(cell)[:1].isdigit() for cell in row[:WIDEST])


def _is_header(row: Row) -> bool:
    names = filled(row[:WIDEST])
    keyed = any(field.equal(name) for name in names for field in _FIELDS)
    created = any(map(tracker_words.CREATED.within, names))
    return keyed and created and not any(map(dates.is_date, names))


def _is_bug(row: Row, header: Row) -> bool:
    def under(words: Words, whole: bool) -> list[str]:
        named = words.equal if whole else words.within
        return [text(cell) for name, cell in zip(header, row, strict=False) if named(text(name))]

    dated = any(dates.is_date(cell, serial=True) for cell in under(tracker_words.CREATED, False))
    keyed = any(map(str.isdigit, "".join(under(tracker_words.KEY, True))))
    return dated and (keyed or len(filled(row)) > max(2, len(filled(header)) / 2))
