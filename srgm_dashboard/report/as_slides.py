"""The report as 16:9 PowerPoint slides. The first can stand alone."""

import io
import math
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

from pptx import Presentation
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Emu, Pt

from srgm_dashboard import __version__
from srgm_dashboard.present.charts import theme
from srgm_dashboard.present.meeting import against_previous, sentences
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report import contents, slide_charts, slide_plots
from srgm_dashboard.report.slide_charts import Plot, colour

# In points.
WIDTH, HEIGHT, MARGIN, GAP = 960, 540, 32, 6
INNER = WIDTH - 2 * MARGIN
MOST_ROWS = 8
_TITLE_ONLY = 5
_PLAIN_TABLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"
_TONES = {
    "info": ("#e8f1fa", "#0b5c99"),
    "good": ("#e4f4ec", "#00714f"),
    "warning": ("#fdf1d8", "#935700"),
    "error": ("#fbe6e0", "#b23a0a"),
}


def write(release: Release, recorded: Sequence[Decision] = ()) -> bytes:
    said, assessment = contents.answer(release, recorded), forecast_cache.assessment(release)
    record, deck = forecast_cache.track_record(release), _deck(said.title)

    def slide(title: str) -> _Slide:
        return _Slide(deck, title, said)

    first = slide(said.title)
    first.verdict(said)
    if said.criteria:
        first.table(said.criteria)
    else:
        figures = list(zip(*said.figures, strict=True))
        first.table(Table(list(figures[0]), [list(row) for row in figures[1:]]), large=True)
        if said.open_today:
            first.text(f"{said.open_today} No criterion limits them.", bold=True)
    first.chart(slide_plots.lead(assessment), said.closing)
    first.notes(said.remarks)

    trend = slide("Is it getting better?")
    trend.text(sentences.trend_line(release), 20)
    if against_previous.applies(release):
        trend.text(against_previous.sentence(release))
    found = [f"{name}: {value} ({more})." for name, value, more in said.figures[:2]]
    trend.chart(slide_plots.whole_test(release.data), " ".join(found))

    if bugs := contents.open_bugs(release):
        backlog, page = assessment.forecast.backlog, slide("Open bugs")
        page.text(" ".join(bugs.lines[:2]), 16)
        page.table(bugs.by_severity)
        if backlog and backlog.ledger.levels.has_total:
            page.chart(slide_plots.open_bugs(assessment), bugs.lines[2])
        if bugs.remedies and bugs.remedies_answer:
            page = slide("What would it take?")
            page.text(bugs.remedies_answer, 20)
            page.table(bugs.remedies, first_column=0.7)
            if waived := bugs.tables.get("Waived bugs"):
                page.table(waived)

    page = slide("How far can we trust the forecast?")
    page.text(sentences.record_line(record), 20)
    if record.checks:
        page.chart(slide_plots.track_record(record), sentences.record_detail(record))

    buffer = io.BytesIO()
    deck.save(buffer)
    return buffer.getvalue()


def _deck(title: str) -> Any:
    deck = Presentation()
    deck.slide_width, deck.slide_height = Pt(WIDTH), Pt(HEIGHT)
    about, now = deck.core_properties, datetime.now(UTC)
    about.title, about.comments = _printable(title)[:255], ""
    about.author = about.last_modified_by = f"srgm {__version__}"
    about.created = about.modified = now
    # The library's template is 4:3, which would misplace the text of slides added later.
    for layout in (deck.slide_master, *deck.slide_layouts):
        for shape in layout.placeholders:
            if shape._element.spPr.xfrm is not None:
                shape.left, shape.width = Emu(shape.left * 4 // 3), Emu(shape.width * 4 // 3)
    return deck


class _Slide:
    """Each part goes under the last. Every slide says which data it is, as it may travel alone."""

    def __init__(self, deck: Any, title: str, said: contents.Answer) -> None:
        self._slide = deck.slides.add_slide(deck.slide_layouts[_TITLE_ONLY])
        self._top = 14.0
        heading = self._slide.shapes.title
        size = 28 if len(title) < 55 else 18
        heading.left, heading.top, heading.width, heading.height = self._take(title, size, gap=0)
        _write(heading.text_frame, title, size, bold=True)
        context = said.context if title == said.title else f"{said.title}. {said.context}"
        self.text(context, 14, theme.MUTED)
        if said.warnings:
            self.text(" ".join(said.warnings), 14, _TONES["error"][1], bold=True)

    def text(self, text: str, size: int = 14, ink: str = theme.INK, bold: bool = False) -> None:
        box = self._slide.shapes.add_textbox(*self._take(text, size))
        _write(box.text_frame, text, size, ink, bold)

    def notes(self, texts: Sequence[str]) -> None:
        self._slide.notes_slide.notes_text_frame.text = "\n".join(map(_printable, texts))

    def verdict(self, said: contents.Answer) -> None:
        pale, strong = _TONES[said.headline.tone]
        reason, badge = " ".join(filter(None, [said.headline.sentence, said.advice])), 170
        height = _height(reason, 18, INNER - badge - 20) + 14
        for left, width, fill, ink, text in (
            (MARGIN, badge, strong, "#ffffff", said.headline.label),
            (MARGIN + badge, INNER - badge, pale, theme.INK, reason),
        ):
            box = Pt(left), Pt(self._top), Pt(width), Pt(height)
            shape = self._slide.shapes.add_shape(MSO_SHAPE.RECTANGLE, *box)
            shape.fill.solid()
            shape.fill.fore_color.rgb = colour(fill)
            shape.line.fill.background()
            shape.shadow.inherit = False
            _write(shape.text_frame, text, 18, ink, bold=fill == strong, inset=10)
        self._top += height + GAP

    def table(self, table: Table, first_column: float | None = None, large: bool = False) -> None:
        """`large` makes the first row that of headline figures."""
        rows, columns = [table.headings, *table.rows[:MOST_ROWS]], len(table.headings)
        if more := len(table.rows[MOST_ROWS:]):
            rows.append([f"and {more:,} more", *[""] * (columns - 1)])
        first = INNER * (first_column or 1 / columns)
        widths = [first, *[(INNER - first) / max(columns - 1, 1)] * (columns - 1)]
        sizes = [13, 22 if large else 15, *[13 if large else 15] * (len(rows) - 2)]
        heights = [
            max(_height(text, size, width) for text, width in zip(row, widths, strict=True))
            for row, size in zip(rows, sizes, strict=False)
        ]
        box = Pt(MARGIN), Pt(self._top), Pt(INNER), Pt(sum(heights))
        drawn = self._slide.shapes.add_table(len(rows), columns, *box).table
        drawn._tbl.tblPr[0].text = _PLAIN_TABLE
        for column, width in zip(drawn.columns, widths, strict=True):
            column.width = Pt(width)
        for number, (row, texts) in enumerate(zip(drawn.rows, rows, strict=True)):
            row.height = Pt(heights[number])
            for cell, text in zip(row.cells, texts, strict=True):
                cell.margin_left = cell.margin_top = cell.margin_bottom = 0
                ink = theme.MUTED if sizes[number] == 13 else theme.INK
                _write(cell.text_frame, text, sizes[number], ink, bold=large and number == 1)
        self._top += sum(heights) + GAP

    def chart(self, plot: Plot, caption: str) -> None:
        """It takes the room that is left above its caption."""
        height = max(HEIGHT - 14 - self._top - _height(caption, 14, INNER), 120)
        slide_charts.add(self._slide, plot, (Pt(MARGIN), Pt(self._top), Pt(INNER), Pt(height)))
        self._top += height
        self.text(caption)

    def _take(self, text: str, size: int, gap: int = GAP) -> tuple[Pt, Pt, Pt, Pt]:
        top, height = self._top, _height(text, size, INNER)
        self._top += height + gap
        return Pt(MARGIN), Pt(top), Pt(INNER), Pt(height)


def _height(text: str, size: int, width: float) -> float:
    """A generous guess, since only the program that shows a slide can measure its text."""
    return max(math.ceil(len(text) * 0.52 * size / width), 1) * 1.25 * size + 2


def _write(
    frame: Any, text: str, size: int, ink: str = theme.INK, bold: bool = False, inset: int = 0
) -> None:
    frame.word_wrap, frame.vertical_anchor = True, MSO_ANCHOR.MIDDLE
    frame.margin_left = frame.margin_right = Pt(inset)
    frame.margin_top = frame.margin_bottom = 0
    paragraph = frame.paragraphs[0]
    paragraph.alignment, paragraph.font.size = PP_ALIGN.LEFT, Pt(size)
    run = paragraph.add_run()
    run.text = _printable(text)
    run.font.size, run.font.bold, run.font.color.rgb = Pt(size), bold, colour(ink)


def _printable(text: str) -> str:
    return "".join(letter for letter in " ".join(text.split()) if letter >= " ")
