"""The rows of an export that are issues, their days, and the part of them that is saved."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, cached_property, partial
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from srgm_core.data.arrays import Ints
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import dates, vocabulary
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.grid import filled
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.issue_fields import Fields
from srgm_core.reading.layouts.table import Table

Mask = NDArray[np.bool_]
NO_DAY = 0
_MOST_EXAMPLES = 3
_HINT = re.compile(r"[<\[({].*[>\])}]|(?i:.*\b(e\.g|example|dd|yy(yy)?)\b.*)|\D+", re.DOTALL)
_NO_VALUE = frozenset({"", "-", "--", "---", "NULL", "null", "n/a", "N/A"})
_NOTHING = ("", "false", "0", "none", "null", "nan")
_USUAL_CLOCK = re.compile(
    r"[ T](?<=\d.)\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M|Z| UTC| ?[+-]\d\d:?\d\d)?$", re.MULTILINE
)
_PULL_REQUEST_URL = re.compile(r"/(pull|merge_requests)/\d+$")


@dataclass(frozen=True)
class Values:
    """Each row's values of one field. Rows that are alike are judged once."""

    distinct: list[tuple[str, ...]]
    """("",) stands for no value."""
    codes: Ints

    def having(self, wanted: Callable[[str], bool]) -> Mask:
        verdicts = {name: wanted(name) for name in self.names}
        found = [any(map(verdicts.__getitem__, row)) for row in self.distinct]
        return np.array(found, dtype=bool)[self.codes]

    def tally(self, among: Mask | None = None) -> tuple[tuple[str, int], ...]:
        """Each value with its number of rows, the most frequent first."""
        codes = self.codes if among is None else self.codes[among]
        tally: Counter[str] = Counter()
        for row, count in zip(self.distinct, np.bincount(codes).tolist(), strict=False):
            tally.update(dict.fromkeys(row if count else (), count))
        return tuple(tally.most_common())

    @cached_property
    def names(self) -> list[str]:
        return [name for name, _ in self.tally()]

    def each(self, of: Callable[[tuple[str, ...]], str]) -> NDArray[np.object_]:
        return np.array([of(row) for row in self.distinct], dtype=object)[self.codes]


class Rows:
    """One row for each issue: no footers, hints, repeats or pull requests."""

    def __init__(self, table: Table, fields: Fields, found: Findings) -> None:
        self.fields, self._found = fields, found
        self._use(table)
        self._drop_undated()
        self.listed = len(self.table.rows)
        pull_requests = self._pull_requests()
        self.essentials = self._essentials(pull_requests)
        if pull_requests.all():
            raise DataError("The export holds only pull requests. Export the issues.")
        self._drop(pull_requests, "a pull request", "for being a pull request")
        self._drop(self._repeats(), "repeats an issue", "for repeating an issue")
        self.found, self.changed, self.closed = self._days()
        self.exported = self._exported()

    def values(self, single: Sequence[int], listing: Sequence[int] = ()) -> Values:
        """`listing` columns may hold several values in a cell, between commas or semicolons."""
        key = tuple(single), tuple(listing)
        if key not in self._values:
            self._values[key] = self._split(single, listing)
        return self._values[key]

    def _split(self, single: Sequence[int], listing: Sequence[int]) -> Values:
        columns = [self.texts(column) for column in (*single, *listing)]
        rows = list(zip(*columns, strict=True)) if columns else [()] * len(self.table.rows)
        numbers = {row: number for number, row in enumerate(dict.fromkeys(rows))}
        codes = list(map(numbers.__getitem__, rows))
        distinct = []
        for row in numbers:
            parts = [p.strip() for cell in row[len(single) :] for p in re.split("[,;]", cell)]
            names = dict.fromkeys([*row[: len(single)], *parts])
            distinct.append(tuple(name for name in names if name not in _NO_VALUE) or ("",))
        return Values(distinct, np.array(codes, dtype=np.int64))

    def skip(self, mask: Mask, why: str) -> None:
        """Mark rows in the preview."""
        for row in np.flatnonzero(mask).tolist():
            self._found.skip(self.table.lines[row], self.table.rows[row], why)

    def _use(self, table: Table) -> None:
        self.table = table
        self.texts = cache(partial(_texts, table))
        self._values: dict[tuple[tuple[int, ...], ...], Values] = {}

    def _drop(self, mask: Mask, why: str, clause: str = "") -> None:
        if mask.any():
            self.skip(mask, why)
            if clause:
                self._found.leave_out(f"{counted(int(mask.sum()), 'row')} left out {clause}")
            self._use(self.table.keep(np.flatnonzero(~mask).tolist()))

    def _drop_undated(self) -> None:
        """Footers and group headings have one cell. An issue without a date is an error."""
        while self._starts_with_hints() or self._starts_with_example():
            place = self.table.place(0)
            self._found.notes.append(f"{place} holds a template's hints, and was skipped.")
            self._drop(np.arange(len(self.table.rows)) == 0, "a template's hints")
        table, cells = self.table, self.texts(self.fields.created)
        alone = len([name for name in table.headers if name]) <= 1
        undated = np.array([not cell for cell in cells], dtype=bool)
        if cells and not alone and not dates.is_date(cells[-1], serial=True):
            first, *rest = filled(table.rows[-1])
            undated[-1] |= not rest or (len(rest) == 1 and vocabulary.TOTAL.within(first))
        sizes = {row: len(filled(table.rows[row])) for row in np.flatnonzero(undated).tolist()}
        titles = [c for c, header in enumerate(table.headers) if words.TITLE.equal(header)]
        if len(table.headers) <= 3 and titles:
            # In so narrow a log, a description is all that an issue has.
            sizes |= {row: 3 for row in sizes if self.texts(titles[0])[row] and any(cells[row:])}
        if issues := [row for row, size in sizes.items() if size > 2]:
            raise DataError(
                f"{table.place(issues[0])} has no date under {table.names[self.fields.created]}. "
                "Enter the day on which it was created, or remove the row."
            )
        if undated.all():
            raise DataError("There are no issues with a creation date. Check the export's filter.")
        if skipped := [str(table.lines[row]) for row, size in sizes.items() if size]:
            self._found.notes.append(f"Rows without a date were skipped (row {some(skipped)}).")
        self._drop(undated, "no date")

    def _starts_with_hints(self) -> bool:
        """A first row that describes its columns has no date, and no value that others have."""
        if len(self.table.rows) < 3:
            return False
        head = replace(self.table, rows=self.table.rows[:200])
        day = head.texts(self.fields.created)[0]
        if dates.is_date(day, serial=True) or (day and not _HINT.fullmatch(day)):
            return False
        columns = [texts for texts in map(head.texts, range(len(head.headers))) if texts[0]]
        hints = sum(bool(_HINT.fullmatch(texts[0])) for texts in columns)
        numbered = any(re.fullmatch(r"\D{0,12}\d+", head.texts(c)[0]) for c in self.fields.key)
        shared = any(texts[0] in texts[1:] for texts in columns)
        return hints > max(1, len(columns) / 2) and not (shared or numbered)

    def _starts_with_example(self) -> bool:
        """A template's filled-in row says "Example" or "e.g." where the others have their key."""
        head = replace(self.table, rows=self.table.rows[: _MOST_EXAMPLES + 1])
        marked = [
            vocabulary.EXAMPLE.equal(re.sub(r"[\w-]*\d\W*$", "", cell))
            for cell in head.texts((self.fields.key or [0])[0])
        ]
        return marked[:1] == [True] and not all(marked)

    def _pull_requests(self) -> Mask:
        """GitHub's interface lists them among the issues."""
        marked = self.values(self.fields.types, self.fields.labels)
        mask = marked.having(lambda name: " " in fold(name) and words.PULL_REQUEST.equal(name))
        for column, header in enumerate(self.table.headers):
            name = fold(header)
            # A Jira or Redmine column of this name links a bug to its fix.
            from_api = "_" in header or header.startswith("is")
            if from_api and words.PULL_REQUEST.equal(name.removesuffix(" url")):
                mask |= self.values([column]).having(lambda cell: cell.lower() not in _NOTHING)
            if name in ("url", "html url", "web url"):
                mask |= np.array([bool(_PULL_REQUEST_URL.search(u)) for u in self.texts(column)])
        return mask

    def _repeats(self) -> Mask:
        """Exports that were joined may overlap. The row that changed last tells today's state."""
        repeats = np.zeros(len(self.table.rows), dtype=bool)
        if not self.fields.key:
            return repeats
        keys = self.texts(self.fields.key[0])
        if len(set(keys)) == len(keys):
            return repeats
        kept: dict[tuple[str, str], int] = {}
        for row, key in enumerate(zip(keys, self.texts(self.fields.created), strict=True)):
            if key[0] and (other := kept.setdefault(key, row)) != row:
                kept[key], dropped = (row, other) if self._is_newer(row, other) else (other, row)
                repeats[dropped] = True
        return repeats

    def _is_newer(self, row: int, other: int) -> bool:
        for column in (*self.fields.changed, *self.fields.closed):
            cells = [self.texts(column)[row], self.texts(column)[other]]
            if cells[0] == cells[1]:
                continue
            if not all(cells):
                return bool(cells[0])
            try:
                days, _ = dates.parse_column(cells, str, self._found.options.date_order)
            except DataError:
                continue
            own, others = zip(days, map(dates.time_of_day, cells), strict=True)
            if own != others:
                return own > others
        return False

    def _essentials(self, pull_requests: Mask) -> bytes:
        table, kept = self.table, sorted(self.fields.roles())
        header = [table.headers[column] or table.names[column] for column in kept]
        columns = [self.texts(column) for column in kept]
        if pull_requests.any():
            header.append("pull_request")
            columns.append(["true" if each else "" for each in pull_requests])
        buffer = io.StringIO()
        csv.writer(buffer).writerows([header, *zip(*columns, strict=True)])
        return buffer.getvalue().encode("utf-8-sig", "replace")

    def _exported(self) -> date | None:
        """The day of the export, where the file names it."""
        cells = [
            cell for column in self.fields.exported for cell in set(self.texts(column)) if cell
        ]
        try:
            days, _ = dates.parse_column(cells, str, self._found.detected["date_order"])
        except DataError:
            return None
        return max(*days, date.fromordinal(int(self.found.max()))) if days else None

    def _days(self) -> tuple[Ints, Ints, list[Ints]]:
        """Days found, changed and closed. The later ones can settle the order of day and month."""
        table, fields, found = self.table, self.fields, self._found
        dated = fields.created, *fields.changed, *fields.closed
        columns = [_without_clock(self.texts(column)) for column in dated]
        own = list(dict.fromkeys(columns[0]))
        later = sorted(set().union(*columns[1:]) - {""})

        def place(index: int) -> str:
            return table.place(columns[0].index(own[index])) if index < len(own) else "A later date"

        order = found.options.date_order
        try:
            days, order = dates.parse_column(own + later, place, order)
        except DataError:
            later, days, order = _parse_apart(own, later, place, order)
        days = dates.unswapped(own + later, days, found.notes)
        found.settle("date_order", order)
        ordinals = dict(zip(own + later, map(date.toordinal, days), strict=True))
        created, *rest = (
            np.array([ordinals.get(cell, NO_DAY) for cell in each], dtype=np.int64)
            for each in columns
        )
        changed = rest.pop(0) if fields.changed else np.full_like(created, NO_DAY)
        return created, changed, rest


def _texts(table: Table, column: int) -> list[str]:
    """`Table.texts`, but quick where every row has text in that column."""
    try:
        return list(map(str.strip, map(itemgetter(column), table.rows)))
    except (IndexError, TypeError):
        return table.texts(column)


def _without_clock(cells: list[str]) -> list[str]:
    """Cut the usual times of day in one pass, which leaves few distinct days to parse."""
    days = _USUAL_CLOCK.sub("", "\n".join(cells)).split("\n")
    return days if len(days) == len(cells) else cells


def _parse_apart(
    own: list[str], later: list[str], place: Callable[[int], str], order: str | None
) -> tuple[list[str], list[date], str | None]:
    """A later date that cannot be read is done without. One of creation is an error."""
    later = [cell for cell in later if dates.is_date(cell, serial=True)]
    try:
        return later, *dates.parse_column(own + later, place, order)
    except DataError:
        days, order = dates.parse_column(own, place, order)
    try:
        return later, days + dates.parse_column(later, str, order)[0], order
    except DataError:
        return [], days, order
