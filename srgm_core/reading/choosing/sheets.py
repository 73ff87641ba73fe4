"""Read a book: weigh its sheets, read the likeliest, and keep what a reading can use of each."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from srgm_core.data.notes import MORE_BUGS, Note, note
from srgm_core.data.validation import DataError
from srgm_core.reading import answers, assembly
from srgm_core.reading.cells.grid import Book, quoted
from srgm_core.reading.choosing import blocks
from srgm_core.reading.choosing.blocks import Sheet
from srgm_core.reading.choosing.stages import ReadExport
from srgm_core.reading.detection import missing_bugs, weighing
from srgm_core.reading.findings import NOTHING, Findings, asked, in_use, noted, warned
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Question, Reading
from srgm_core.reading.tables import named_rows
from srgm_core.reading.wording import some


@dataclass(frozen=True)
class Choice:
    reading: Reading
    sheet: Sheet
    missing: tuple[Note, ...]
    """Signs that the file has more bugs than were read, even if the user has ruled on them."""
    usable: Mapping[str, Sheet]
    """Every sheet that can be read, the chosen one among them."""
    weights: Mapping[str, float]


def read(book: Book, options: ReadOptions, today: date) -> Choice:
    name, found, weights = asked_for(book, options), NOTHING, book.weights
    if len(book.names) < 2 and book.grids:
        name = name or next(iter(book.grids))
        usable = {name: blocks.read(book.grids[name], options, today)}
    else:
        weights = book.weights or {
            own: weighing.weigh_sheet(grid) for own, grid in book.grids.items()
        }
        likely = weighing.ranked(weights)
        name = name or _likeliest(book, likely)
        heaviest_first = sorted(weights, key=lambda own: -int(weights[own]))
        others = {
            own: book.grids[own] for own in heaviest_first if own != name and weights[own] > 0
        }
        usable = {name: _read_sheet(book, name, options, today)}
        usable |= blocks.read_rivals(others, blocks.read, today)
        found = NOTHING if options.sheet else _about_the_choice(book, name, likely, usable, options)
    sheet = usable[name]
    missing: tuple[Note, ...] = ()
    if isinstance(sheet.chosen, ReadExport):
        missing = missing_bugs.signs(book, sheet.grid, sheet.others, sheet.chosen.table)
    own, aside = _set_aside(sheet)
    found += answers.incomplete(missing + aside, options)
    found += in_use(sheet=name) if name else NOTHING
    # A count table keeps such rows in what is saved, and an export does not.
    missing += aside if isinstance(sheet.chosen, ReadExport) else ()
    reading = replace(assembly.preceded(own, found), sheets=book.names)
    return Choice(reading, sheet, missing, usable, weights)


def _set_aside(sheet: Sheet) -> tuple[Reading, tuple[Note, ...]]:
    """Rows that a correction left out may hold open bugs, in a file that tells of any."""
    data = sheet.reading.data
    if not (isinstance(sheet.chosen, ReadExport) or data.open_counts):
        return sheet.reading, ()
    said = [own for own in data.coded_notes if own.code == named_rows.SET_ASIDE]
    signs = tuple(note(MORE_BUGS, own.text, place="rows left out") for own in said)
    others = [own for own in data.coded_notes if own not in said]
    return replace(sheet.reading, data=data.with_notes(others)) if said else sheet.reading, signs


def kept(book: Book, choice: Choice, today: date) -> Book:
    grids = {}
    for name in (name for name in book.grids if name in choice.usable):
        grid = blocks.kept(choice.usable[name], today)
        chosen = choice.usable[name] is choice.sheet
        grids[name] = replace(grid, missing=choice.missing) if chosen and choice.missing else grid
    weights = {name: choice.weights[name] for name in grids if name in choice.weights}
    return Book(book.names, grids, weights=weights)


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
    book: Book, name: str, likely: list[str], usable: dict[str, Sheet], options: ReadOptions
) -> Findings:
    found, chosen = noted("sheet", f"Of {len(book.names)} sheets, {name} was read."), usable[name]
    for other, refusal in () if isinstance(chosen.chosen, ReadExport) else book.refusals.items():
        found += warned("sheet_unread", f"The sheet {other} was not looked at. {refusal}")
    if rivals := [
        n for n in likely if n in usable and blocks.differs(usable[n].reading, chosen.reading)
    ]:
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
    except DataError as error:
        if isinstance(error, AmbiguityError):
            text = f"Sheet {name}: {error.question.text}"
            raise AmbiguityError(replace(error.question, text=text)) from None
        raise type(error)(f"Sheet {name}: {error}") from None
