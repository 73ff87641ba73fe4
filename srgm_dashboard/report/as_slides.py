"""The report as 16:9 PowerPoint slides. The first can stand alone."""

from collections.abc import Callable

from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.meeting import against_previous, lead_chart, sentences
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import forecast_cache
from srgm_dashboard.report.contents import Blocking, Report
from srgm_dashboard.report.slides import deck, plots, topic
from srgm_dashboard.report.slides.topic import Cell, Topic

MOST_BLOCKING = 200
Opener = Callable[[str], Topic]


def write(report: Report) -> bytes:
    slides, warning = deck.new(report.title), " ".join(report.warnings)

    def start(title: str) -> Topic:
        return Topic(slides, title, f"{report.context} · {report.title}", warning)

    _verdict(Topic(slides, report.title, report.context, warning), report)
    if not topic.fits_on_every_slide(warning):
        page = Topic(slides, "Warnings", f"{report.context} · {report.title}")
        for each in report.warnings:
            page.text(each, 16)
    if report.blocking:
        _blocking(start("Blocking bugs"), report.blocking)
    if report.news:
        page = start("What changed")
        page.text(report.news, 18)
        for table in filter(None, [report.moves(), report.comparison()]):
            page.table(table)
    if ways := report.ways():
        page = start("What would it take?")
        page.text(ways.line, 18)
        page.table(ways.table, size=16)
    _forecasts(start, report)
    for title, table in report.records().items():
        start(title).table(table)
    return deck.saved(slides)


def _verdict(page: Topic, report: Report) -> None:
    page.notes(
        [report.title, *report.warnings, *report.ahead, *report.remarks, report.piles_line or ""]
    )
    page.banner(report.headline.label, report.reason, report.headline.tone)
    if report.criteria:
        page.table(report.criteria)
    else:
        page.figures(report.figures)
        if report.open_today:
            page.text(report.open_today + report.unlimited, bold=True)
    page.chart(plots.lead(report.assessment), report.closing)


def _blocking(page: Topic, blocking: Blocking) -> None:
    headings, rows = blocking.table
    page.text(blocking.sentence, 18)
    page.table(
        Table(headings, rows[:MOST_BLOCKING]),
        [[Cell(link)] for link in blocking.links[:MOST_BLOCKING]],
    )
    if more := len(rows[MOST_BLOCKING:]):
        page.text(f"The HTML and Excel reports list {more:,} more.")


def _forecasts(start: Opener, report: Report) -> None:
    release, assessment = report.release, report.assessment
    page = start("Is it getting better?")
    page.text(sentences.trend_line(release), 18)
    if against_previous.applies(release):
        page.text(against_previous.sentence(release))
    found = [f"{name}: {value} ({more})." for name, value, more in report.figures[:2]]
    page.chart(plots.whole_test(release.data), " ".join([*found, *report.after_release]))

    if report.tests:
        page, lead = start("Tests"), lead_chart.criterion(assessment)
        page.text(" ".join(report.tests), 18)
        if assessment.forecast.tests and not (lead and lead.kind in rounding.SHARES):
            page.chart(plots.tests(assessment), "")

    if bugs := report.open_bugs():
        backlog, page = assessment.forecast.backlog, start("Open bugs")
        page.text(formatting.joined(*bugs.lines[:2], report.piles_line), 16)
        page.table(bugs.by_severity)
        if backlog and backlog.ledger.levels.has_total:
            page.chart(plots.open_bugs(assessment), bugs.lines[2])

    record = forecast_cache.track_record(release)
    page = start("How far can we trust the forecast?")
    page.text(sentences.record_line(record), 18)
    if record.checks:
        page.chart(plots.track_record(record), sentences.record_detail(record))
