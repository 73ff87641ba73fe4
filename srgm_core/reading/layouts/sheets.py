"""Read a book: weigh its sheets, read the likeliest, and keep what a reading can use of each."""

from contextlib import suppress
from copy import deepcopy
from dataclasses import replace

from srgm_core.data.validation import DataError
from srgm_core.reading.cells.grid import Book, quoted
from srgm_core.reading.layouts import sheet, weighing
from srgm_core.reading.layouts.findings import Findings, some
from srgm_core.reading.layouts.sheet import Sheet
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import Reading

_MOST_ANSWERS = 6


def read(book: Book, found: Findings) -> tuple[Reading, Book | None]:
    """The reading, and the cells to keep; None where the reading holds its own essentials."""
    if len(book.names) < 2 and book.grids:
        name = _asked_for(book, found.options) or next(iter(book.grids))
        found.detected |= {"sheet": name} if name else {}
        only = sheet.read(book.grids[name], found)
        kept = None if only.reading.essentials else Book(book.names, {name: only.kept()})
        return replace(only.reading, sheets=book.names), kept
    weights = book.weights or {name: sheet.weigh(grid) for name, grid in book.grids.items()}
    likely = weighing.ranked(weights)
    name = found.detected["sheet"] = _asked_for(book, found.options) or _likeliest(book, likely)
    if found.options.sheet is None:
        found.notes.append(f"Of {len(book.names)} sheets, {name} was read.")
        for other, refusal in book.refusals.items():
            found.warn(f"The sheet {other} was not looked at. {refusal}")
    untouched, others = deepcopy(found), _others(book, name, weights)
    chosen = _read_sheet(book, name, found)
    rivals = [n for n in likely if n in others and sheet.differs(others[n].reading, chosen.reading)]
    if rivals and found.options.sheet is None:
        untouched.assume(
            "sheet",
            f"{some(rivals, 3)} could hold the failures too. Is {name} the right sheet?",
            *((own, own) for own in (name, *rivals)[:_MOST_ANSWERS]),
        )
        chosen = _read_sheet(book, name, untouched)
    usable = others | {name: chosen}
    grids = {own: usable[own].kept() for own in book.names if own in usable}
    kept = Book(book.names, grids, weights={own: weights.get(own, 0.0) for own in grids})
    return replace(chosen.reading, sheets=book.names), kept


def _asked_for(book: Book, options: ReadOptions) -> str | None:
    if options.sheet is None or not book.names:
        return None
    name = next((own for own in book.names if own.casefold() == options.sheet.casefold()), None)
    if name is None:
        choices = some(list(book.names), 12)
        raise DataError(f"There is no sheet {quoted(options.sheet)}. Choose one of: {choices}.")
    if name not in book.grids:
        gone = "It was not saved with the release. Upload the workbook again."
        raise DataError(f"Sheet {name}: {book.refusals.get(name, gone)}")
    return name


def _likeliest(book: Book, likely: list[str]) -> str:
    if likely:
        return likely[0]
    for name, refusal in book.refusals.items():
        raise DataError(f"Sheet {name}: {refusal}")
    raise DataError("No sheet has data rows. Give one row for each period, with its failures.")


def _read_sheet(book: Book, name: str, found: Findings) -> Sheet:
    try:
        return sheet.read(book.grids[name], found)
    except DataError as error:
        if type(error) is DataError:
            raise DataError(f"Sheet {name}: {error}") from None
        raise


def _others(book: Book, chosen: str, weights: dict[str, float]) -> dict[str, Sheet]:
    """The other sheets that could be chosen instead, as far as they are small."""
    others, budget = {}, sheet.LARGEST_RIVALS
    for name in sorted(weights, key=lambda name: -int(weights[name])):
        grid = book.grids[name]
        if name != chosen and weights[name] > 0 and grid.size <= budget:
            budget -= grid.size
            with suppress(DataError):
                others[name] = sheet.read(grid, Findings(ReadOptions()))
    return others
