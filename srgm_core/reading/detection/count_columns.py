"""Which columns of a table hold the failures found in each period."""

from srgm_core.data.units import CLOCK_SECONDS
from srgm_core.reading.cells import dates, numbers
from srgm_core.reading.cells import vocabulary as words
from srgm_core.reading.detection import identifiers
from srgm_core.reading.tables.table import Table


def names_found(header: str) -> bool:
    """Whether the header speaks of failures found, and not of those closed or still open."""
    other = words.NOT_FOUND.within(header) or words.COVERAGE.within(header)
    identifier = "id" in words.fold(header).split()
    hours = words.unit_in(header) in CLOCK_SECONDS or words.EFFORT.within(header)
    return words.names_count(header) and not (
        other or identifier or (hours and not words.FAILURE.within(header))
    )


def heads_levels(header: str) -> bool:
    return words.SEVERITY.equal(header) or words.PRIORITY.equal(header)


def holds_counts(table: Table, column: int) -> bool:
    header = table.headers[column]
    counting = names_found(header) or words.names_level(header) or words.TOTAL.within(header)
    cells = table.sample(column)
    return (
        counting
        and table.is_numeric(column)
        and not heads_levels(header)
        and not identifiers.identifies(table, column)
        and not all(dates.is_date(cell, serial=True) for cell in cells if numbers.is_number(cell))
    )
