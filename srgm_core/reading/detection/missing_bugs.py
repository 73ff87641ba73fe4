"""Signs that a file has more bugs than the one list that was read."""

from collections import Counter
from collections.abc import Iterable, Iterator

from srgm_core.data.notes import MORE_BUGS, Note, note
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words, tracker_words
from srgm_core.reading.cells.grid import Book, Grid
from srgm_core.reading.detection import layout, weighing
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables import blocks
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import some


def signs(book: Book, sheet: Grid, beside: Iterable[Grid], table: Table) -> tuple[Note, ...]:
    """`table` was read from `sheet`, which also has the blocks `beside` it.

    The signs that the sheet already has are the file's own word, or were saved with it.
    """
    if any(each.code == MORE_BUGS for each in sheet.missing):
        return sheet.missing
    signs = [
        note(MORE_BUGS, f"The sheet {name} was not looked at. {why}", place=name)
        for name, why in book.refusals.items()
    ]
    if places := some(list(_other_lists(book, sheet, beside, table)), 3):
        said = f"The file also lists bugs in {places}. They were not counted."
        signs.append(note(MORE_BUGS, said, place=places))
    return *sheet.missing, *signs


def _other_lists(book: Book, sheet: Grid, beside: Iterable[Grid], table: Table) -> Iterator[str]:
    repeated = [name for name, times in Counter(table.headers).items() if times > 1]
    keyed = any(map(tracker_words.KEY.equal, repeated))
    if keyed and any(map(tracker_words.CREATED.within, repeated)):
        yield "a second table beside the first"
    for block in beside:
        if _has_other_bugs(block, table):
            yield f"the table {blocks.described(block)}"
    for name, grid in book.grids.items():
        if grid is not sheet and any(_has_other_bugs(own, table) for own in blocks.split(grid)):
            yield f"the sheet {name}"


def _has_other_bugs(grid: Grid, read: Table) -> bool:
    """A view that only repeats some of the rows that were read has none."""
    try:
        other = layout.issue_list(grid, ReadOptions())
    except DataError:
        return False
    if other is None or not other.rows:
        return False
    shared = [name for name in other.names if name in read.names]
    alike = len(shared) >= 0.75 * max(len(other.names), len(read.names))
    named = any(map(count_words.FAILURE.within, (grid.name, *other.headers)))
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
