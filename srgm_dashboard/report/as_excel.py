"""The report's tables as a workbook. Text is always written as text, never as a formula."""

import io
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import pandas as pd
import xlsxwriter

from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import trend
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report import contents

_WIDEST = 90


def write(release: Release, recorded: Sequence[Decision] = ()) -> bytes:
    said, details = contents.answer(release, recorded), contents.details(release, recorded)
    data, bugs = release.data, contents.open_bugs(release)
    notes = [said.advice, said.closing, *said.remarks, *(bugs.lines if bugs else ())]
    notes += [details.remaining, details.recommendation, *details.origin]
    summary = [
        ["Data", said.context],
        *(["Warning", text] for text in said.warnings),
        ["Verdict", said.headline.label],
        ["Reason", said.headline.sentence],
        *([name, f"{value} ({more})"] for name, value, more in said.figures),
        *(["Note", text] for text in notes if text),
    ]
    tables = {"Criteria": said.criteria, "Forecast": details.outlook}
    sheets = [trend.sheet(data, forecast_cache.trend(release)), details.models, details.data]
    if bugs:
        tables |= {"Open by severity": bugs.by_severity, "What it would take": bugs.remedies}
        tables |= bugs.tables
        sheets += bugs.sheets
    tables["Decisions"] = details.decisions
    checks = [
        [data.origin + data.ends[check.until - 1], *check.expected, check.actual]
        for check in forecast_cache.track_record(release).checks
    ]
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:

        def add(name: str, headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
            _add_sheet(book, name, headings, rows, formatting.look_back(release))

        add("Summary", ["Release", said.title], summary)
        for name, table in tables.items():
            if table:
                add(name, *table)
        add(
            "Track record",
            ["Period ending", "Low (5%)", "Forecast", "High (95%)", "Actual"],
            checks,
        )
        for sheet in sheets:
            add(sheet.title, list(sheet.frame), sheet.frame.itertuples(index=False))
        if data.times is not None:
            add("Failure times", [f"Time ({data.unit})"], ([data.origin + t] for t in data.times))
        add("Settings", *details.settings)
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
            cell = cell.isoformat() if isinstance(cell, date) else cell
            if isinstance(cell, str):
                sheet.write_string(number, column, cell, wrapped)
                widths[column] = max(widths[column], len(cell))
            elif not pd.isna(cell):
                sheet.write_number(number, column, float(cell))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(width + 2, _WIDEST))
    sheet.freeze_panes(top + 1, 0)
