"""The rows that the user has named: the header, and those to leave out."""

from srgm_core.data.validation import DataError
from srgm_core.reading.cells import count_words, numbers
from srgm_core.reading.cells.grid import WIDEST, Row, filled
from srgm_core.reading.findings import NOTHING, Findings, left_out, noted, skipped
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.tables.row_kinds import Line, is_value
from srgm_core.reading.wording import some

SET_ASIDE = "set_aside_rows"
"""The code of the note on rows that a correction left out, although they may hold bugs."""
HINTS, TOTAL, SUM = "a template's hints", "a total", "the sum of the others"


def guessed(found: Findings) -> tuple[str, ...]:
    """The rows that were left out as hints or totals. `skip_rows` takes their place."""
    lines = {line for line, _, why in found.skipped if why in (HINTS, TOTAL, SUM)}
    return tuple(map(str, sorted(lines)))


def apply(lines: list[Line], options: ReadOptions, noun: str) -> tuple[list[Line], Findings]:
    """Without the rows to skip. Those above the header stay, since a title may give the unit."""
    top, unwanted = options.header_row or 0, set(map(int, options.skip_rows or ()))
    kept = [line for line in lines if line[0] not in unwanted]
    if top and top not in dict(kept):
        raise DataError(f"{noun.capitalize()} {top} is empty or left out. Choose another header.")
    gone = [line for line in lines if line[0] in unwanted]
    found = skipped((*line, "by your correction") for line in gone)
    if gone:
        found += left_out("skip_rows", f"{noun} {_listed(gone)} left out by your correction")
    doubtful = [line for line in lines if line[0] <= top and _has_figures(line[1])]
    doubtful += [line for line in gone if line[0] > top and not _is_total(line[1])]
    said = f"Your correction leaves out what may be data ({noun} {_listed(doubtful)})."
    return kept, found + (noted(SET_ASIDE, said) if doubtful else NOTHING)


def _listed(lines: list[Line]) -> str:
    return some([str(number) for number, _ in lines])


def _has_figures(row: Row) -> bool:
    cells = filled(row[:WIDEST])
    return len(cells) > 1 and any(map(is_value, cells))


def _is_total(row: Row) -> bool:
    name, *rest = filled(row)
    return count_words.names_sum(name) and all(map(numbers.is_number, rest))
