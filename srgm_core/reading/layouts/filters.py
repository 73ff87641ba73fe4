"""Which issues of an export count as failures."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from srgm_core.reading.cells import tracker_words
from srgm_core.reading.cells.grid import quoted
from srgm_core.reading.layouts.exports import Fields
from srgm_core.reading.layouts.findings import Findings, counted, some
from srgm_core.reading.layouts.table import Table
from srgm_core.reading.result import Filter
from srgm_core.validation import DataError

Mask = NDArray[np.bool_]
Values = list[tuple[str, ...]]
"""Each row's values of one field; ("",) where it has none."""


def values(table: Table, single: Sequence[int], listing: Sequence[int] = ()) -> Values:
    """`listing` columns may hold several values in a cell, with commas between."""
    rows = list(zip(*(table.texts(column) for column in (*single, *listing)), strict=True))
    distinct = {}
    for row in set(rows):
        parts = [part.strip() for cell in row[len(single) :] for part in cell.split(",")]
        distinct[row] = tuple(dict.fromkeys(filter(None, [*row[: len(single)], *parts]))) or ("",)
    return [distinct[row] for row in rows] or [("",)] * len(table.rows)


def having(rows: Values, wanted: Callable[[str], bool]) -> Mask:
    verdicts = {row: any(map(wanted, row)) for row in set(rows)}
    return np.array([verdicts[row] for row in rows], dtype=bool)


def _is_bug(name: str) -> bool:
    return tracker_words.BUG.within(name) and not tracker_words.NOT_A_BUG.within(name)


class Selection:
    """The masks of the filters, worked out once for this release and the previous one."""

    def __init__(self, table: Table, fields: Fields, found: Findings) -> None:
        self._table, self._found = table, found
        self._steps: list[tuple[str, str, Values, Mask, Callable[[str], bool]]] = []
        kinds = values(table, fields.types, fields.labels)
        outcomes = values(table, fields.resolutions, fields.labels)
        self.severities = values(table, fields.severities)
        bugs = [name for name in _names(kinds) if _is_bug(name)]
        columns = fields.types + fields.labels
        if columns and not bugs and found.options.types is None:
            found.notes.append("No issue is marked as a bug, so issues of every type were counted.")
        # Bugzilla has no types, and files a wish under the severity "enhancement".
        wishes = [name for name in _names(self.severities) if name.lower() == "enhancement"]
        serious = [name for name in _names(self.severities) if name not in wishes]
        self.of_type = self._keep("types", columns, kinds, bugs or None)
        self.counted = (
            self.of_type
            & self._exclude(fields.resolutions + fields.labels, outcomes)
            & self._keep(
                "severities", fields.severities, self.severities, serious if wishes else None
            )
            & self._keep(
                "components", fields.components, values(table, (), fields.components), None
            )
        )

    def _keep(self, option: str, columns: list[int], rows: Values, usual: list[str] | None) -> Mask:
        chosen = self._found.settle(option, None if usual is None else tuple(usual))
        if chosen and not columns:
            raise DataError(f"The export has no column for {option}. Remove that filter.")
        wanted = {name.casefold() for name in chosen or ()}
        if wanted and not wanted & {name.casefold() for name in _names(rows)}:
            raise DataError(
                f"No issue has {quoted(chosen[0])} under {self._table.names[columns[0]]}. "
                f"Choose from: {some([name for name in _names(rows) if name], 12)}."
            )

        def kept(name: str) -> bool:
            return not wanted or name.casefold() in wanted

        return self._step(option, columns, rows, having(rows, kept), kept)

    def _exclude(self, columns: list[int], rows: Values) -> Mask:
        usual = tuple(name for name in _names(rows) if tracker_words.NOT_A_BUG.within(name))
        unwanted = {name.casefold() for name in self._found.settle("excluded_resolutions", usual)}
        mask = ~having(rows, lambda name: name.casefold() in unwanted)
        return self._step(
            "excluded_resolutions",
            columns,
            rows,
            mask,
            lambda name: name.casefold() not in unwanted,
        )

    def _step(
        self, option: str, columns: list[int], rows: Values, mask: Mask, kept: Callable[[str], bool]
    ) -> Mask:
        if columns:
            self._steps.append((option, self._table.headers[columns[0]], rows, mask, kept))
        return mask

    def report(self, among: Mask) -> tuple[Filter, ...]:
        """Say how many of these rows each filter left out, in turn."""
        filters, remaining = [], among
        for option, column, rows, mask, kept in self._steps:
            dropped = np.flatnonzero(remaining & ~mask)
            tally = Counter(name for row in np.flatnonzero(among) for name in rows[row])
            if len(dropped):
                reasons = _names([rows[row] for row in dropped])
                names = some([name or "blank" for name in reasons if not kept(name)], 3)
                self._found.leave_out(
                    f"{counted(len(dropped), 'row')} left out by {column} ({names})"
                )
            kept_names = tuple(name for name, _ in tally.most_common() if kept(name))
            filters.append(
                Filter(option, column, tuple(tally.most_common()), kept_names, len(dropped))
            )
            remaining = remaining & mask
        return tuple(filters)


def _names(rows: Values) -> list[str]:
    """The distinct values, the most frequent first."""
    tally: Counter[str] = Counter()
    for row, count in Counter(rows).items():
        tally.update(dict.fromkeys(row, count))
    return [name for name, _ in tally.most_common()]
