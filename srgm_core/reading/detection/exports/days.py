"""The days on which an export's issues were found, changed and closed, as ordinals."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import reduce

import numpy as np

from srgm_core.data.arrays import Ints
from srgm_core.data.bugs import Mask
from srgm_core.data.validation import DataError
from srgm_core.reading.cells import dates
from srgm_core.reading.detection.exports.rows import Rows
from srgm_core.reading.detection.read_only import ReadOnlyArrays
from srgm_core.reading.findings import Findings, settled
from srgm_core.reading.options import ReadOptions

NO_DAY = 0
_REAL_DAYS = date(1970, 1, 3).toordinal(), date(2098, 12, 31).toordinal()
"""Programs write a day outside these where they mean none."""
_USUAL_CLOCK = re.compile(
    r"[ T](?<=\d.)\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AP]M|Z| UTC| ?[+-]\d\d:?\d\d)?$", re.MULTILINE
)


@dataclass(frozen=True)
class Days(ReadOnlyArrays):
    found: Ints
    later: Mapping[int, Ints]
    """The other dates by their column, with `NO_DAY` for a blank, a placeholder or a text."""
    horizon: int
    """The last day that is not in the future. In another time zone it is already tomorrow."""

    @property
    def from_the_future(self) -> Mask:
        return self.found > self.horizon

    def latest(self, columns: tuple[int, ...]) -> Ints:
        """Of each row, also where that is in the future."""
        none = np.full_like(self.found, NO_DAY)
        return reduce(np.maximum, (self.later[column] for column in columns), none)

    def past(self, days: Ints) -> Ints:
        return np.where(days > self.horizon, NO_DAY, days)

    def last_of(self, *columns: Ints) -> date:
        """The last of these days that is not in the future; `date.min` if there is none."""
        return date.fromordinal(max(1, *(int(self.past(days).max()) for days in columns)))


def read_days(rows: Rows, options: ReadOptions, today: date) -> tuple[Days, Findings]:
    """The later dates can settle the order of day and month."""
    fields = rows.fields
    others = *fields.changed, *fields.closed, *fields.reopened
    columns = [_without_clock(rows.texts(column)) for column in (fields.created, *others)]
    own = list(dict.fromkeys(columns[0]))
    later = sorted(set().union(*columns[1:]) - {""})

    def place(index: int) -> str:
        if index >= len(own):
            return "A later date"
        row = columns[0].index(own[index])
        return rows.table.place(row) + (f" ({key[:40]})" if (key := rows.keys[row]) else "")

    try:
        days, order = dates.parse_column(own + later, place, options.date_order)
    except DataError:
        later, days, order = _parse_apart(own, later, place, options.date_order)
    days, notes, swapped = dates.unswap(own + later, days, options.dates_swapped)
    ordinals = dict(zip(own + later, map(date.toordinal, days), strict=True))
    found, *rest = (
        np.array([ordinals.get(cell, NO_DAY) for cell in cells], dtype=np.int64)
        for cells in columns
    )
    by_column = dict(zip(others, rest, strict=True))
    by_column |= {column: _exported(rows, column, order) for column in fields.exported}
    real = {
        column: np.where((each < _REAL_DAYS[0]) | (each > _REAL_DAYS[1]), NO_DAY, each)
        for column, each in by_column.items()
    }
    findings = Findings(notes=notes) + settled(options, date_order=order, dates_swapped=swapped)
    return Days(found, real, today.toordinal() + 1), findings


def _exported(rows: Rows, column: int, order: str | None) -> Ints:
    """A script may stamp the export in a spelling of its own, so it is read apart."""
    values = rows.values((column,))
    cells = [cell for cell in values.names if cell]
    parsed = dates.parse_or_none(cells, order) or ()
    days = dict(zip(cells, map(date.toordinal, parsed), strict=False))
    return values.each(lambda row: days.get(row[0], NO_DAY)).astype(np.int64)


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
    apart = dates.parse_or_none(later, order)
    return (later, days + apart, order) if apart else ([], days, order)
