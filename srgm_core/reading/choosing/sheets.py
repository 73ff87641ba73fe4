"""Read a book: weigh its sheets, and read the likeliest."""

from dataclasses import replace
from datetime import date

from srgm_core.data.notes import MORE_BUGS, Note, note
from srgm_core.data.validation import DataError
from srgm_core.reading import answers, assembly
from srgm_core.reading.cells.grid import Book, quoted
from srgm_core.reading.choosing import blocks
from srgm_core.reading.choosing.blocks import Sheet
from srgm_core.reading.detection import missing_bugs, weighing
from srgm_core.reading.findings import NOTHING, Findings, asked, in_use, noted, warned
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Question
from srgm_core.reading.tables import named_rows
from srgm_core.reading.wording import some


def weighed(book: Book) -> Book:
    """With a weight for each sheet, if there are several. Saved cells bring theirs along."""
    if book.weights or len(book.names) < 2:
        return book
    weights = {name: weighing.weigh_sheet(grid) for name, grid in book.grids.items()}
    return replace(book, weights=weights)


def read(book: Book, options: ReadOptions, today: date) -> list[Sheet]:
    """Of a `weighed` book: the chosen sheet, then the others that can be read."""
    name, found = asked_for(book, options), NOTHING
    rivals: dict[str, Sheet] = {}
    if len(book.names) < 2 and book.grids:
        name = name or next(iter(book.grids))
        sheet = blocks.read(book.grids[name], options, today)
    else:
        likely = weighing.ranked(book.weights)
        name = name or _likeliest(book, likely)
        sheet = _read_sheet(book, name, options, today)
        weights = {own: weight for own, weight in book.weights.items() if weight > 0}
        heaviest_first = sorted(weights, key=lambda own: -int(weights[own]))
        others = {own: book.grids[own] for own in heaviest_first if own != name}
        rivals = blocks.read_rivals(others, blocks.read, today)
        if not options.sheet:
            found = _about_the_choice(
                book, sheet, [rivals[n] for n in likely if n in rivals], options
            )
    sheet, signs = _with_missing_bugs(book, sheet)
    found += answers.incomplete(signs, options) + (in_use(sheet=name) if name else NOTHING)
    reading = replace(assembly.preceded(sheet.reading, found), sheets=book.names)
    return [replace(sheet, reading=reading), *rivals.values()]


def _with_missing_bugs(book: Book, sheet: Sheet) -> tuple[Sheet, tuple[Note, ...]]:
    """The signs that a file which tells of open bugs has more of them than were read."""
    data = sheet.reading.data
    if not (sheet.is_export or data.open_counts):
        return sheet, ()
    set_aside = [own for own in data.coded_notes if own.code == named_rows.SET_ASIDE]
    signs = tuple(note(MORE_BUGS, own.text, place="rows left out") for own in set_aside)
    data = data.with_notes([own for own in data.coded_notes if own not in set_aside])
    sheet = replace(sheet, reading=replace(sheet.reading, data=data))
    if not sheet.is_export:
        return sheet, signs
    signs = missing_bugs.signs(book, sheet.grid, sheet.other_blocks, sheet.table) + signs
    # What is saved of an export no longer shows the signs, so they are saved with its grid.
    return replace(sheet, grid=replace(sheet.grid, missing=signs)), signs


def asked_for(book: Book, options: ReadOptions) -> str | None:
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


def _about_the_choice(
    book: Book, chosen: Sheet, likely: list[Sheet], options: ReadOptions
) -> Findings:
    name = chosen.grid.name
    found = noted("sheet", f"Of {len(book.names)} sheets, {name} was read.")
    for other, refusal in () if chosen.is_export else book.refusals.items():
        found += warned("sheet_unread", f"The sheet {other} was not looked at. {refusal}")
    if rivals := [sheet.grid.name for sheet in likely if sheet.differs_from(chosen)]:
        text = f"{some(rivals, 3)} could hold the failures too. Is {name} the right sheet?"
        found += asked(options, Question.among(text, "sheet", [name, *rivals]))
    return found


def _likeliest(book: Book, likely: list[str]) -> str:
    if likely:
        return likely[0]
    for name, refusal in book.refusals.items():
        raise DataError(f"Sheet {name}: {refusal}")
    raise DataError(
        "No sheet has rows with numbers or dates. Give one row for each period, with its failures."
    )


def _read_sheet(book: Book, name: str, options: ReadOptions, today: date) -> Sheet:
    try:
        return blocks.read(book.grids[name], options, today)
    except AmbiguityError as error:
        text = f"Sheet {name}: {error.question.text}"
        raise AmbiguityError(replace(error.question, text=text)) from None
    except DataError as error:
        raise type(error)(f"Sheet {name}: {error}") from None
