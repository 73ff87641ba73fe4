"""The report for programs. Its keys are a promise: see docs/report.md."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from datetime import date
from typing import Any

from srgm_core.comparison.criteria import criteria
from srgm_core.comparison.ranking import Ranking
from srgm_core.release import Assessment
from srgm_core.release.assessment import NEXT_PERIODS
from srgm_dashboard import __version__
from srgm_dashboard.present import active_filters, formatting
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.meeting import cautions, verdict
from srgm_dashboard.release import Release, doubts, fit_cache, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report import json_open_bugs


def write(release: Release, recorded: Sequence[Decision] = ()) -> bytes:
    data, settings = release.data, release.settings
    assessment, record = forecast_cache.assessment(release), forecast_cache.track_record(release)
    trend, headline = assessment.trend, verdict.of(release)
    report = {
        "version": __version__,
        "release": release.name,
        "look_back": formatting.look_back(release),
        "verdict": headline.verdict,
        "reason": headline.sentence,
        "chance": assessment.chance,
        "warnings": cautions.all_of(release, date.today()),
        "doubts": [
            {"question": doubt.question.text, "answer": doubt.answer, "verdict": doubt.verdict}
            for doubt in doubts.decisive(release)
        ],
        "target": asdict(release.target),
        **json_open_bugs.of(release),
        "forecast": _forecast(assessment),
        "track_record": {"checks": len(record.checks), "held": record.held, "above": record.above},
        "trend": {
            "laplace_factor": trend.factor,
            "threshold": trend.threshold,
            "growing_since": trend.growing_since,
            "rising_since": trend.rising_since,
            "falling_since": trend.falling_since,
            "level_since": trend.level_since,
        },
        "remaining_faults": dict(zip(("low", "high"), remaining.bounds(release), strict=True)),
        "models": _models(fit_cache.ranking(data, settings)),
        "data": {
            "summary": formatting.origin(release),
            "notes": list(data.notes),
            "unit": data.unit,
            "total": data.total,
            "found_so_far": release.so_far.total,
            "filter": active_filters.named(release),
            "period_ends": (data.origin + data.ends).tolist(),
            "dates": data.dates and [day.isoformat() for day in data.dates],
            "counts": data.period_counts.tolist(),
            "effort": None if data.effort is None else data.effort.tolist(),
            "times": None if data.times is None else (data.origin + data.times).tolist(),
        },
        "previous_release": release.previous and release.previous.name,
        "settings": asdict(settings),
        "calendar": {
            **asdict(release.calendar),
            "lulls": [x._asdict() for x in release.calendar.lulls],
        },
        "decisions": [{**asdict(each), "at": each.at.isoformat()} for each in recorded],
    }
    return (json.dumps(_finite(report), indent=2, allow_nan=False) + "\n").encode()


def _forecast(assessment: Assessment) -> dict[str, Any]:
    arrival, origin = assessment.arrival, assessment.data.origin
    reached = None
    if arrival and not assessment.caution:
        reached = {name: origin + time for name, time in arrival._asdict().items()}
    return {
        "next_periods": NEXT_PERIODS,
        "next_failures": assessment.next_failures._asdict(),
        "rate_now": assessment.rate_now._asdict(),
        "claimable_rate": assessment.claimable_rate,
        "chance_now": assessment.chance_now,
        "chance_planned": assessment.chance_planned,
        "target_reached": reached,
        "future_effort": assessment.forecast.future_effort,
    }


def _models(ranking: Ranking) -> list[dict[str, Any]]:
    weighted = [(row.fit, row.weight) for row in ranking.ranked]
    return [
        {
            "id": fit.model.id,
            "status": fit.status,
            "message": fit.message,
            "weight": weight,
            "params": dict(fit.params),
            "total_faults": fit.total_faults,
            "remaining_faults": fit.remaining_faults,
            **asdict(criteria(fit)),
        }
        for fit, weight in [*weighted, *((fit, None) for fit in ranking.failed)]
    ]


def _finite(value: Any) -> Any:
    """JSON has no infinity: what has no finite value is null."""
    if isinstance(value, dict):
        return {name: _finite(each) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
