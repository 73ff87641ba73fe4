"""The report's tables as a workbook. Text is always written as text, never as a formula."""

import io
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd
import xlsxwriter

from srgm_dashboard.present.explain import trend
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.report import contents

_WIDEST = 90


def write(release: Release) -> bytes:
    said, data = contents.of(release), release.data
    summary = [
        ["Data", said.context],
        ["Verdict", said.verdict],
        ["Reason", said.reason],
        *([name, f"{value} ({more})"] for name, value, more in said.figures),
        *(["Note", text] for text in (*said.remarks, said.recommendation, *said.origin)),
    ]
    checks = [
        [data.origin + data.ends[check.until - 1], *check.expected, check.actual]
        for check in forecast_cache.track_record(release).checks
    ]
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:

        def add(name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
            _add_sheet(book, name, headings, rows, said.look_back)

        add("Summary", ["Release", said.title], summary)
        add("Forecast", *said.outlook)
        add(
            "Track record",
            ["Period ending", "Low (5%)", "Forecast", "High (95%)", "Actual"],
            checks,
        )
        for sheet in (
            trend.sheet(data, forecast_cache.assessment(release).trend),
            said.models,
            said.data,
        ):
            add(sheet.title, list(sheet.frame), sheet.frame.itertuples(index=False))
        if data.times is not None:
            add("Failure times", [f"Time ({data.unit})"], ([data.origin + t] for t in data.times))
        add("Settings", *said.settings)
    return buffer.getvalue()


def _add_sheet(
    book: xlsxwriter.Workbook,
    name: str,
    headings: Sequence[str],
    rows: Iterable[Sequence[Any]],
    warning: str | None,
) -> None:
    sheet, top = book.add_worksheet(name), 1 if warning else 0
    bold, wrapped = book.add_format({"bold": True}), book.add_format({"text_wrap": True})
    if warning:
        sheet.write_string(0, 0, warning, book.add_format({"bold": True, "font_color": "#b23a0a"}))
    widths = [max(len(heading), 10) for heading in headings]
    for column, heading in enumerate(headings):
        sheet.write_string(top, column, heading, bold)
    for number, row in enumerate(rows, start=top + 1):
        for column, cell in enumerate(row):
            if isinstance(cell, str):
                sheet.write_string(number, column, cell, wrapped)
                widths[column] = max(widths[column], len(cell))
            elif not pd.isna(cell):
                sheet.write_number(number, column, float(cell))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(width + 2, _WIDEST))
    sheet.freeze_panes(top + 1, 0)
