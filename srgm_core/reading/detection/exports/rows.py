"""The rows of an export that are issues, and their values."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache, cached_property, reduce
from operator import itemgetter
from typing import Self

import numpy as np
from numpy.typing import NDArray

from srgm_core.data.arrays import Ints
from srgm_core.data.bugs import Doubt, Mask
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words, dates
from srgm_core.reading.cells import tracker_words as words
from srgm_core.reading.cells.grid import filled
from srgm_core.reading.cells.word_lists import fold
from srgm_core.reading.detection.exports.columns.fields import Columns, Fields
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.findings import NOTHING, Findings, noted, skipped
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables import named_rows
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import some

Texts = NDArray[np.object_]
_MOST_EXAMPLES, _LONGEST_TITLE = 3, 200
_HINT = re.compile(r"[<\[({].*[>\])}]|(?i:.*\b(e\.g|example|dd|yy(yy)?)\b.*)|\D+", re.DOTALL)
_PROMPT = re.compile(r"<[^<>]+>|\[[^\]]+ [^\]]+\]|\{[^{}]+\}|(?i:\b(?:e\.g\.|ex[:.]|example:) )")
_NO_VALUE = frozenset({"", "-", "--", "---", "NULL", "null", "n/a", "N/A"})
_UNMARKED = ("", "false", "0", "none", "null", "nan")
_REASONS_FOR_A_BLANK = {"type": "no_type", "version": "no_version"}
_PULL_REQUEST_URL = re.compile(r"/(?:pull|merge_requests)/(\d+)$")
_WEB_PAGE = re.compile(r"(?i)https?://(?!api\.)(?!.*/(?:_apis|api)/)[^\s<>\"'\\/]+/[^\s<>\"\\]+")


@dataclass(frozen=True)
class Values(ReadOnlyArrays):
    """Each row's values of one field. Rows that are alike are judged once."""

    distinct: list[tuple[str, ...]]
    """("",) stands for no value."""
    codes: Ints

    @classmethod
    def of(cls, cells: list[str]) -> Self:
        numbers = {cell: number for number, cell in enumerate(dict.fromkeys(cells))}
        codes = np.fromiter(map(numbers.__getitem__, cells), np.int64, len(cells))
        return cls([(cell,) for cell in numbers], codes)

    def beside(self, other: "Values") -> "Values":
        """Each row's values here, followed by those there."""
        width = len(other.distinct)
        pairs, codes = np.unique(self.codes * width + other.codes, return_inverse=True)
        joined = [self.distinct[n // width] + other.distinct[n % width] for n in pairs.tolist()]
        return Values(joined, codes)

    def having(self, wanted: Callable[[str], object]) -> Mask:
        """The rows with any value that is `wanted`."""
        verdicts = {name: wanted(name) for name in self.names}
        return np.array([any(map(verdicts.get, row)) for row in self.distinct], bool)[self.codes]

    def each(self, of: Callable[[tuple[str, ...]], object]) -> Texts:
        return np.fromiter(map(of, self.distinct), object, len(self.distinct))[self.codes]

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

    @cached_property
    def first(self) -> Texts:
        return self.each(itemgetter(0))


@dataclass(frozen=True)
class Unsure(ReadOnlyArrays):
    """Rows with one kind of doubt. Its reason, values and option are those of `Doubt`."""

    rows: Mask
    reason: str
    values: Texts
    option: str

    @classmethod
    def whether_counted(cls, among: Mask, values: Texts, reason: str) -> Self:
        """`values` has, for each row, the value that is in doubt, or None."""
        return cls(among & np.not_equal(values, np.array(None)), reason, values, "counted")

    def doubt(self, row: int, bug: int) -> Doubt:
        value = self.values[row]
        reason = self.reason if value else _REASONS_FOR_A_BLANK.get(self.reason, self.reason)
        return Doubt(bug, reason, value, self.option)


def or_unsure(mask: Mask, doubts: Iterable[Unsure]) -> Mask:
    return reduce(np.logical_or, (doubt.rows for doubt in doubts), mask)


@dataclass(frozen=True)
class Rows:
    table: Table
    fields: Fields

    def __len__(self) -> int:
        return len(self.table.rows)

    @cached_property
    def texts(self) -> Callable[[int], list[str]]:
        """The cells of a column, which is read only once."""
        return cache(self.table.texts)

    @cached_property
    def _values(self) -> dict[tuple[Columns, Columns], Values]:
        return {}

    def values(self, single: Columns, listing: Columns = ()) -> Values:
        """`listing` columns may hold several values in a cell, between commas or semicolons."""
        if (single, listing) not in self._values:
            self._values[single, listing] = self._split(single, listing)
        return self._values[single, listing]

    def _split(self, single: Columns, listing: Columns) -> Values:
        columns = [Values.of(self.texts(column)) for column in (*single, *listing)]
        cells = reduce(Values.beside, columns or [Values([()], np.zeros(len(self), np.int64))])
        distinct = []
        for row in cells.distinct:
            parts = [p.strip() for cell in row[len(single) :] for p in re.split("[,;]", cell)]
            names = dict.fromkeys([*row[: len(single)], *parts])
            distinct.append(tuple(name for name in names if name not in _NO_VALUE) or ("",))
        return Values(distinct, cells.codes)

    def without(self, mask: Mask) -> Self:
        if not mask.any():
            return self
        return replace(self, table=self.table.keep(np.flatnonzero(~mask).tolist()))

    def skipping(self, mask: Mask, why: str | Texts) -> Findings:
        """Mark rows in the preview, with one reason or with each row's own."""
        lines, rows, reasons = self.table.lines, self.table.rows, np.full(len(self), why, object)
        return skipped((lines[at], rows[at], reasons[at]) for at in np.flatnonzero(mask).tolist())

    @cached_property
    def keys(self) -> Texts:
        key = self.fields.key
        return np.array(self.texts(key[0]) if key else [""] * len(self), object)

    def names(self, mask: Mask) -> Texts:
        """The keys, and for rows of `mask` that have none, the day of their creation."""
        names = self.keys.copy()
        for row in np.flatnonzero(mask & (names == "")).tolist():
            names[row] = f"the bug of {self.texts(self.fields.created)[row]}"
        return names

    @cached_property
    def true_resolutions(self) -> Columns:
        """Without reasons, which an open issue may have too."""
        headers = self.table.headers
        return tuple(c for c in self.fields.resolutions if not words.REASON.equal(headers[c]))

    @cached_property
    def shifted(self) -> Mask:
        """Rows with more cells than headers, unless no field stands right of the creation date."""
        fields = self.fields
        at_risk = fields.spare and max(fields.roles()) > fields.created
        return self.values(fields.spare if at_risk else ()).having(bool)

    def link(self, row: int) -> str:
        """The bug's own web page, which has its key. Other addresses may say where it was seen."""
        if not (key := self.keys[row].lstrip("#")):
            return ""
        own = rf"(?i)[/=]{re.escape(key)}(?:$|[/&#?])"
        addresses = (self.texts(column)[row] for column in self.fields.links)
        return next(
            (url for url in addresses if _WEB_PAGE.fullmatch(url) and re.search(own, url)), ""
        )

    def line_of(self, columns: Columns, row: int) -> str:
        """A title or an owner, as one short line."""
        return " ".join(self.texts(columns[0])[row][:_LONGEST_TITLE].split()) if columns else ""


def issues_of(table: Table, fields: Fields, options: ReadOptions) -> tuple[Rows, Findings]:
    """Without hints, footers and group headings. An issue without a date is an error."""
    rows, found = Rows(table, fields), NOTHING
    while options.skip_rows is None and (_starts_with_hints(rows) or _starts_with_example(rows)):
        first = np.arange(len(rows)) == 0
        text = f"{rows.table.place(0)} holds a template's hints, and was skipped."
        found += noted("template_hints", text) + rows.skipping(first, named_rows.HINTS)
        rows = rows.without(first)
    undated = _undated(rows)
    if undated.all():
        raise DataError("There are no issues with a creation date. Check the export's filter.")
    written = (row for row in np.flatnonzero(undated).tolist() if filled(rows.table.rows[row]))
    if lines := [str(rows.table.lines[row]) for row in written]:
        found += noted("undated_rows", f"Rows without a date were skipped (row {some(lines)}).")
    return rows.without(undated), found + rows.skipping(undated, "no date")


def _undated(rows: Rows) -> Mask:
    """Footers and headings have a cell or two, and no key, state or severity beside them."""
    table, fields, cells = rows.table, rows.fields, rows.texts(rows.fields.created)
    alone = len([name for name in table.headers if name]) <= 1
    undated = np.array([not cell for cell in cells], dtype=bool)
    if cells and not alone and not dates.is_date(cells[-1], serial=True):
        first, *rest = filled(table.rows[-1]) or [""]
        undated[-1] |= not rest or (len(rest) == 1 and count_words.TOTAL.within(first))
    titles = table.headed(words.TITLE)
    # In so narrow a log, a description is all that an issue has.
    telling = titles[:1] if len(table.headers) <= 3 else []
    for row in np.flatnonzero(undated).tolist():
        size = len(filled(table.rows[row]))
        described = any(rows.texts(column)[row] for column in telling) and any(cells[row:])
        keyed = re.fullmatch(r"[\w#-]*\d", rows.keys[row])
        rated = keyed and any(rows.texts(c)[row] for c in (*fields.status, *fields.severities))
        if size > 2 or described or rated:
            raise DataError(
                f"{table.place(row)} has no date under {table.names[fields.created]}. Enter the "
                f"day on which {rows.keys[row][:40] or 'it'} was created, or remove the row."
            )
    return undated


def _starts_with_hints(rows: Rows) -> bool:
    """A first row that describes its columns has no date, and no value that others have."""
    if len(rows) < 3:
        return False
    head = replace(rows.table, rows=rows.table.rows[:200])
    day = head.texts(rows.fields.created)[0]
    if dates.is_date(day, serial=True):
        return False
    columns = [texts for texts in map(head.texts, range(len(head.headers))) if texts[0]]
    most = max(1, len(columns) / 2)
    if sum(bool(_PROMPT.search(texts[0][:_LONGEST_TITLE])) for texts in columns) > most:
        return True
    hints = sum(bool(_HINT.fullmatch(texts[0])) for texts in columns)
    numbered = any(re.fullmatch(r"\D{0,12}\d+", head.texts(c)[0]) for c in rows.fields.key)
    shared = any(texts[0] in texts[1:] for texts in columns)
    return hints > most and not (shared or numbered or (day and not _HINT.fullmatch(day)))


def _starts_with_example(rows: Rows) -> bool:
    """A template's filled-in row says "Example" in place of a key, or beside a real bug's key."""
    head = replace(rows.table, rows=rows.table.rows[: _MOST_EXAMPLES + 1])
    keys = head.texts(rows.fields.key[0]) if rows.fields.key else []
    if len(keys) > 1 and keys[0] == keys[1] != "":
        first, second = (any(map(count_words.EXAMPLE.equal, filled(row))) for row in head.rows[:2])
        return first and not second
    marked = [
        count_words.EXAMPLE.equal(re.sub(r"[\w-]*\d\W*$", "", cell))
        for cell in head.texts((rows.fields.key or (0,))[0])
    ]
    return marked[:1] == [True] and not all(marked)


def find_pull_requests(rows: Rows, options: ReadOptions) -> Mask:
    """GitHub's interface lists them among the issues."""
    marked = rows.values(rows.fields.types, rows.fields.labels)
    mask = marked.having(lambda name: " " in fold(name) and words.PULL_REQUEST.equal(name))
    mask &= ~rows.values(rows.fields.types).having(words.is_bug_type)
    for column, header in enumerate(rows.table.headers):
        name = fold(header)
        # A Jira or Redmine column of this name links a bug to its fix.
        from_api = "_" in header or header.startswith("is")
        if from_api and words.PULL_REQUEST.equal(name.removesuffix(" url")):
            mask |= rows.values((column,)).having(lambda cell: cell.lower() not in _UNMARKED)
    for column in rows.fields.links:
        numbers = map(_PULL_REQUEST_URL.search, rows.texts(column))
        # Under a plain "URL" a bug may give the address of its fix, which has another number.
        own = "_" in rows.table.headers[column]
        keyless = ("",) if options.key_column is None else ()
        mask |= [
            bool(number and (own or key.lstrip("#") in (*keyless, number[1])))
            for number, key in zip(numbers, rows.keys, strict=True)
        ]
    return mask
