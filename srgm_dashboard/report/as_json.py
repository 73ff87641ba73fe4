"""The report for programs. Its keys are a promise: see docs/report.md."""

import json
import math
from dataclasses import asdict
from typing import Any

from srgm_core.backlog import breakdown
from srgm_core.comparison.criteria import criteria
from srgm_core.comparison.ranking import Ranking
from srgm_core.release import Assessment, Criterion, Range, TrackRecord
from srgm_core.release.assessment import NEXT_PERIODS, RANGE_PROBS, Arrival
from srgm_dashboard import __version__
from srgm_dashboard.present import active_filters, formatting
from srgm_dashboard.present.explain import remaining
from srgm_dashboard.present.history import since_shipping
from srgm_dashboard.present.meeting import after_release, verdict
from srgm_dashboard.present.open_bugs import changes as moved_bugs
from srgm_dashboard.present.open_bugs import sentences
from srgm_dashboard.release import Release, fit_cache, forecast_cache
from srgm_dashboard.release.decision import Decision
from srgm_dashboard.report.contents import Report

_OF_A_CRITERION = (
    "kind",
    "name",
    "limit",
    "today",
    "change",
    "holds_today",
    "chance_now",
    "chance_planned",
    "waived",
    "problem",
    "unsure",
)


def write(report: Report) -> bytes:
    release, assessment, piles = report.release, report.assessment, report.piles
    data, trend, back = release.data, assessment.trend, assessment.holding_back
    moves = moved_bugs.moves(release, report.recorded)
    document = {
        "version": __version__,
        "release": release.name,
        "product": release.product or None,
        "look_back": formatting.look_back(release),
        "verdict": assessment.verdict,
        "outcome": assessment.outcome,
        "reason": verdict.of(release).sentence,
        "chance": assessment.chance,
        "warnings": report.warnings,
        "objections": report.objections,
        "doubts": [
            {"question": doubt.question.text, "answer": doubt.answer, "verdict": doubt.verdict}
            for doubt in assessment.doubts
        ],
        "questions": [
            {"question": each.text, "option": each.option, "answers": [v for v, _ in each.answers]}
            for each in assessment.questions
        ],
        "target": asdict(release.target),
        "criteria": [_criterion(each) for each in assessment.criteria],
        "holding_back": back and {"kind": back.kind, "name": back.name},
        "all_hold": None if assessment.caution else _times(assessment.all_hold, data.origin),
        "what_it_would_take": _remedies(release),
        "blocking": _blocking(report),
        "bug_changes": {kind: [bug.key for bug in bugs] for kind, bugs in moves._asdict().items()},
        "open_bugs": _open_bugs(release, assessment),
        "tests": _tests(assessment),
        "sign_offs": _sign_offs(release),
        "after_release": _after_release(assessment) if report.after_release else None,
        "shipped": _shipped(release),
        "forecast": _forecast(assessment),
        "track_record": _track_record(forecast_cache.track_record(release)),
        "trend": {
            "laplace_factor": trend.factor,
            "threshold": trend.threshold,
            "growing_since": trend.growing_since,
            "rising_since": trend.rising_since,
            "falling_since": trend.falling_since,
            "level_since": trend.level_since,
        },
        "remaining_faults": dict(zip(("low", "high"), remaining.bounds(release), strict=True)),
        "models": _models(fit_cache.ranking(data, release.settings)),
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
        "settings": asdict(release.settings),
        "calendar": {
            **asdict(release.calendar),
            "lulls": [x._asdict() for x in release.calendar.lulls],
        },
        "decisions": [_decision(each) for each in report.recorded],
    }
    return (json.dumps(_finite(document), indent=2, allow_nan=False) + "\n").encode()


def _criterion(criterion: Criterion) -> dict[str, Any]:
    return {
        **{name: getattr(criterion, name) for name in _OF_A_CRITERION},
        "planned": criterion.planned and criterion.planned._asdict(),
    }


def _blocking(report: Report) -> list[dict[str, Any]]:
    new, titles = moved_bugs.new_keys(report.release, report.recorded), report.release.keeps_titles
    return [
        {
            "key": bug.key,
            "severity": bug.severity,
            "age_days": bug.age_days,
            "component": bug.component or None,
            "state": bug.state or None,
            "link": bug.link,
            "unsure": bug.why if bug.unsure else None,
            "new": bug.key in new,
            **({"title": bug.title, "owner": bug.owner} if titles else {}),
        }
        for bug in report.assessment.blocking
    ]


def _remedies(release: Release) -> dict[str, Any] | None:
    if (found := forecast_cache.remedies(release)) is None:
        return None
    origin = release.data.origin
    return {
        "closings": found.closings and found.closings._asdict(),
        "slips": [slip._replace(time=origin + slip.time)._asdict() for slip in found.slips],
        "waiving": found.waiving and found.waiving._asdict(),
        "chance_without_waivers": found.without_waivers,
    }


def _open_bugs(release: Release, assessment: Assessment) -> dict[str, Any] | None:
    if (backlog := assessment.forecast.backlog) is None:
        return None
    ledger, bugs = backlog.ledger, release.data.bugs

    def figures(name: str | None) -> dict[str, Any]:
        return {
            "open": ledger.today(name),
            "waived": ledger.waived(name),
            "history": ledger.history(name).tolist(),
            "forecast": sentences.expected(assessment, name or "")._asdict(),
        }

    components = breakdown.components(ledger, bugs) if bugs is not None else []
    return {
        "as_of": ledger.day and ledger.day.isoformat(),
        "outdated": ledger.outdated,
        "forecast_time": release.data.origin + sentences.horizon(assessment),
        "all": figures(None) if ledger.levels.has_total else None,
        "by_severity": {name: figures(name) for name in ledger.severities},
        "closed": ledger.closed_past.sum(axis=0).tolist(),
        "components": [each._asdict() for each in components],
        "waivers": [waiver._asdict() for waiver in release.waivers],
        "track_record": _track_record(forecast_cache.open_track_record(release)),
    }


def _forecast(assessment: Assessment) -> dict[str, Any]:
    arrival = None if assessment.caution else assessment.arrival
    return {
        "next_periods": NEXT_PERIODS,
        "next_failures": assessment.next_failures._asdict(),
        "rate_now": assessment.rate_now._asdict(),
        "claimable_rate": assessment.claimable_rate,
        "chance_now": assessment.chance_now,
        "chance_planned": assessment.chance_planned,
        "target_reached": _times(arrival, assessment.data.origin),
        "future_effort": assessment.forecast.future_effort,
    }


def _times(arrival: Arrival | None, origin: float) -> dict[str, float] | None:
    return arrival and {name: origin + time for name, time in arrival._asdict().items()}


def _track_record(record: TrackRecord | None) -> dict[str, int] | None:
    if record is None:
        return None
    return {"checks": len(record.checks), "held": record.held, "above": record.above}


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


def _after_release(assessment: Assessment) -> dict[str, Any]:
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
