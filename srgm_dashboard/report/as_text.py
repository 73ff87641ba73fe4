"""A few lines to paste into a mail or a chat, plain or as Markdown."""

import re
from collections.abc import Callable, Iterable
from urllib.parse import quote

from srgm_dashboard.present import formatting
from srgm_dashboard.present.tables import Table
from srgm_dashboard.report import printable
from srgm_dashboard.report.contents import Report

Linker = Callable[[str, str | None, str], str]
"""A bug's line from its key, its address and the rest."""


def plain(report: Report) -> bytes:
    return _lines(report, printable.line, _plain_bug, "")


def markdown(report: Report) -> bytes:
    return _lines(report, escaped, _markdown_bug, "**")


def criteria_lines(table: Table) -> list[str]:
    labels = [heading.partition(" (")[0] for heading in table.headings[2:]]

    def said(label: str, cell: str) -> str:
        # The column of chances also has facts, for what is counted and not forecast.
        return f"{'Holds' if cell in ('Yes', 'No', 'Not yet') else label}: {cell}."

    return [
        f"{name} (limit {limit}). "
        + " ".join(said(label, cell) for label, cell in zip(labels, cells, strict=True) if cell)
        for name, limit, *cells in table.rows
    ]


def escaped(text: str) -> str:
    """A backslash stops markup; a word joiner stops a mention or a bare link."""
    line = printable.line(text)
    joined = re.sub(r"(@|:(?=//)|www(?=\.))", "\\1\u2060", line, flags=re.IGNORECASE)
    return re.sub(r"([\\`*_\[\]<>#|~&$])", r"\\\1", joined)


def _lines(report: Report, text: Callable[[str], str], bug: Linker, bold: str) -> bytes:
    def listed(points: Iterable[str]) -> str:
        return "\n".join(f"- {point}" for point in points)

    points = [
        *(criteria_lines(report.criteria) if report.criteria else ()),
        *filter(None, [report.open_today]),
        *(f"{name}: {value} ({more})" for name, value, more in report.figures),
    ]
    paragraphs = [
        f"{bold}{text(report.title)}{bold}: {text(report.context)}",
        *(f"{bold}Note:{bold} {text(warning)}" for warning in report.warnings),
        f"{bold}{text(report.headline.label)}.{bold} {text(report.reason)}",
        listed(map(text, points)),
    ]
    if blocking := report.blocking:
        rows = zip(blocking.table.rows, blocking.links, strict=True)
        lines = (bug(key, link, ", ".join(filter(None, rest))) for (key, *rest), link in rows)
        paragraphs += [f"{bold}Blocking bugs.{bold} {text(blocking.sentence)}", listed(lines)]
    paragraphs.append(text(formatting.joined(report.news, *report.ahead)))
    if moves := report.moves():
        paragraphs.append(listed(text(f"{kind}: {which}") for kind, _, which in moves.rows))
    paragraphs.append(text(formatting.joined(report.closing, *report.remarks, report.piles_line)))
    return ("\n\n".join(filter(None, paragraphs)) + "\n").encode()


def _plain_bug(key: str, link: str | None, rest: str) -> str:
    return printable.line(f"{key}: {rest} {link or ''}")


def _markdown_bug(key: str, link: str | None, rest: str) -> str:
    name = f"[{escaped(key)}]({quote(link, safe=':/?#&=%+,;@')})" if link else escaped(key)
    return f"{name}: {escaped(rest)}"
