"""The report's tables as a workbook. Text is always written as text, never as a formula."""

import io
import warnings
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

import pandas as pd
import xlsxwriter

from srgm_core.reading.result import Piles
from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import trend
from srgm_dashboard.release import forecast_cache
from srgm_dashboard.report import printable
from srgm_dashboard.report.contents import Blocking, Report
from srgm_dashboard.report.details import Details

_Rows = tuple[Sequence[str], Iterable[Sequence[Any]]]
"""Headings, and the rows under them."""
_WIDEST = 90


class _Link(NamedTuple):
    key: str
    address: str


def write(report: Report) -> bytes:
    buffer, warning = io.BytesIO(), formatting.look_back(report.release)
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        for name, table in _tables(report).items():
            if table:
                _add_sheet(book, name, table, warning)
    return buffer.getvalue()


def _tables(report: Report) -> dict[str, _Rows | None]:
    release, data = report.release, report.release.data
    more, bugs, ways = Details(release), report.open_bugs(), report.ways()
    notes = [report.advice, report.news, *report.ahead, report.closing, *report.remarks]
    notes += [report.piles_line, *(bugs.lines if bugs else ())]
    notes += [more.remaining, more.recommendation, *more.origin]
    summary = [
        ["Data", report.context],
        *(["Warning", text] for text in report.warnings),
        ["Verdict", report.headline.label],
        ["Reason", report.headline.sentence],
        *([name, f"{value} ({line})"] for name, value, line in report.figures),
        *(["Note", text] for text in notes if text),
    ]
    checks = [
        [data.origin + data.ends[check.until - 1], *check.expected, check.actual]
        for check in forecast_cache.track_record(release).checks
    ]
    sheets = [trend.sheet(data, forecast_cache.trend(release)), more.models, more.data]
    sheets += bugs.sheets if bugs else []
    times = None if data.times is None else [[data.origin + time] for time in data.times]
    return {
        "Summary": (["Release", report.title], summary),
        "Criteria": report.criteria,
        "Blocking bugs": report.blocking and _linked(report.blocking),
        "What changed": report.comparison(),
        "Changes by bug": report.moves(most=None),
        "What it would take": ways and ways.table,
        "Forecast": more.outlook,
        **({"Open by severity": bugs.by_severity, **bugs.tables} if bugs else {}),
        **report.records(),
        "Rows of the export": _rows(report.piles) if report.piles else None,
        "Track record": (["Period ending", "Low (5%)", "Forecast", "High (95%)", "Actual"], checks),
        **{each.title: (list(each.frame), each.frame.itertuples(index=False)) for each in sheets},
        "Failure times": None if times is None else ([f"Time ({data.unit})"], times),
        "Settings": more.settings,
    }


def _linked(blocking: Blocking) -> _Rows:
    rows = zip(blocking.table.rows, blocking.links, strict=True)
    return blocking.table.headings, [
        [_Link(key, link) if link else key, *rest] for (key, *rest), link in rows
    ]


def _rows(piles: Piles) -> _Rows:
    rows = [
        [row.line, row.key, pile, row.reason] for pile, own in piles.named.items() for row in own
    ]
    return ["Row", "Key", "Counted as", "Why"], sorted(rows)


def _add_sheet(book: xlsxwriter.Workbook, name: str, table: _Rows, warning: str | None) -> None:
    headings, rows = table
    sheet, top = book.add_worksheet(name), 1 if warning else 0
    bold, wrapped = book.add_format({"bold": True}), book.add_format({"text_wrap": True})
    if warning:
        sheet.write_string(
            0, 0, printable.line(warning), book.add_format({"bold": True, "font_color": "#b23a0a"})
        )
    widths = [max(len(heading), 10) for heading in headings]
    for column, heading in enumerate(headings):
        sheet.write_string(top, column, printable.line(heading), bold)
    for number, row in enumerate(rows, start=top + 1):
        for column, cell in enumerate(row):
            cell = cell.isoformat() if isinstance(cell, date) else cell
            if isinstance(cell, _Link):
                # Excel refuses some addresses. The key is written either way.
                with warnings.catch_warnings(action="ignore"):
                    refused = sheet.write_url(number, column, cell.address)
                style = wrapped if refused else book.get_default_url_format()
                sheet.write_string(number, column, printable.line(cell.key), style)
            elif isinstance(cell, str):
                sheet.write_string(number, column, printable.lines(cell), wrapped)
                widths[column] = max(widths[column], len(cell))
            elif not pd.isna(cell):
                sheet.write_number(number, column, float(cell))
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(width + 2, _WIDEST))
    sheet.freeze_panes(top + 1, 0)
