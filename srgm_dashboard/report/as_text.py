"""A few lines to paste into a mail or a chat, plain or as Markdown."""

import re
from collections.abc import Callable, Sequence

from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report import contents


def plain(release: Release, recorded: Sequence[Decision] = ()) -> bytes:
    return _lines(contents.answer(release, recorded), _one_line, "")


def markdown(release: Release, recorded: Sequence[Decision] = ()) -> bytes:
    return _lines(contents.answer(release, recorded), _escaped, "**")


def _lines(said: contents.Answer, text: Callable[[str], str], bold: str) -> bytes:
    headline = said.headline
    reason = " ".join(filter(None, [headline.sentence, said.advice]))
    points = [
        *_criteria(said.criteria),
        *filter(None, [said.open_today]),
        *(f"{name}: {value} ({more})" for name, value, more in said.figures),
    ]
    paragraphs = [
        f"{bold}{text(said.title)}{bold}: {text(said.context)}",
        *(f"{bold}Note:{bold} {text(warning)}" for warning in said.warnings),
        f"{bold}{headline.label}.{bold} {text(reason)}",
        "\n".join(f"- {text(point)}" for point in points),
        text(" ".join([said.closing, *said.remarks])),
    ]
    return ("\n\n".join(paragraphs) + "\n").encode()


def _criteria(table: Table | None) -> list[str]:
    if table is None:
        return []
    labels = [heading.partition(" (")[0] for heading in table.headings[2:]]
    return [
        f"{name} (limit {limit}). "
        + " ".join(f"{label}: {cell}." for label, cell in zip(labels, cells, strict=True) if cell)
        for name, limit, *cells in table.rows
    ]


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _escaped(text: str) -> str:
    """A backslash stops markup; a word joiner stops a mention or a bare link."""
    joined = re.sub(r"(@|:(?=//)|www(?=\.))", "\\1\u2060", _one_line(text), flags=re.IGNORECASE)
    return re.sub(r"([\\`*_\[\]<>#|~&$])", r"\\\1", joined)
