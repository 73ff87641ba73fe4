"""Several tables on one sheet, below or beside one another."""

from dataclasses import replace
from itertools import groupby, islice, pairwise

from srgm_core.reading.cells import tracker_words
from srgm_core.reading.cells.grid import WIDEST, Grid, Row, filled, text
from srgm_core.reading.tables.row_kinds import has_values, is_comment, is_divider, is_value
from srgm_core.reading.wording import some

_MOST_BLOCKS = 12
_SEARCHED_CELLS = 200_000
_SEARCHED_ROWS = 2_000
_WIDEST_GAP = 10


def split(grid: Grid) -> list[Grid]:
    """Each table in its own place, with the others blanked; or the grid, if it holds one."""
    blocks = [part for block in _below(grid) for part in _beside(block)]
    return blocks if 1 < len(blocks) <= _MOST_BLOCKS else [grid]


def _is_header(row: Row) -> bool:
    cells = filled(row[:WIDEST])
    return len(cells) > 1 and not is_comment(cells) and not any(map(is_value, cells))


def _below(grid: Grid) -> list[Grid]:
    """A new table has a blank row above it, perhaps a title, and a new header or a new start."""
    rows = grid.rows
    after_blanks = (i for i, row in enumerate(rows) if any(row) and not (i and any(rows[i - 1])))
    starts: list[int] = []
    header: list[str] = []
    opening: list[str] = []
    for start in islice(after_blanks, _SEARCHED_ROWS):
        top = start + (len(filled(rows[start][:WIDEST])) == 1 and start + 1 < len(rows))
        below = [filled(row[:WIDEST]) for row in rows[top + 1 : top + 3]]
        if not _is_header(rows[top]):
            continue
        named = filled(rows[top])
        if any(map(tracker_words.KEY.equal, named)) and below and not any(below[1:]):
            below = 2 * below[:1]  # A list of bugs may have just one.
        if len(below) < 2:
            continue
        if named == header and below[0][:1] != opening:
            continue
        above = [row for row in rows[max(start - _WIDEST_GAP, 0) : start] if filled(row)]
        if is_divider(named, header, above, below[0]):
            continue
        fitting = all(len(named) / 2 <= len(row) <= len(named) + 1 for row in below)
        if fitting and has_values(below[1]):
            starts.append(start)
            header, opening = named, below[0][:1]
    if not 1 < len(starts) <= _MOST_BLOCKS:
        return [grid]
    edges = [0, *starts[1:], len(rows)]
    return [replace(grid, rows=[*[()] * top, *rows[top:end]]) for top, end in pairwise(edges)]


def _beside(grid: Grid) -> list[Grid]:
    """Tables beside one another have a blank column between them, and differ in their rows."""
    width = max(map(len, grid.rows), default=0)
    if width < 5 or width * len(grid.rows) > _SEARCHED_CELLS:
        return [grid]
    used: list[set[int]] = [set() for _ in range(width)]
    for down, row in enumerate(grid.rows):
        for across, cell in enumerate(row):
            if text(cell):
                used[across].add(down)
    runs = [list(own) for kept, own in groupby(range(width), lambda c: bool(used[c])) if kept]
    heights = [frozenset().union(*(used[column] for column in run)) for run in runs]
    tables = [
        (run, own) for run, own in zip(runs, heights, strict=True) if len(run) > 1 and len(own) > 2
    ]
    if len(tables) < 2 or len(tables) > _MOST_BLOCKS:
        return [grid]
    parts = [
        replace(grid, rows=[[*[""] * run[0], *row[run[0] : run[-1] + 1]] for row in grid.rows])
        for run, _ in tables
    ]
    headers = [next(filter(_is_header, part.rows), ()) for part in parts]
    alike = len({tuple(filled(header)) for header in headers}) < len(headers)
    if alike or not all(headers) or len({max(own) for _, own in tables}) == 1:
        return [grid]
    return parts


def described(block: Grid) -> str:
    """Such as "in row 9 with Week, Failures"."""
    rows = enumerate(map(filled, block.rows), 1)
    line, header = next((line, cells) for line, cells in rows if len(cells) > 1)
    return f"in row {line} with {some([name[:30] for name in header], 3)}"
