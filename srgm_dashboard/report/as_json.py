"""The report for programs. Its keys are a promise: see docs/report.md."""

import json
import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from srgm_core.comparison.criteria import criteria
from srgm_core.comparison.ranking import Ranking
from srgm_core.release import Assessment, Range
from srgm_core.release.assessment import NEXT_PERIODS, RANGE_PROBS
from srgm_dashboard import __version__
from srgm_dashboard.present import active_filters, formatting
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.history import since_shipping
from srgm_dashboard.present.meeting import after_release, verdict
from srgm_dashboard.release import Release, fit_cache, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report import contents, json_open_bugs
from srgm_dashboard.report.occasion import PLAIN, Occasion


def write(release: Release, recorded: Sequence[Decision] = (), occasion: Occasion = PLAIN) -> bytes:
    data, settings = release.data, release.settings
    assessment, record = forecast_cache.assessment(release), forecast_cache.track_record(release)
    trend, headline = assessment.trend, verdict.of(release)
    piles = contents.piles(release)
    report = {
        "version": __version__,
        "release": release.name,
        "product": release.product or None,
        "look_back": formatting.look_back(release),
        "verdict": assessment.verdict,
        "outcome": assessment.outcome,
        "reason": headline.sentence,
        "chance": assessment.chance,
        "warnings": contents.warnings(release, recorded, occasion),
        "objections": list(occasion.objections),
        "doubts": [
            {"question": doubt.question.text, "answer": doubt.answer, "verdict": doubt.verdict}
            for doubt in assessment.doubts
        ],
        "questions": [
            {"question": each.text, "option": each.option, "answers": [v for v, _ in each.answers]}
            for each in assessment.questions
        ],
        "target": asdict(release.target),
        **json_open_bugs.of(release, recorded),
        "tests": _tests(assessment),
        "sign_offs": _sign_offs(release),
        "after_release": _after_release(release, assessment),
        "shipped": _shipped(release),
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
            "rows": piles
            and {name.replace(" ", "_"): len(own) for name, own in piles.named.items()},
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
        "decisions": [_decision(each) for each in recorded],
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


def _tests(assessment: Assessment) -> dict[str, Any] | None:
    if not (readings := assessment.data.test_readings):
        return None
    latest, found = readings[-1][1], assessment.forecast.found_by_remaining_tests(RANGE_PROBS)
    return {
        **{
            name: getattr(latest, name)
            for name in ("planned", "run", "passed", "failed", "blocked", "unknown")
        },
        "as_of": latest.day and latest.day.isoformat(),
        "bugs_to_find": None if found is None else Range(*found.tolist())._asdict(),
    }


def _sign_offs(release: Release) -> list[dict[str, Any]]:
    return [
        {
            "item": item,
            "by": tick and tick.by,
            "at": tick and tick.at.isoformat(),
            "note": tick and tick.note,
        }
        for item, tick in release.ticks.items()
    ]


def _after_release(release: Release, assessment: Assessment) -> dict[str, Any] | None:
    if not after_release.lines(release):
        return None
    forecast = after_release.slipped(assessment)
    bugs = Range(*forecast.after_release(after_release.PERIODS, RANGE_PROBS).tolist())
    releases = forecast.after_release_basis.releases
    return {"periods": after_release.PERIODS, **bugs._asdict(), "earlier_releases": releases}


def _shipped(release: Release) -> dict[str, Any] | None:
    if (shipped := release.shipped) is None:
        return None
    day = shipped.day and shipped.day.isoformat()
    return {"day": day, "time": release.shipped_at, "since": since_shipping.answer(release)}


def _decision(decision: Decision) -> dict[str, Any]:
    return {
        "choice": decision.choice,
        "note": decision.note,
        "screen": asdict(decision.screen),
        "at": decision.at.isoformat(),
        "data_version": decision.data_version,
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
