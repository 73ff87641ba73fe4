"""The report as 16:9 PowerPoint slides. The first can stand alone."""

from collections.abc import Callable, Sequence

from srgm_dashboard.present.meeting import against_previous, lead_chart, sentences
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report import contents
from srgm_dashboard.report.occasion import PLAIN, Occasion
from srgm_dashboard.report.slides import deck, plots, topic
from srgm_dashboard.report.slides.topic import Cell, Topic

MOST_BLOCKING = 200
Opener = Callable[[str], Topic]


def write(release: Release, recorded: Sequence[Decision] = (), occasion: Occasion = PLAIN) -> bytes:
    said = contents.answer(release, recorded, occasion)
    slides, warning = deck.new(said.title), " ".join(said.warnings)

    def start(title: str) -> Topic:
        return Topic(slides, title, f"{said.context} · {said.title}", warning)

    _verdict(Topic(slides, said.title, said.context, warning), release, said)
    if not topic.fits_on_every_slide(warning):
        page = Topic(slides, "Warnings", f"{said.context} · {said.title}")
        for each in said.warnings:
            page.text(each, 16)
    if said.blocking:
        _blocking(start("Blocking bugs"), said.blocking)
    if said.news:
        page = start("What changed")
        page.text(said.news, 18)
        for table in filter(None, [said.moves, said.comparison]):
            page.table(table)
    if ways := contents.ways(release):
        page = start("What would it take?")
        page.text(ways.line, 18)
        page.table(ways.table, size=16)
    _forecasts(start, release, said)
    for title, table in contents.records(release, recorded).items():
        start(title).table(table)
    return deck.saved(slides)


def _verdict(page: Topic, release: Release, said: contents.Answer) -> None:
    page.notes([said.title, *said.warnings, *said.ahead, *said.remarks, said.rows or ""])
    page.banner(said.headline.label, said.reason, said.headline.tone)
    if said.criteria:
        page.table(said.criteria)
    else:
        page.figures(said.figures)
        if said.open_today:
            page.text(said.open_today + said.unlimited, bold=True)
    page.chart(plots.lead(forecast_cache.assessment(release)), said.closing)


def _blocking(page: Topic, blocking: contents.Blocking) -> None:
    headings, rows = blocking.table
    page.text(blocking.sentence, 18)
    page.table(
        Table(headings, rows[:MOST_BLOCKING]),
        [[Cell(link)] for link in blocking.links[:MOST_BLOCKING]],
    )
    if more := len(rows[MOST_BLOCKING:]):
        page.text(f"The HTML and Excel reports list {more:,} more.")


def _forecasts(start: Opener, release: Release, said: contents.Answer) -> None:
    assessment, record = forecast_cache.assessment(release), forecast_cache.track_record(release)
    page = start("Is it getting better?")
    page.text(sentences.trend_line(release), 18)
    if against_previous.applies(release):
        page.text(against_previous.sentence(release))
    found = [f"{name}: {value} ({more})." for name, value, more in said.figures[:2]]
    page.chart(plots.whole_test(release.data), " ".join([*found, *said.after_release]))

    if said.tests:
        page, lead = start("Tests"), lead_chart.criterion(assessment)
        page.text(" ".join(said.tests), 18)
        if assessment.forecast.tests and not (lead and lead.kind in ("run", "passed")):
            page.chart(plots.tests(assessment), "")

    if bugs := contents.open_bugs(release):
        backlog, page = assessment.forecast.backlog, start("Open bugs")
        page.text(" ".join(filter(None, [*bugs.lines[:2], said.rows])), 16)
        page.table(bugs.by_severity)
        if backlog and backlog.ledger.levels.has_total:
            page.chart(plots.open_bugs(assessment), bugs.lines[2])

    page = start("How far can we trust the forecast?")
    page.text(sentences.record_line(record), 18)
    if record.checks:
        page.chart(plots.track_record(record), sentences.record_detail(record))
