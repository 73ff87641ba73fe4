"""What the long reports add to the meeting's answer: trend, models, data and settings."""

from datetime import date

import pandas as pd

from srgm_core import FailureData, models
from srgm_dashboard import __version__
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import compare, remaining, trend
from srgm_dashboard.present.meeting import sentences, tables, terms
from srgm_dashboard.present.open_bugs import sentences as open_sentences
from srgm_dashboard.present.tables import Sheet, Table
from srgm_dashboard.release import METHODS, Release, fit_cache, forecast_cache


class Details:
    def __init__(self, release: Release) -> None:
        data, settings = release.data, release.settings
        assessment, ranking = forecast_cache.assessment(release), fit_cache.ranking(data, settings)
        self.outlook = tables.outlook(assessment)
        self.trend = [
            trend.answer(data, assessment.trend),
            trend.factor_line(data, assessment.trend),
        ]
        self.remaining = remaining.sentence(release)
        self.recommendation = compare.recommendation(ranking)
        self.models = compare.sheet(ranking, earlier=release.found_before_start)
        self.origin = [formatting.origin(release), *formatting.further_notes(release)]
        self.data = _data_sheet(data)
        self.settings = _settings(release)
        self.method = sentences.method(assessment.forecast)
        if assessment.forecast.backlog:
            self.method += open_sentences.METHOD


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
    span = rounding.span(data, target.ceiling_periods)
    rows = {
        "Target rate": target.rate and rounding.target_rate(data, target),
        "Ceiling": target.ceiling is not None and f"{target.ceiling:,} in the next {span}",
        "Planned release": terms.planned(release),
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
