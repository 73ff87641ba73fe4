"""What a report says, whatever its form. The words are the pages' own."""

from dataclasses import dataclass
from datetime import date

import pandas as pd

from srgm_core import FailureData, models
from srgm_dashboard import __version__
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import compare, trend
from srgm_dashboard.present.meeting import sentences, tables
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.release import METHODS, Release, fit_cache, forecast_cache


@dataclass(frozen=True)
class Contents:
    title: str
    context: str
    look_back: str | None
    verdict: str
    reason: str
    figures: list[sentences.Figure]
    remarks: list[str]
    outlook: Table
    trend: list[str]
    recommendation: str
    models: Sheet
    origin: list[str]
    data: Sheet
    settings: Table
    method: list[str]


def of(release: Release) -> Contents:
    data, settings = release.data, release.settings
    assessment, change = forecast_cache.assessment(release), forecast_cache.change(release)
    ranking = fit_cache.ranking(data, settings)
    return Contents(
        title=" / ".join(filter(None, [release.product, release.name])),
        context=formatting.sentence(formatting.context(release)),
        look_back=formatting.look_back(release),
        verdict=sentences.verdict_label(assessment),
        reason=sentences.sentence(assessment),
        figures=sentences.headline_figures(assessment),
        remarks=[
            sentences.closing_line(assessment, forecast_cache.track_record(release)),
            *([sentences.change_line(change)] if change else []),
            *sentences.assumptions(assessment.forecast),
        ],
        outlook=tables.outlook(assessment),
        trend=[trend.answer(data, assessment.trend), trend.factor_line(data, assessment.trend)],
        recommendation=compare.recommendation(ranking),
        models=compare.sheet(ranking, settings),
        origin=[formatting.origin(release), *formatting.further_notes(release)],
        data=_data_sheet(data),
        settings=_settings(release),
        method=sentences.method(assessment.forecast),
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
