"""Numbers as people write them."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator

from srgm_core.reading.cells.grid import Cell

_GROUPING = " '’"
_FORMS = {
    "point": re.compile(
        r"[-+]?(?:(?:[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3}|\d+)(?:\.\d*)?|\.\d+)"
        r"(?:[eE][-+]?\d{1,2})?"
    ),
    "comma": re.compile(r"[-+]?(?:[1-9]\d{0,2}(?:[. '’]\d{3})+|\d+)(?:,\d+)?(?:[eE][-+]?\d{1,2})?"),
}
_LONGEST = 40
_DURATION = re.compile(
    r"(\d{1,6})(?::|\s?h\s?)([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?:\s?(?:h|m|min))?"
)
_ERROR = re.compile(r"#[\w/¡¿]+[!?]|#N/?[AVDB]|#{3,}|Err:\d{3}")
UNSAVED = "#UNSAVED!"  # Stands for a formula whose value the workbook does not hold.
DASHES = ("-", "–", "—", "−")


def parse(cell: Cell, mark: str) -> float | None:
    """The cell's value with `mark` ("point" or "comma") as the decimal mark, if it has one."""
    if not isinstance(cell, str):
        return cell if math.isfinite(cell) else None
    if len(cell) > _LONGEST:
        return None
    if cell.isdecimal():
        return float(cell)
    written = unicodedata.normalize("NFKC", cell).replace("−", "-").replace("\u200b", "")
    written = written.strip().removesuffix("%").strip("'=\" ")
    if not _FORMS[mark].fullmatch(written):
        return None
    dropped = _GROUPING + ("," if mark == "point" else ".")
    return float("".join(c for c in written if c not in dropped).replace(",", "."))


def duration(cell: Cell) -> float | None:
    """The hours in 7:30, 7:30:00 or 7h30."""
    parts = _DURATION.fullmatch(cell.strip()) if isinstance(cell, str) else None
    return int(parts[1]) + int(parts[2]) / 60 + float(parts[3] or 0) / 3600 if parts else None


def is_error(cell: Cell) -> bool:
    """What a spreadsheet shows for a formula that failed, such as #REF!."""
    return isinstance(cell, str) and _ERROR.fullmatch(cell.strip()[:_LONGEST]) is not None


def is_number(cell: Cell) -> bool:
    return parse(cell, "point") is not None or parse(cell, "comma") is not None


def proven_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark of the first cell that can be read in one way only."""
    for _, point, comma in _differing(cells):
        if point is None or comma is None:
            return "point" if comma is None else "comma"
    return None


def first_ambiguous(cells: Iterable[Cell]) -> Cell | None:
    """The first cell such as 1,234, whose value depends on the decimal mark."""
    return next((cell for cell, *values in _differing(cells) if None not in values), None)


def _differing(cells: Iterable[Cell]) -> Iterator[tuple[Cell, float | None, float | None]]:
    """The cells that read otherwise with a decimal point than with a comma, and both values."""
    for cell in (cell for cell in cells if isinstance(cell, str) and not cell.isdecimal()):
        if (point := parse(cell, "point")) != (comma := parse(cell, "comma")):
            yield cell, point, comma
