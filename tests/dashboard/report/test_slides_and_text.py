import io
from dataclasses import replace

import openpyxl
import pytest
from pptx import Presentation

from srgm_core import Target
from srgm_dashboard.present.meeting import figures, verdict
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import samples
from srgm_dashboard.release.shipped import Shipped
from srgm_dashboard.report import as_slides, as_text
from srgm_dashboard.report.contents import Report

BUGS = samples.load(samples.WITH_BUGS)
TELECOM = replace(samples.load(samples.DEFAULT), target=Target(1, planned_time=36))
HOSTILE = "=1+1 **b** [l](http://elsewhere.invalid) <b> @all\x0b"


def deck(release):
    return Presentation(io.BytesIO(as_slides.write(Report(release))))


def words(slide):
    return [shape.text_frame.text for shape in slide.shapes if shape.has_text_frame]


def test_the_first_slide_stands_alone_with_a_native_chart():
    slides = deck(BUGS)
    assert slides.slide_width / slides.slide_height == pytest.approx(16 / 9)
    first = slides.slides[0]
    assert (first.shapes.title.text, verdict.of(BUGS).label) == (BUGS.name, "At risk")
    assert "At risk" in words(first)
    table = next(shape.table for shape in first.shapes if shape.has_table)
    cells = [[cell.text for cell in row.cells] for row in table.rows]
    assert cells[1:] == figures.criteria(BUGS).rows
    chart = next(shape.chart for shape in first.shapes if shape.has_chart)
    series = {each.name: each.values for plot in chart.plots for each in plot.series}
    assert series["Open"][BUGS.data.periods - 1] == 21
    assert set(series["Limit: 18"]) == {18}


@pytest.mark.parametrize(
    ("shipped", "name", "week"),
    [
        (None, "Planned: week 36", "Week 36"),
        (Shipped(time=26), "Shipped: week 26", "Week 26"),
        (Shipped(time=30), "Shipped: week 30", "Week 30"),
    ],
)
def test_the_first_slide_marks_the_shipping_day_or_else_the_planned_one(shipped, name, week):
    first = deck(replace(TELECOM, shipped=shipped)).slides[0]
    lines = next(shape.chart for shape in first.shapes if shape.has_chart).plots[-1]
    assert [each.name for each in lines.series] == ["Forecast rate", "Target", name]
    points = zip(lines.categories, lines.series[2].values, strict=True)
    assert [label for label, value in points if value is not None] == [week]


@pytest.mark.parametrize(("release", "count"), [(BUGS, 8), (replace(TELECOM, last=20), 4)])
def test_every_slide_holds_its_parts_and_any_warning(release, count):
    slides = deck(release)
    assert len(slides.slides) == count
    for slide in slides.slides:
        assert all(shape.top + shape.height <= slides.slide_height for shape in slide.shapes)
        assert any(text.startswith("A look back") for text in words(slide)) == release.looks_back


def test_users_text_stays_text_on_slides_and_in_their_workbooks():
    data = replace(TELECOM.full, unit="=1+1")
    first = deck(replace(TELECOM, name=HOSTILE, full=data)).slides[0]
    assert first.shapes.title.text == HOSTILE.strip()
    chart = next(shape.chart for shape in first.shapes if shape.has_chart)
    sheet = openpyxl.load_workbook(io.BytesIO(chart.part.chart_workbook.xlsx_part.blob)).active
    assert (sheet["A2"].value[:4], sheet["A2"].data_type) == ("=1+1", "s")


def test_a_few_lines_carry_the_verdict_and_escape_users_text():
    release = replace(BUGS, name=HOSTILE)
    plain, markdown = (
        as_text.plain(Report(release)).decode(),
        as_text.markdown(Report(release)).decode(),
    )
    assert plain.startswith(HOSTILE.strip())
    assert f"At risk. {verdict.of(BUGS).sentence}" in plain
    assert "- Open Majors (limit 18). Today: 21" in markdown
    assert markdown.startswith("**=1+1 \\*\\*b\\*\\* \\[l\\](http:\u2060//")
    assert "\\<b\\> @\u2060all" in markdown


def test_a_withheld_chance_does_not_read_as_if_the_criterion_held():
    rows = [["Open Majors", "70", "failures are rising"], ["Sign-offs", "1", "Not yet"]]
    assert as_text.criteria_lines(Table(["Criterion", "Limit", "Chance"], rows)) == [
        "Open Majors (limit 70). Chance: failures are rising.",
        "Sign-offs (limit 1). Holds: Not yet.",
    ]
