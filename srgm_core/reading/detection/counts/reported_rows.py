"""The rows of a count table that report on a period."""

from dataclasses import replace

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words as words
from srgm_core.reading.detection.counts.columns import Columns
from srgm_core.reading.findings import Findings, left_out
from srgm_core.reading.tables.table import Table
from srgm_core.reading.wording import counted


def of(table: Table, roles: Columns) -> tuple[Table, Findings]:
    """Blank rows at either end are periods not yet, or never, tested. They are not zeros."""
    cells = zip(*(table.texts(column) for column in roles.counts), strict=True)
    reported = [row for row, own in enumerate(cells) if any(own)]
    if not reported:
        raise DataError(f"There are no counts under {table.names[roles.counts[0]]}. Enter them.")
    kept = range(reported[0], reported[-1] + 1)
    blank = [*range(kept.start), *range(kept.stop, len(table.rows))]
    found = table.skipping(blank, "no count yet")
    if blank:
        clause = f"{counted(len(blank), 'period')} with a blank count left out, not taken as zero"
        found += left_out("blank_periods", clause)
    table = table.keep(kept)
    if roles.period is None:
        return table, found
    names = table.cells(roles.period)
    if roles.category is not None:
        # A merged cell names its period in the first row only.
        rows = [list(row) + [""] * (len(table.headers) - len(row)) for row in table.rows]
        for row in range(1, len(rows)):
            rows[row][roles.period] = names[row] = names[row] or names[row - 1]
        table = replace(table, rows=rows)
    first = [table.texts(column)[0] for column in (roles.period, *roles.counts)]
    starts_at_zero = set(first) == {"0"} and len(names) > 1
    header = table.headers[roles.period]
    clock = words.names_clock(header)
    if starts_at_zero and (clock or words.CUMULATIVE.within(table.headers[roles.counts[0]])):
        found += table.skipping([0], "the start of the test")
        return table.keep(range(1, len(names))), found
    return table, found
