"""What a report says, whatever its form. The words are the pages' own."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from srgm_core.reading.result import Piles
from srgm_dashboard.present import formatting
from srgm_dashboard.present.history import changes, decisions, shipping, since_shipping
from srgm_dashboard.present.meeting import (
    after_release,
    against_previous,
    cautions,
    figures,
    progress,
    sentences,
    verdict,
)
from srgm_dashboard.present.open_bugs import blocking
from srgm_dashboard.present.open_bugs import changes as moved_bugs
from srgm_dashboard.present.open_bugs import sentences as open_sentences
from srgm_dashboard.present.open_bugs import tables as open_tables
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.present.what_if import words as what_if
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report.occasion import PLAIN, Occasion


class Headline(NamedTuple):
    label: str
    tone: str
    sentence: str
    advice: str | None


class Blocking(NamedTuple):
    sentence: str
    table: Table
    """Its first column holds the keys, where the bugs have any."""
    links: list[str | None]


class Ways(NamedTuple):
    """The smallest changes that would be enough."""

    line: str
    table: Table


@dataclass(frozen=True)
class Answer:
    """The meeting's screen, with its list of blocking bugs and what changed."""

    title: str
    context: str
    warnings: list[str]
    headline: Headline
    figures: list[figures.Figure]
    criteria: Table | None
    """None where the headline's sentence names every criterion."""
    open_today: str | None
    unlimited: str
    """Follows `open_today` where no criterion looks at open bugs."""
    blocking: Blocking | None
    news: str | None
    comparison: Table | None
    moves: Table | None
    tests: list[str]
    after_release: list[str]
    closing: str
    remarks: list[str]
    rows: str | None
    """How the rows of an export add up."""

    @property
    def reason(self) -> str:
        return " ".join(filter(None, [self.headline.sentence, self.headline.advice]))

    @property
    def ahead(self) -> list[str]:
        return [*self.tests, *self.after_release]


@dataclass(frozen=True)
class OpenBugs:
    lines: list[str]
    by_severity: Table
    tables: dict[str, Table]
    sheets: list[Sheet]


def answer(
    release: Release, recorded: Sequence[Decision] = (), occasion: Occasion = PLAIN
) -> Answer:
    assessment = forecast_cache.assessment(release)
    backlog, sorted_rows = assessment.forecast.backlog, piles(release)
    has_table = figures.has_table(release) and not _has_shipped(release)
    remarks = [
        against_previous.sentence(release) if against_previous.applies(release) else None,
        *sentences.assumptions(release),
        *open_sentences.notes(assessment),
    ]
    return Answer(
        title=" / ".join(filter(None, [release.product, release.name])),
        context=formatting.sentence(cautions.scope(release)),
        warnings=warnings(release, recorded, occasion),
        headline=_headline(release),
        figures=figures.shown(release),
        criteria=figures.criteria(release) if has_table else None,
        open_today=open_sentences.today_line(backlog.ledger) if backlog else None,
        unlimited="" if release.target.open_limits else " No criterion limits them.",
        blocking=_blocking(release, recorded),
        news=changes.news(release, recorded),
        comparison=changes.table(release, recorded),
        moves=_if_filled(moved_bugs.table(release, recorded)),
        tests=progress.lines(release),
        after_release=after_release.lines(release),
        closing=sentences.closing_line(release),
        remarks=[text for text in remarks if text],
        rows=f"{sorted_rows.summary}." if sorted_rows else None,
    )


def warnings(release: Release, recorded: Sequence[Decision], occasion: Occasion) -> list[str]:
    on_screen = cautions.all_of(release, occasion.day, occasion.last_changed, recorded)
    return [*occasion.objections, *occasion.warnings, *on_screen]


def piles(release: Release) -> Piles | None:
    """Of the export as it is today, so a look back has none."""
    reading = release.source and not release.looks_back and release.source.read()
    return reading.piles if reading else None


def ways(release: Release) -> Ways | None:
    assessment = forecast_cache.assessment(release)
    table = None if release.shipped else what_if.ways_table(assessment)
    return table and Ways(what_if.opening(assessment), table)


def records(release: Release, recorded: Sequence[Decision]) -> dict[str, Table]:
    """What people have decided, by title."""
    sign_offs = [
        [item, tick.by, formatting.time_of_day(tick.at), tick.note]
        if tick
        else [item, "missing", "", ""]
        for item, tick in release.ticks.items()
    ]
    every = {
        "Waived bugs": open_tables.waivers(release.data.bugs, release.waivers),
        "Sign-offs": Table(["Item", "Signed by", "When", "Note"], sign_offs),
        "Decisions": decisions.table(recorded),
    }
    return {title: table for title, table in every.items() if table.rows}


def open_bugs(release: Release) -> OpenBugs | None:
    """None for data that does not say which bugs are closed."""
    assessment, bugs = forecast_cache.assessment(release), release.data.bugs
    if (backlog := assessment.forecast.backlog) is None:
        return None
    ledger = backlog.ledger
    named, sheets = {}, [open_tables.history(ledger)]
    if bugs is not None:
        named["Ages of open bugs"] = open_tables.ages(ledger, bugs)
        named["Time to close"] = open_tables.time_to_close(ledger, bugs)
        sheets += [open_tables.open_list(ledger, bugs)]
        sheets += filter(None, [open_tables.components(ledger, bugs)])
    return OpenBugs(
        lines=[
            open_sentences.today_line(ledger),
            open_sentences.flow_line(ledger),
            open_sentences.record_line(forecast_cache.open_track_record(release)),
        ],
        by_severity=open_tables.by_severity(assessment),
        tables={name: table for name, table in named.items() if table.rows},
        sheets=sheets,
    )


def _has_shipped(release: Release) -> bool:
    return release.shipped is not None and not release.looks_back


def _headline(release: Release) -> Headline:
    if _has_shipped(release):
        lead = formatting.sentence(
            f"{shipping.when_shipped(release)}. {since_shipping.answer(release)}"
        )
        return Headline("Shipped", "info", lead, since_shipping.detail(release))
    own = verdict.of(release)
    return Headline(own.label, own.tone, own.sentence, verdict.advice(release))


def _blocking(release: Release, recorded: Sequence[Decision]) -> Blocking | None:
    assessment = forecast_cache.assessment(release)
    if not assessment.blocking:
        return None
    table = blocking.table(assessment, moved_bugs.new_keys(release, recorded))
    return Blocking(blocking.sentence(assessment), table, [bug.link for bug in assessment.blocking])


def _if_filled(table: Table) -> Table | None:
    return table if table.rows else None
