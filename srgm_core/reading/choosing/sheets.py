"""Read a book: weigh its sheets, read the likeliest, and keep what a reading can use of each."""

from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date

from srgm_core.data.notes import Note
from srgm_core.data.validation import DataError
from srgm_core.reading import answers, assembly
from srgm_core.reading.cells.grid import Book, quoted
from srgm_core.reading.choosing import blocks, missing_bugs, weighing
from srgm_core.reading.choosing.blocks import Sheet
from srgm_core.reading.choosing.stages import ReadExport
from srgm_core.reading.findings import NOTHING, Findings, asked, noted, warned
from srgm_core.reading.options import ReadOptions
from srgm_core.reading.result import AmbiguityError, Question, Reading
from srgm_core.reading.wording import some

_MOST_ANSWERS = 6


@dataclass(frozen=True)
class Choice:
    reading: Reading
    sheet: Sheet
    missing: tuple[Note, ...]
    """Signs that the file has more bugs than were read, even if the user has ruled on them."""
    usable: dict[str, Sheet]
    """Every sheet that can be read, the chosen one among them."""
    weights: dict[str, float]


def read(book: Book, options: ReadOptions, today: date) -> Choice:
    name, found = asked_for(book, options), NOTHING
    if len(book.names) < 2 and book.grids:
        name, weights = name or next(iter(book.grids)), {}
        usable = {name: blocks.read(book.grids[name], options, today)}
    else:
        weights = book.weights or {own: blocks.weigh(grid) for own, grid in book.grids.items()}
        likely = weighing.ranked(weights)
        name = name or _likeliest(book, likely)
        usable = {name: _read_sheet(book, name, options, today)} | _others(
            book, name, weights, today
        )
        found = NOTHING if options.sheet else _about_the_choice(book, name, likely, usable, options)
    sheet = usable[name]
    missing = missing_bugs.signs(book, sheet) if isinstance(sheet.chosen, ReadExport) else ()
    if options.complete != "yes":
        asking = filter(None, map(answers.question_about_note, missing))
        found += Findings(notes=missing, warnings=tuple(note.text for note in missing))
        found += Findings(questions=tuple(asking)[:1] if options.complete is None else ())
    found += Findings(detected=(("sheet", name),) if name else ())
    reading = replace(assembly.preceded(sheet.reading, found), sheets=book.names)
    return Choice(reading, sheet, missing, usable, weights)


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
        answers = tuple((own, own) for own in (name, *rivals)[:_MOST_ANSWERS])
        found += asked(options, Question(text, "sheet", answers))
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


def _others(book: Book, chosen: str, weights: dict[str, float], today: date) -> dict[str, Sheet]:
    """The other sheets that could be chosen instead, as far as they are small."""
    others, budget = {}, blocks.LARGEST_RIVALS
    for name in sorted(weights, key=lambda name: -int(weights[name])):
        grid = book.grids[name]
        if name != chosen and weights[name] > 0 and grid.size <= budget:
            budget -= grid.size
            with suppress(DataError):
                others[name] = blocks.read(grid, ReadOptions(), today)
    return others
