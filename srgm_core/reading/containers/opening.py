"""A file's bytes to a book of grids. Files are recognised by their content, not their name."""

from dataclasses import dataclass, replace

from srgm_core.data.validation import DataError
from srgm_core.reading import limits
from srgm_core.reading.cells.grid import Book
from srgm_core.reading.containers import (
    decoding,
    html_tables,
    json_files,
    kept_cells,
    workbooks,
    xml_files,
)
from srgm_core.reading.containers.delimited import splitting
from srgm_core.reading.findings import NOTHING, Findings, in_use
from srgm_core.reading.options import ReadOptions


@dataclass(frozen=True)
class Opened:
    book: Book
    found: Findings = NOTHING
    is_plain: bool = False
    """Whether the file holds nothing but its grid, and so may be saved as it is."""
    other_separators: tuple[str, ...] = ()
    """For a text that was not split into columns: characters that might do that."""


def open_file(content: bytes, options: ReadOptions) -> Opened:
    limits.check_size(len(content))
    if kept_cells.is_kept(content):
        return Opened(kept_cells.load(content))
    if workbooks.is_workbook(content):
        book = workbooks.open_book(content, options.sheet)
        grids = {name: splitting.from_one_column(grid) for name, grid in book.grids.items()}
        return Opened(replace(book, grids=grids))
    text, encoding = decoding.decode(content, options.encoding)
    found = in_use(encoding=encoding)
    if marked_up := _marked_up(text):
        return Opened(marked_up, found)
    grid, how = splitting.split(text, options)
    unsplit = len(grid.separator) != 1 and options.separator is None
    others = splitting.possible_separators(text) if unsplit else ()
    return Opened(Book.of(grid), found + how, is_plain="{|" not in text, other_separators=others)


def sheet_names(content: bytes) -> tuple[str, ...]:
    """The sheets to choose from, also where the reading fails."""
    try:
        if kept_cells.is_kept(content):
            return kept_cells.load(content).names
        return workbooks.names(content) if workbooks.is_workbook(content) else ()
    except DataError:
        return ()


def _marked_up(text: str) -> Book | None:
    if json_files.is_json(text):
        return json_files.from_json(text)
    if xml_files.is_export(text):
        return xml_files.from_xml(text)
    if html_tables.is_html(text):
        return Book.of(html_tables.from_html(text))
    return xml_files.from_xml(text) if xml_files.is_xml(text) else None
