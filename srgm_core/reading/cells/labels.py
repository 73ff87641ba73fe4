"""The ways in which a period is named: "7", "W7", "2026-W07", "Feb 2026", or a date."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from srgm_core.reading.cells import count_words, dates, numbers
from srgm_core.reading.cells.grid import Cell, text

_LONGEST = 60
_NUMBERS_IN_A_YEAR = {"week": range(54), "month": range(1, 13), "quarter": range(1, 5)}
_RANGE = re.compile(r"\s+(?:-|to|bis|au|al)\s+|\s*[–—]\s*")
_SPAN = re.compile(
    r"[\[(>]?([\d.,]+)\s*(?:h(?:rs?|ours)?\s*)?"
    r"(?:[-–—−‐~～〜至到]|\.\.\.?|-?<|->|to|through|thru|until|tot|till?|bis|à|a|do|до|, "
    r"|(?:<=?|≤) ?[a-zA-Z] ?(?:<=?|≤))"
    r"\s*([\d.,]+)\s*[\])]?\s*([^\W\d]*)\.?"
)


@dataclass(frozen=True)
class Numbered:
    """A period of a `unit`, by its number; in a calendar where the year is known."""

    number: int
    unit: str | None
    year: int | None = None

    @property
    def position(self) -> int:
        """Counts on across the years."""
        if self.year is None:
            return self.number
        if self.unit == "week":
            first = date.fromisocalendar(self.year, 1, 1).toordinal() // 7
            return first + self.number - 1
        return self.year * (12 if self.unit == "month" else 4) + self.number - 1


def numbered(cell: Cell, unit: str | None = None) -> Numbered | None:
    """`unit` is what the header says, and settles a label such as 2026-07."""
    written = re.sub(r"\s*\(.*\)$", "", text(cell)[: _LONGEST + 1])
    if len(written) > _LONGEST or not written:
        return None
    if unit == "week" and re.fullmatch(r"(19|20)\d{4}", written):
        written = f"{written[:4]}-{written[4:]}"
    figures, month = dates.figures_and_month(written)
    if month and len(figures) <= 1:
        return _named_month(month, figures)
    figures = re.findall(r"\d+", written)
    word = re.sub(r"[\W\d_]+", " ", written).strip()
    own = count_words.unit_in(word)
    if any(len(figure) > 6 for figure in figures) or len(word.split()) > 2:
        return None
    if len(figures) == 1 and (own or len(word) <= 1 or count_words.PERIOD.equal(word)):
        return Numbered(int(figures[0]), own or unit)
    years = [figure for figure in figures if re.fullmatch(r"(19|20)\d\d", figure)]
    if len(figures) != 2 or len(years) != 1 or (word and not own):
        return None
    figures.remove(years[0])
    number, kind = int(figures[0]), own or unit or "month"
    return (
        Numbered(number, kind, int(years[0]))
        if number in _NUMBERS_IN_A_YEAR.get(kind, ())
        else None
    )


def _named_month(month: int, figures: list[str]) -> Numbered | None:
    if not figures:
        return Numbered(month, "month")
    year = int(figures[0]) + (2000 if len(figures[0]) == 2 else 0)
    return Numbered(month, "month", year) if 1900 < year < 2200 else None


def range_end(cell: Cell) -> Cell:
    """The last day of "6 Oct - 12 Oct 2025", and the date in "Week of 6 Oct 2025"."""
    written = text(cell)
    if len(written) > _LONGEST:
        return cell
    last = _end_of_short_range(written) or _RANGE.split(written)[-1]
    last = re.sub(r"(?i)^(week (of|ending|commencing|starting)|w/[ce])\s+", "", last)
    return last if last != written and (dates.is_date(last) or lacks_year(last)) else cell


def is_range(cell: Cell) -> bool:
    marked = re.search(_RANGE.pattern + "|ending|w/e", text(cell))
    return range_end(cell) != cell and bool(marked or _end_of_short_range(text(cell)))


def _end_of_short_range(written: str) -> str | None:
    """Of "Jan 5-9", "Jan 26-Feb 1" and "5-9 Jan"."""
    if days := re.fullmatch(r"([^\W\d]+\.?) (\d\d?) ?[-–] ?(\d\d?)(,? \d{4})?", written):
        return f"{days[1]} {days[3]}{days[4] or ''}" if int(days[2]) < int(days[3]) else None
    end = re.fullmatch(r"[^\W\d]+\.? \d\d?-([^\W\d]+\.? \d.*)", written) or re.fullmatch(
        r"\d\d?\.?(?: [^\W\d]+\.?)?-(\d\d?\.? [^\W\d].*)", written
    )
    return end[1] if end else None


def span(cell: Cell) -> tuple[float, float, str | None] | None:
    """The start, the end and any unit of "40 - 70" or "40-70 h"."""
    parts = _SPAN.fullmatch(text(cell)) if len(text(cell)) <= _LONGEST else None
    if not parts or (parts[3] and not count_words.unit_in(parts[3])):
        return None
    mark = numbers.proven_mark(parts.groups()[:2]) or "point"
    start, end = numbers.parse(parts[1], mark), numbers.parse(parts[2], mark)
    return None if start is None or end is None else (start, end, count_words.unit_in(parts[3]))


def are_spans(cells: Sequence[Cell]) -> bool:
    """Whether most are ranges that join up, as 2026-07 and 2026-08 do not."""
    spans = sorted(own[:2] for own in map(span, dict.fromkeys(cells)) if own and own[0] < own[1])
    joined = sum(after[0] - before[1] in (0, 1) for before, after in pairwise(spans))
    return len(spans) > max(1, len(set(cells)) / 2) and joined >= (len(spans) - 1) / 2


def lacks_year(cell: Cell) -> bool:
    """Such as "6 Oct", "10/6" or "06.10."."""
    written = text(cell)[:_LONGEST]
    figures, month = dates.figures_and_month(written)
    if month:
        return len(figures) == 1 and len(figures[0]) <= 2
    return re.fullmatch(r"\d\d?/\d\d?|\d\d?\.\d\d?\.", written) is not None


def is_label(cell: Cell) -> bool:
    if not any(map(str.isdigit, text(cell)[:_LONGEST])):
        return len(text(cell)) > 2 and numbered(cell) is not None
    day = range_end(cell)
    return dates.is_date(day) or lacks_year(day) or numbered(cell, "week") is not None


def look_consecutive(cells: Sequence[Cell]) -> bool:
    """Whether these could name one period after another, rather than count something."""
    if len(cells) < 2:
        return False
    if not any(map(numbers.is_number, cells)):
        return all(map(is_label, cells))
    values = [numbers.parse(cell, "point") or 0.0 for cell in cells]
    steps = [after - before for before, after in pairwise(values)]
    return max(steps.count(1), steps.count(-1)) > 0.7 * len(steps)
