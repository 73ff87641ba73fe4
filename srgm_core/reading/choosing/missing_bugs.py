"""Signs that a file has more bugs than the one list that was read."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from srgm_core.data.notes import MORE_BUGS, Note, note
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import tracker_words, vocabulary
from srgm_core.reading.cells.grid import Book, Grid
from srgm_core.reading.choosing import blocks as chosen_blocks
from srgm_core.reading.choosing import weighing
from srgm_core.reading.choosing.blocks import Sheet
from srgm_core.reading.choosing.stages import ReadExport
from srgm_core.reading.detection import layout
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables import blocks
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import some


def signs(book: Book, sheet: Sheet) -> tuple[Note, ...]:
    """Those of the grid are the file's own word, or were saved with it."""
    known = sheet.grid.missing
    if any(each.code == MORE_BUGS for each in known) or not isinstance(sheet.chosen, ReadExport):
        return known
    unread = (
        note(MORE_BUGS, f"The sheet {name} was not looked at. {why}", place=name)
        for name, why in book.refusals.items()
    )
    places = some(list(_other_lists(book, sheet, sheet.chosen.table)), 3)
    said = f"The file also lists bugs in {places}. They were not counted."
    return (*known, *unread, *([note(MORE_BUGS, said, place=places)] if places else []))


def _other_lists(book: Book, sheet: Sheet, table: Table) -> Iterator[str]:
    repeated = [name for name, times in Counter(table.headers).items() if times > 1]
    if any(map(tracker_words.KEY.equal, repeated)) and any(
        map(tracker_words.CREATED.within, repeated)
    ):
        yield "a second table beside the first"
    for block in sheet.others:
        if _has_other_bugs(block, table):
            yield chosen_blocks.described(block).replace("the one", "the table", 1)
    for name, grid in book.grids.items():
        if grid is not sheet.grid and any(
            _has_other_bugs(own, table) for own in blocks.split(grid)
        ):
            yield f"the sheet {name}"


def _has_other_bugs(grid: Grid, read: Table) -> bool:
    """A view that only repeats some of the rows that were read has none."""
    other = None
    with suppress(DataError):
        other = layout.issue_list(grid, ReadOptions())
    if other is None or not other.rows:
        return False
    shared = [name for name in other.names if name in read.names]
    alike = len(shared) >= 0.75 * max(len(other.names), len(read.names))
    named = any(map(vocabulary.FAILURE.within, (grid.name, *other.headers)))
    related = named or 2 * len(shared) > min(len(other.names), len(read.names))
    related = related or any(map(tracker_words.SEVERITY.equal, other.headers))
    if not (alike or (related and weighing.describes_bugs(other))):
        return False
    own, others = (
        set(zip(*map(each.texts, each.indices(shared)), strict=True)) for each in (read, other)
    )
    identified = any(
        tracker_words.KEY.equal(name) or tracker_words.TITLE.equal(name) for name in shared
    )
    return not (identified and others <= own)
