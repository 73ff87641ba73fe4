"""A table of counts or times without what no reading can use: titles, comments and people."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache

from srgm_core.reading.cells import count_words, numbers
from srgm_core.reading.cells.grid import Cell, Grid, filled, text
from srgm_core.reading.cells.word_lists import Words, fold
from srgm_core.reading.detection.layout import TablePlan
from srgm_core.reading.detection.times.observation import END
from srgm_core.reading.tables.named_rows import TOTAL
from srgm_core.reading.tables.row_kinds import is_value
from srgm_core.reading.tables.table import Table

_MASK = "…"
_LONGEST = 200
_MARKS = re.compile(r"#(?!\d)|//|%|[-=_*]{3}|[Σ∑]$")
_TELLING = (
    count_words.TOTAL,
    count_words.STATISTIC,
    count_words.END_OF_TEST,
    count_words.EXAMPLE,
    count_words.PROMPT,
    count_words.TIME,
    count_words.HISTORY,
    count_words.FAILURE,
    *count_words.UNITS.values(),
    Words("unit, units"),
)


def masked(grid: Grid, plans: Iterable[TablePlan]) -> Grid:
    """Text gives way to a mark, so that every row and column stays where it was."""
    usable: set[str] = set()
    free: set[str] = set()
    headers: set[str] = set()
    for plan in plans:
        headers.update(filter(None, plan.table.headers))
        for values, words in _values_and_words(plan.table, _in_use(plan)):
            usable |= values
            free |= words
        for _, cells, why in plan.found.skipped:
            # A total is named in the notes, and the end of observation may be a sentence.
            usable.update(filled(cells)[:1] if why in (TOTAL, END) else ())

    @cache
    def kept(cell: Cell) -> Cell:
        written = text(cell)
        if not written or written in usable or not isinstance(cell, str):
            return cell
        unnumbered = count_words.LEGEND.sub("", written[:_LONGEST])
        bare = " ".join(re.sub(r"(?i)^column ?\d* ?:?|^[#/ ]+", "", unnumbered).split())
        heading = bare in headers or (written not in free and _part_of(bare, headers))
        if heading or (written not in free and numbers.is_number(cell)):
            return cell
        return _MASK if written in free else _telling_words(written)

    return replace(grid, rows=[list(map(kept, row)) for row in grid.rows])


def _part_of(words: str, headers: set[str]) -> bool:
    """A header may have been joined from two rows, or from words cut at their spaces."""
    return not words or any(f" {words} " in f" {header} " for header in headers)


def _in_use(plan: TablePlan) -> set[int]:
    names = [plan.found.used(f"{role}_column") for role in ("time", "effort", "coverage")]
    names += plan.found.used("count_columns") or ()
    wanted = {name.strip().casefold() for name in names if name}
    named = (c for c, name in enumerate(plan.table.names) if name.casefold() in wanted)
    return {*dict(plan.found.roles), *named}


def _values_and_words(table: Table, in_use: set[int]) -> Iterator[tuple[set[str], set[str]]]:
    """Of each column. One of numbers or dates could be given a role by a correction."""
    for column in range(len(table.headers)):
        cells, sample = table.texts(column), table.sample(column)
        valued = sum(map(_is_value, sample)) > len(sample) / 2
        values = {cell for cell in set(cells) if column in in_use or (valued and _is_value(cell))}
        # The last row may say that the test ended there.
        ending = count_words.END_OF_TEST.within(cells[-1]) and cells[-1] not in cells[:-1]
        yield values, set(cells[: -1 if ending else None]) - values


def _is_value(cell: Cell) -> bool:
    return is_value(cell) or numbers.is_error(cell) or cell in numbers.DASHES


def _telling_words(written: str) -> str:
    """Of a title or a footer, the words that say what it is, such as "Total" or "unit: hours"."""
    if _is_value(written) and any(map(str.isdigit, written)):
        return written
    if example := count_words.EXAMPLE.pattern.match(fold(written)):
        return f"{example[0]} {_MASK}"
    mark = _MARKS.match(written)
    words = re.findall(r"[^\W\d_]+", written[:_LONGEST])
    words = [word if any(kind.equal(word) for kind in _TELLING) else _MASK for word in words]
    shortened = re.sub(f"{_MASK}( {_MASK})+", _MASK, " ".join(words))
    if re.fullmatch(r"<.+>|\{.+\}|«.+»|\[.+\]", written) or (len(words) > 3 and not mark):
        shortened = f"<{shortened}>"
    return f"{mark[0] if mark else ''}{shortened}{':' * written.endswith(':')}" or _MASK
