"""The row in which a template of counts says what to enter, or gives an example."""

import re
from dataclasses import replace
from itertools import islice, pairwise

from srgm_core.reading.cells import count_words as words
from srgm_core.reading.cells import dates, labels, tracker_words
from srgm_core.reading.cells.grid import HEADER_ROWS, WIDEST, Grid, filled, text
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.findings import NOTHING, Findings, noted, skipped
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables import headers, named_rows
from srgm_core.reading.tables.row_kinds import has_values, is_value

_PLACEHOLDER = re.compile(r"<.*>|\{.+\}|«.+»|\[[^\]]+ [^\]]+\]")
_SENTENCE_WORDS = 4


def without_hints(grid: Grid, options: ReadOptions) -> tuple[Grid, Findings]:
    if options.skip_rows is not None:
        return grid, NOTHING
    written = ((i, filled(row[:WIDEST])) for i, row in enumerate(grid.rows) if any(row))
    for (top, header), (index, cells) in pairwise(islice(written, HEADER_ROWS)):
        if options.header_row not in (None, top + 1) or not _heads_counts(header) or not cells:
            continue
        if _is_hint(cells, header) and not _starts_the_series(grid, top, index):
            found = skipped([(index + 1, grid.rows[index], named_rows.HINTS)])
            found += noted("hints", f"The template's hints were skipped (row {index + 1}).")
            return replace(grid, rows=[*grid.rows[:index], (), *grid.rows[index + 1 :]]), found
        break
    return grid, NOTHING


def _starts_the_series(grid: Grid, top: int, first: int) -> bool:
    """A row whose period leads into the next two is real, even if its comment says "e.g."."""
    rows = grid.rows[first : first + 3]
    for column, name in enumerate(grid.rows[top][:WIDEST]):
        cells = [text(row[column]) for row in rows if column < len(row)]
        if len(cells) < 3 or not words.names_period(text(name)) or words.EXAMPLE.within(cells[0]):
            continue
        if days := dates.parse_or_none(cells):
            return days[1] - days[0] == days[2] - days[1]
        places = [own.position for cell in cells if (own := labels.numbered(cell))]
        return len(places) == 3 and places[1] - places[0] == places[2] - places[1] != 0
    return False


def _heads_counts(cells: list[str]) -> bool:
    timed = any(words.unit_in(cell) or words.PERIOD.within(cell) for cell in cells)
    timed = timed or any(map(words.DATE.equal, cells))
    counting = any(map(headers.names_a_measure, cells))
    listing = any(tracker_words.KEY.equal(cell) or words.IDENTIFIER.within(cell) for cell in cells)
    return len(cells) > 1 and timed and counting and not listing and not any(map(is_value, cells))


def _is_hint(cells: list[str], header: list[str]) -> bool:
    if has_values(cells):
        return any(words.EXAMPLE.pattern.match(fold(cell)) for cell in cells)
    hints = sum(
        bool(_PLACEHOLDER.fullmatch(cell[:200]))
        or words.EXAMPLE.within(cell)
        or words.PROMPT.within(cell)
        or len(cell.split(maxsplit=_SENTENCE_WORDS)) >= _SENTENCE_WORDS
        for cell in cells
    )
    return 1 < len(cells) <= len(header) and hints >= len(cells) / 2
