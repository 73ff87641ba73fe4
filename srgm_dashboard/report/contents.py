"""What a report says, whatever its form. The words are the pages' own."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import pandas as pd

from srgm_core import FailureData, models
from srgm_dashboard import __version__
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import compare, remaining, trend
from srgm_dashboard.present.meeting import (
    against_previous,
    cautions,
    decisions,
    figures,
    sentences,
    tables,
    terms,
    verdict,
)
from srgm_dashboard.present.open_bugs import remedies
from srgm_dashboard.present.open_bugs import sentences as open_sentences
from srgm_dashboard.present.open_bugs import tables as open_tables
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.release import METHODS, Release, fit_cache, forecast_cache, open_cache
from srgm_dashboard.release.decision import Decision


@dataclass(frozen=True)
class Answer:
    """The meeting's screen."""

    title: str
    context: str
    warnings: list[str]
    headline: verdict.Headline
    advice: str | None
    figures: list[figures.Figure]
    criteria: Table | None
    """Only with a limit on open bugs; the verdict's sentence names any other."""
    open_today: str | None
    closing: str
    remarks: list[str]


@dataclass(frozen=True)
class OpenBugs:
    lines: list[str]
    by_severity: Table
    remedies_answer: str | None
    remedies: Table | None
    tables: dict[str, Table]
    sheets: list[Sheet]


@dataclass(frozen=True)
class Details:
    outlook: Table
    trend: list[str]
    remaining: str
    recommendation: str
    models: Sheet
    decisions: Table | None
    origin: list[str]
    data: Sheet
    settings: Table
    method: list[str]


def answer(release: Release, recorded: Sequence[Decision] = ()) -> Answer:
    assessment = forecast_cache.assessment(release)
    backlog = assessment.forecast.backlog
    remarks = [
        sentences.news(release, recorded),
        against_previous.sentence(release) if against_previous.applies(release) else None,
        *sentences.assumptions(release),
        *open_sentences.notes(assessment),
    ]
    return Answer(
        title=" / ".join(filter(None, [release.product, release.name])),
        context=formatting.sentence(cautions.scope(release)),
        warnings=cautions.all_of(release, date.today()),
        headline=verdict.of(release),
        advice=verdict.advice(release),
        figures=figures.shown(release),
        criteria=figures.criteria(release) if release.target.open_limits else None,
        open_today=open_sentences.today_line(backlog.ledger) if backlog else None,
        closing=sentences.closing_line(release),
        remarks=[text for text in remarks if text],
    )


def open_bugs(release: Release) -> OpenBugs | None:
    """None for data that does not say which bugs are closed."""
    assessment, bugs = forecast_cache.assessment(release), release.data.bugs
    if (backlog := assessment.forecast.backlog) is None:
        return None
    ledger = backlog.ledger
    ways = open_cache.remedies(release) if release.target.open_limits else None
    named, sheets = {}, [open_tables.history(ledger)]
    if release.waivers:
        named["Waived bugs"] = open_tables.waivers(bugs, release.waivers)
    if bugs is not None:
        named["Ages of open bugs"] = open_tables.ages(ledger, bugs)
        named["Time to close"] = open_tables.time_to_close(ledger, bugs)
        sheets += [open_tables.open_list(ledger, bugs)]
        sheets += filter(None, [open_tables.components(ledger, bugs)])
    return OpenBugs(
        lines=[
            open_sentences.today_line(ledger),
            open_sentences.flow_line(ledger),
            open_sentences.record_line(open_cache.track_record(release)),
        ],
        by_severity=open_tables.by_severity(assessment),
        remedies_answer=f"{remedies.answer(assessment, ways)} {remedies.ASSUMPTION}"
        if ways
        else None,
        remedies=remedies.table(assessment, ways) if ways else None,
        tables={name: table for name, table in named.items() if table.rows},
        sheets=sheets,
    )


def details(release: Release, recorded: Sequence[Decision] = ()) -> Details:
    data, settings = release.data, release.settings
    assessment, ranking = forecast_cache.assessment(release), fit_cache.ranking(data, settings)
    method = sentences.method(assessment.forecast)
    return Details(
        outlook=tables.outlook(assessment),
        trend=[trend.answer(data, assessment.trend), trend.factor_line(data, assessment.trend)],
        remaining=remaining.sentence(release),
        recommendation=compare.recommendation(ranking),
        models=compare.sheet(ranking, settings, earlier=release.found_before_start),
        decisions=decisions.table(recorded) if recorded else None,
        origin=[formatting.origin(release), *formatting.further_notes(release)],
        data=_data_sheet(data),
        settings=_settings(release),
        method=[*method, *open_sentences.METHOD] if assessment.forecast.backlog else method,
    )


def _data_sheet(data: FailureData) -> Sheet:
    columns = {
        formatting.sentence(data.unit): data.origin + data.ends,
        "Ending": data.dates and [day.isoformat() for day in data.dates],
        "Failures": data.period_counts,
        "Running total": data.cumulative,
        "Effort": data.effort,
        "Coverage": data.coverage,
        **{f"Failures: {name}": counts for name, counts in data.severities.items()},
    }
    return Sheet("Data", pd.DataFrame({k: v for k, v in columns.items() if v is not None}))


def _settings(release: Release) -> Table:
    data, target, settings = release.data, release.target, release.settings
    planned, span = target.planned_time, rounding.span(data, target.ceiling_periods)
    rows = {
        "Target rate": target.rate and rounding.target_rate(data, target),
        "Ceiling": target.ceiling is not None and f"{target.ceiling:,} in the next {span}",
        "Planned release": planned is not None and rounding.when(data, planned - data.origin),
        "Confidence asked for": formatting.confidence(target.confidence),
        "Analysed": " to ".join(formatting.period_name(data, end) for end in (1, data.periods)),
        "Previous release": release.previous and release.previous.name,
        **{
            formatting.sentence(name): text
            for name, text in terms.described(release).items()
            if text and name in ("criteria", "filter", "waivers", "calendar", "effort plan")
        },
        "File": release.source and release.source.name,
        "Chosen model": settings.model and models.MODELS[settings.model].name,
        "Models fitted by": METHODS[settings.method],
        "Extra scatter": "allowed for"
        if settings.overdispersion
        else "ignored in trend and ranking",
        "Written": f"{date.today().isoformat()} by srgm {__version__}",
    }
    return Table(
        ["Setting", "Value"], [[name, str(value or "not set")] for name, value in rows.items()]
    )
