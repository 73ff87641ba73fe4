"""PowerPoint's own charts, which its users can edit and restyle."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from pptx.chart.data import CategoryChartData
from pptx.chart.xlsx import CategoryWorkbookWriter
from pptx.dml.color import RGBColor
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION, XL_MARKER_STYLE, XL_TICK_MARK
from pptx.enum.dml import MSO_LINE
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls, qn
from pptx.util import Pt

from srgm_dashboard.present.charts import theme
from srgm_dashboard.report import printable
from srgm_dashboard.report.slides import text_size

Values = Sequence[float | None]
BAND = "#cfe4f1"
MOST_LABELS = 10
_ANY_SLANT = "-60000000"
_DRAWING = nsdecls("c", "a")


class Series(NamedTuple):
    name: str
    values: Values
    colour: str
    kind: str = "line"
    """Or "dashed", "points" or "bars"."""


class Plot(NamedTuple):
    y_title: str
    categories: Sequence[str]
    series: Sequence[Series]
    band: tuple[Values, Values] | None = None
    """The ends of a 90% range."""
    top: float | None = None


def colour(code: str) -> RGBColor:
    return RGBColor.from_string(code.lstrip("#"))


def paint(fill: Any, code: str) -> None:
    fill.solid()
    fill.fore_color.rgb = colour(code)


def add(slide: Any, plot: Plot, box: tuple[int, int, int, int]) -> None:
    data = _ChartData()
    data.categories = map(printable.line, plot.categories)
    if plot.band:
        low, high = plot.band
        data.add_series("Low end of the range", low)
        widths = [None if a is None or b is None else b - a for a, b in zip(low, high, strict=True)]
        data.add_series("90% range", widths)
    for series in plot.series:
        data.add_series(printable.line(series.name), series.values)
    frame = slide.shapes.add_chart(XL_CHART_TYPE.LINE_MARKERS, *box, data)
    frame._element.nvGraphicFramePr.cNvPr.set("descr", printable.line(plot.y_title))
    chart = frame.chart
    drawn = list(chart.plots[0].series)
    band, rest = (drawn[:2], drawn[2:]) if plot.band else ([], drawn)
    _style_axes(chart, plot)
    # Lines come last, so that they lie on top.
    if band:
        _as_bars(chart, band[0], None)
        _as_bars(chart, band[1], BAND)
        hidden = f'<c:legendEntry {_DRAWING}><c:idx val="0"/><c:delete val="1"/></c:legendEntry>'
        chart.legend._element.find(qn("c:legendPos")).addnext(parse_xml(hidden))
    for own, series in zip(rest, plot.series, strict=True):
        if series.kind == "bars":
            _as_bars(chart, own, series.colour)
        else:
            _style_line(own, series)
    if all(series.kind == "bars" for series in plot.series):
        lines = chart._chartSpace.find(f".//{qn('c:lineChart')}")
        lines.getparent().remove(lines)


def _style_axes(chart: Any, plot: Plot) -> None:
    chart.font.size, chart.font.color.rgb = Pt(13), colour(theme.INK)
    chart.font.name = text_size.FONT
    chart.has_title, chart.has_legend = False, True
    chart.legend.position, chart.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False
    across, up = chart.category_axis, chart.value_axis
    up.minimum_scale, up.maximum_scale = 0, plot.top
    up.axis_title.text_frame.text = text_size.shortened(printable.line(plot.y_title), 14, 170, 2)
    font = up.axis_title.text_frame.paragraphs[0].runs[0].font
    font.size, font.bold = Pt(14), False
    up.major_gridlines.format.line.color.rgb = colour(theme.GRID)
    up.format.line.fill.background()
    up.major_tick_mark = across.major_tick_mark = XL_TICK_MARK.NONE
    across.tick_labels.font.size = Pt(12)
    # LibreOffice skips no labels. Unless it is free to slant them, it wraps them letter by letter.
    across._element.find(f"{qn('c:txPr')}/{qn('a:bodyPr')}").set("rot", _ANY_SLANT)
    skip = f'<c:tickLblSkip {_DRAWING} val="{-(-len(plot.categories) // MOST_LABELS)}"/>'
    across._element.find(qn("c:lblOffset")).addnext(parse_xml(skip))


def _style_line(own: Any, series: Series) -> None:
    own.smooth = False
    if series.kind == "points":
        own.format.line.fill.background()
        own.marker.style, own.marker.size = XL_MARKER_STYLE.DIAMOND, 11
        paint(own.marker.format.fill, series.colour)
        own.marker.format.line.color.rgb = colour(series.colour)
        # LibreOffice takes a marker's colour from the series.
        paint(own.format.fill, series.colour)
        return
    own.marker.style = XL_MARKER_STYLE.NONE
    own.format.line.color.rgb, own.format.line.width = colour(series.colour), Pt(2.5)
    if series.kind == "dashed":
        own.format.line.dash_style = MSO_LINE.DASH


def _as_bars(chart: Any, own: Any, fill: str | None) -> None:
    """python-pptx makes no mixed charts, so the series moves to a bar chart on the same axes."""
    lines = chart._chartSpace.find(f".//{qn('c:lineChart')}")
    bars = chart._chartSpace.find(f".//{qn('c:barChart')}")
    if bars is None:
        axes = "".join(f'<c:axId val="{axis.get("val")}"/>' for axis in lines.findall(qn("c:axId")))
        bars = parse_xml(
            f'<c:barChart {_DRAWING}><c:barDir val="col"/><c:grouping val="stacked"/>'
            f'<c:varyColors val="0"/><c:gapWidth val="15"/><c:overlap val="100"/>'
            f"{axes}</c:barChart>"
        )
        lines.addprevious(bars)
    if fill is None:
        own.format.fill.background()
    else:
        paint(own.format.fill, fill)
    for name in ("c:marker", "c:smooth"):
        for element in own._element.findall(qn(name)):
            own._element.remove(element)
    bars.find(qn("c:gapWidth")).addprevious(own._element)


class _TextWriter(CategoryWorkbookWriter):
    """The workbook behind a chart holds users' names, which must not become formulas or links."""

    def _populate_worksheet(self, workbook: Any, worksheet: Any) -> None:
        worksheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
        super()._populate_worksheet(workbook, worksheet)


class _ChartData(CategoryChartData):
    @property
    def _workbook_writer(self) -> CategoryWorkbookWriter:
        return _TextWriter(self)
