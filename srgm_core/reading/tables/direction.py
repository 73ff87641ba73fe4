"""Tables whose periods run across the page."""

from itertools import takewhile, zip_longest

from srgm_core.reading import limits
from srgm_core.reading.cells import count_words, labels
from srgm_core.reading.cells.grid import filled
from srgm_core.reading.tables.row_kinds import SAMPLE_ROWS, Line, has_values, is_heading, is_value


def runs_across(lines: list[Line]) -> bool:
    """Whether the wide rows are each a name followed by values, or periods above their counts."""
    rows = [filled(row) for _, row in lines[:SAMPLE_ROWS] if has_values(row)]
    longest = max(map(len, rows))
    wide = [row for row in rows if len(row) > max(2, longest / 2)]
    if not wide or not any(sum(map(is_value, row)) >= len(row) - 2 > 0 for row in wide):
        return False
    tops = [filled(row) for _, row in takewhile(lambda line: not has_values(line[1]), lines)]
    names = tops[-1][1:] if tops and len(tops[-1]) == longest else []
    if any(map(count_words.names_period, names)) and any(map(count_words.names_count, names)):
        return False
    named = [row for row in wide if not is_value(row[0]) and not count_words.TOTAL.within(row[0])]
    if len(wide) == 1 and len(rows) <= 3:
        headed = any(len(filled(row)) == longest and not has_values(row) for _, row in lines[:9])
        return not headed and (longest > 3 or len(rows) == 1)
    if len(named) >= len(wide) - 1 and len({row[0] for row in named}) > (len(named) > 1):
        in_order = labels.look_consecutive(wide[0][1:-1] if longest > 4 else wide[0][1:])
        words = any(is_heading(row) or count_words.names_count(row[0]) for row in named)
        below = not is_value(wide[1][0]) if len(wide) > 1 else True
        return below and (words or (in_order and longest > len(wide)))
    return longest > len(wide) and labels.look_consecutive(wide[0]) and len(wide) <= 3


def transposed(lines: list[Line]) -> list[Line]:
    rows = [row for _, row in lines if has_values(row)]
    longest = max(len(filled(row)) for row in rows)
    first = next(i for i, row in enumerate(rows) if len(filled(row)) > longest / 2)
    limits.check_periods(longest - 2)
    columns = enumerate(zip_longest(*rows[first:], fillvalue=""), 1)
    return [(number, column) for number, column in columns if filled(column)]
