"""The slides under one title. Each part goes under the last, or on a further slide."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.util import Pt

from srgm_dashboard.present.charts import theme
from srgm_dashboard.present.tables import Table
from srgm_dashboard.report import printable
from srgm_dashboard.report.slides import charts, text_size
from srgm_dashboard.report.slides.charts import Plot, colour
from srgm_dashboard.report.slides.deck import HEIGHT, WIDTH

# In points.
MARGIN, GAP, TOP = 32, 6, 14
INNER, BOTTOM = WIDTH - 2 * MARGIN, HEIGHT - TOP
TONES = {
    "info": ("#e8f1fa", "#0b5c99"),
    "good": ("#e4f4ec", "#00714f"),
    "warning": ("#fdf1d8", "#935700"),
    "error": ("#fbe6e0", "#b23a0a"),
}
_LEAST_CHART, _BADGE, _INSET, _CELL_GAP = 170, 170, 10, 12
_WARNING_LINES, _TEXT_LINES, _CELL_LINES = 3, 8, 12
_TITLE_ONLY = 5
_PLAIN_TABLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"


class Cell(NamedTuple):
    """A table's cell that is more than its text."""

    link: str | None = None
    tone: str | None = None


def fits_on_every_slide(warning: str) -> bool:
    return _fitted(warning, 13, INNER, _WARNING_LINES) == printable.line(warning)


class Topic:
    """Every slide repeats the context and the warning, as it may travel alone."""

    def __init__(self, deck: Any, title: str, context: str, warning: str = "") -> None:
        self._deck, self._head = deck, (title, context, warning)
        self._add_slide()

    @property
    def room(self) -> float:
        return BOTTOM - self._top

    def text(self, text: str, size: int = 14, ink: str = theme.INK, bold: bool = False) -> None:
        text = _fitted(text, size, INNER, _TEXT_LINES)
        box = self._take(text_size.height(text, size, INNER))
        _write(self._slide.shapes.add_textbox(*box).text_frame, text, size, ink, bold)

    def notes(self, texts: Sequence[str]) -> None:
        self._slide.notes_slide.notes_text_frame.text = "\n".join(map(printable.line, texts))

    def banner(self, label: str, sentence: str, tone: str) -> None:
        (pale, strong), room = TONES[tone], INNER - _BADGE - 2 * _INSET
        sentence = _fitted(sentence, 17, room, _TEXT_LINES)
        _, top, _, height = self._take(text_size.height(sentence, 17, room) + 14)
        for left, width, fill, ink, text in (
            (MARGIN, _BADGE, strong, "#ffffff", label),
            (MARGIN + _BADGE, INNER - _BADGE, pale, theme.INK, sentence),
        ):
            box = Pt(left), top, Pt(width), height
            shape = self._slide.shapes.add_shape(MSO_SHAPE.RECTANGLE, *box)
            charts.paint(shape.fill, fill)
            shape.line.fill.background()
            shape.shadow.inherit = False
            _write(shape.text_frame, text, 17, ink, bold=fill == strong, inset=_INSET)

    def figures(self, figures: Sequence[Sequence[str]]) -> None:
        """Side by side: each one's name, its value in large type, and a line more."""
        sizes, widths = (13, 22, 13), [INNER / len(figures)] * len(figures)
        rows = zip(zip(*figures, strict=True), sizes, strict=True)
        self._draw([_row(texts, size, widths, 2) for texts, size in rows], widths)

    def table(self, table: Table, cells: Sequence[Sequence[Cell]] = (), size: int = 14) -> None:
        head, body, widths = _measured(table, cells, size)
        shown = [head]
        for row in body:
            if sum(each.height for each in (*shown, row)) > self.room:
                if shown[1:]:
                    self._draw(shown, widths)
                self._add_slide()
                shown = [head]
            shown.append(row)
        self._draw(shown, widths)

    def fits(self, table: Table, size: int) -> bool:
        """Whether the whole table has room on this slide."""
        head, body, _ = _measured(table, (), size)
        return sum(row.height for row in (head, *body)) <= self.room

    def chart(self, plot: Plot, caption: str) -> None:
        """It takes the room that is left above its caption."""
        below = text_size.height(_fitted(caption, 14, INNER, _TEXT_LINES), 14, INNER) + GAP + 1
        if self.room - below < _LEAST_CHART:
            self._add_slide()
        charts.add(self._slide, plot, self._take(self.room - below))
        if caption:
            self.text(caption)

    def _add_slide(self) -> None:
        title, context, warning = self._head
        self._slide = self._deck.slides.add_slide(self._deck.slide_layouts[_TITLE_ONLY])
        self._top: float = TOP
        size = 26 if text_size.width(title, 26) < INNER else 18
        heading, title = self._slide.shapes.title, _fitted(title, size, INNER, 1)
        box = self._take(text_size.height(title, size, INNER) - 2)
        heading.left, heading.top, heading.width, heading.height = box
        _write(heading.text_frame, title, size, bold=True)
        self.text(_fitted(context, 13, INNER, 2), 13, theme.MUTED)
        if warning:
            self.text(_fitted(warning, 13, INNER, _WARNING_LINES), 13, TONES["error"][1], bold=True)

    def _take(self, height: float) -> tuple[Pt, Pt, Pt, Pt]:
        if height > self.room:
            self._add_slide()
        top, self._top = self._top, self._top + height + GAP
        return Pt(MARGIN), Pt(top), Pt(INNER), Pt(height)

    def _draw(self, rows: Sequence["_Row"], widths: Sequence[float]) -> None:
        box = self._take(sum(row.height for row in rows))
        table = self._slide.shapes.add_table(len(rows), len(widths), *box).table
        table._tbl.tblPr[0].text = _PLAIN_TABLE
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Pt(width)
        for number, (drawn, row) in enumerate(zip(table.rows, rows, strict=True)):
            drawn.height = Pt(row.height)
            for cell, text, more in zip(drawn.cells, row.texts, row.cells, strict=True):
                cell.margin_left = cell.margin_top = cell.margin_bottom = 0
                ink = TONES[more.tone][1] if more.tone else theme.INK if number else theme.MUTED
                run = _write(cell.text_frame, text, row.size, ink, bool(more.tone) or row.size > 20)
                if more.link and text:
                    run.hyperlink.address = more.link


class _Row(NamedTuple):
    texts: list[str]
    cells: list[Cell]
    size: int
    height: float


def _row(
    texts: Sequence[str], size: int, widths: Sequence[float], lines: int, cells: Sequence[Cell] = ()
) -> _Row:
    rooms = [width - _CELL_GAP for width in widths]
    texts = [_fitted(text, size, room, lines) for text, room in zip(texts, rooms, strict=True)]
    heights = (text_size.height(text, size, room) for text, room in zip(texts, rooms, strict=True))
    return _Row(texts, [*cells, *[Cell()] * (len(texts) - len(cells))], size, max(heights))


def _measured(
    table: Table, cells: Sequence[Sequence[Cell]], size: int
) -> tuple[_Row, list[_Row], list[float]]:
    widths, extras = _column_widths(table, size), [*cells, *[()] * (len(table.rows) - len(cells))]
    body = [
        _row(row, size, widths, _CELL_LINES, own)
        for row, own in zip(table.rows, extras, strict=True)
    ]
    return _row(table.headings, size - 1, widths, 2), body, widths


def _column_widths(table: Table, size: int) -> list[float]:
    """Narrow columns get all that they need, and the wide ones share the rest."""
    needs = [
        max(text_size.width(text, size) for text in column) + _CELL_GAP + 2
        for column in zip(table.headings, *table.rows, strict=True)
    ]
    if (spare := INNER - sum(needs)) >= 0:
        return [need + spare / len(needs) for need in needs]
    left, widths = float(INNER), list(needs)
    for done, at in enumerate(sorted(range(len(needs)), key=needs.__getitem__)):
        widths[at] = min(needs[at], left / (len(needs) - done))
        left -= widths[at]
    return widths


def _fitted(text: str, size: int, room: float, lines: int) -> str:
    return text_size.shortened(printable.line(text), size, room, lines)


def _write(
    frame: Any, text: str, size: int, ink: str = theme.INK, bold: bool = False, inset: int = 0
) -> Any:
    frame.word_wrap, frame.vertical_anchor = True, MSO_ANCHOR.MIDDLE
    frame.margin_left = frame.margin_right = Pt(inset)
    frame.margin_top = frame.margin_bottom = 0
    paragraph = frame.paragraphs[0]
    paragraph.alignment, paragraph.font.size = PP_ALIGN.LEFT, Pt(size)
    run = paragraph.add_run()
    # An empty cell would be as high as a line of the default size.
    run.text, run.font.name = text or " ", text_size.FONT
    run.font.size, run.font.bold, run.font.color.rgb = Pt(size), bold, colour(ink)
    return run
