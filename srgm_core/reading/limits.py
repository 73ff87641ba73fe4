"""How much one file may hold. Each limit lies well above real use."""

from srgm_core.data.validation import DataError

MAX_BYTES = 50 * 1024**2
MAX_UNPACKED_BYTES = 300 * 1024**2
MAX_ISSUES = 200_000
MAX_ROWS = 2 * MAX_ISSUES
MAX_CELLS = 20_000_000
MAX_FILLED_CELLS = 5_000_000
MAX_COLUMNS = 16_384
MAX_LINES = 3_000_000
MAX_TAGS = 1_500_000
MAX_DEPTH = 100
MAX_PERIODS = 5_000
MAX_TABLE_CELLS = 1_000_000
MAX_TABLE_COLUMNS = 256
MAX_COUNT_ROWS = 60_000
MAX_COUNT_CELLS = 300_000
MAX_SHEETS = 200
MAX_WORKBOOK_MEMORY = 1024**3
MAX_WORKBOOK_SECONDS = 10


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise DataError(
            f"The file has {size / 1024**2:,.1f} MB, over the limit of {MAX_BYTES // 1024**2} MB. "
            "Export fewer columns: titles and descriptions are not needed."
        )


def check_grid(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise DataError(grid_refusal(rows, columns))


def grid_refusal(rows: int, columns: int) -> str:
    return (
        f"The table reaches row {rows:,} and column {columns:,}, over the limit of "
        f"{MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. "
        "Remove stray cells, or export less."
    )


def check_lines(lines: int) -> None:
    if lines > MAX_LINES:
        raise DataError(
            f"The file has {lines:,} lines, over the limit of {MAX_LINES:,}. "
            "Export it without descriptions and comments."
        )


def check_sheets(sheets: int) -> None:
    if sheets > MAX_SHEETS:
        raise DataError(
            f"The workbook has {sheets:,} sheets, over the limit of {MAX_SHEETS}. "
            "Choose the sheet, or save it alone."
        )


def check_filled(cells: int) -> None:
    if cells > MAX_FILLED_CELLS:
        raise DataError(
            f"The file holds more than the limit of {MAX_FILLED_CELLS:,} values. "
            "Export fewer columns, or one release only."
        )


def check_tags(tags: int) -> None:
    if tags > MAX_TAGS:
        raise DataError(
            f"The file has {tags:,} tags, over the limit of {MAX_TAGS:,}. Export it as CSV."
        )


def check_depth(levels: int) -> None:
    if levels > MAX_DEPTH:
        raise DataError("The XML is nested too deeply to be an export. Export it again.")


def check_table(cells: int, columns: int = 0) -> None:
    """A table of counts or failure times, which is studied more closely than a list of issues."""
    if cells > MAX_TABLE_CELLS or columns > MAX_TABLE_COLUMNS:
        raise DataError(
            f"The table is no list of issues, and is over the limit of {MAX_TABLE_COLUMNS} columns "
            f"or {MAX_TABLE_CELLS:,} cells for counts and failure times. Keep only the periods "
            "and their failures."
        )


def check_counts(rows: int, cells: int) -> None:
    if rows > MAX_COUNT_ROWS or cells > MAX_COUNT_CELLS:
        raise DataError(
            f"The table has {rows:,} rows and {cells:,} cells, over the limit of "
            f"{MAX_COUNT_ROWS:,} rows or {MAX_COUNT_CELLS:,} cells for counts. "
            "Count in longer periods, or keep one release only."
        )


def check_parts(parts: int, periods: int) -> None:
    if parts * periods > MAX_TABLE_CELLS:
        raise DataError(
            f"The table has {parts:,} categories in {periods:,} periods, over the limit of "
            f"{MAX_TABLE_CELLS:,} counts. Add up the categories of each period."
        )


def check_periods(periods: int) -> None:
    if periods > MAX_PERIODS:
        raise DataError(
            f"The data spans {periods:,} periods, over the limit of {MAX_PERIODS:,}. "
            "Count in longer periods, or keep one release only."
        )


def check_issues(issues: int) -> None:
    if issues > MAX_ISSUES:
        raise DataError(
            f"The file lists {issues:,} rows, over the limit of {MAX_ISSUES:,}. "
            "Export one release, or bugs only."
        )
