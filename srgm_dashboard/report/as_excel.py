"""The report's tables as a workbook. Text is always written as text, never as a formula."""

import io
import warnings
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

import pandas as pd
import xlsxwriter

from srgm_dashboard.present import formatting
from srgm_dashboard.present.explain import trend
from srgm_dashboard.present.open_bugs import changes as moved_bugs
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report import contents, details, printable
from srgm_dashboard.report.occasion import PLAIN, Occasion

_WIDEST = 90


class _Link(NamedTuple):
    key: str
    address: str


def write(release: Release, recorded: Sequence[Decision] = (), occasion: Occasion = PLAIN) -> bytes:
    said, more = contents.answer(release, recorded, occasion), details.of(release)
    data, bugs, ways = release.data, contents.open_bugs(release), contents.ways(release)
    notes = [said.headline.advice, said.news, *said.ahead, said.closing, *said.remarks, said.rows]
    notes += [*(bugs.lines if bugs else ()), more.remaining, more.recommendation, *more.origin]
    summary = [
        ["Data", said.context],
        *(["Warning", text] for text in said.warnings),
        ["Verdict", said.headline.label],
        ["Reason", said.headline.sentence],
        *([name, f"{value} ({line})"] for name, value, line in said.figures),
        *(["Note", text] for text in notes if text),
    ]
    tables: dict[str, tuple[Sequence[str], Sequence[Sequence[Any]]] | None] = {
        "Criteria": said.criteria,
        "Blocking bugs": said.blocking and _linked(said.blocking),
        "What changed": said.comparison,
        "Changes by bug": said.moves and moved_bugs.table(release, recorded, most=None),
        "What it would take": ways and ways.table,
        "Forecast": more.outlook,
        **({"Open by severity": bugs.by_severity, **bugs.tables} if bugs else {}),
        **contents.records(release, recorded),
        "Rows of the export": _rows(release),
    }
    sheets = [trend.sheet(data, forecast_cache.trend(release)), more.models, more.data]
    sheets += bugs.sheets if bugs else []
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
        add("Settings", *more.settings)
    return buffer.getvalue()


def _linked(blocking: contents.Blocking) -> tuple[list[str], list[list[Any]]]:
    rows = zip(blocking.table.rows, blocking.links, strict=True)
    return blocking.table.headings, [
        [_Link(key, link) if link else key, *rest] for (key, *rest), link in rows
    ]


def _rows(release: Release) -> tuple[list[str], list[list[Any]]] | None:
    if (piles := contents.piles(release)) is None:
        return None
    rows = [
        [row.line, row.key, pile, row.reason] for pile, own in piles.named.items() for row in own
    ]
    return ["Row", "Key", "Counted as", "Why"], sorted(rows)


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
