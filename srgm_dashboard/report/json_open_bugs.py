"""The criteria and the open bugs, for the JSON report."""

from collections.abc import Sequence
from typing import Any

from srgm_core.backlog import breakdown
from srgm_core.release import Assessment, Criterion
from srgm_dashboard.present.open_bugs import changes as moved_bugs
from srgm_dashboard.present.open_bugs import sentences
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.decision import Decision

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


def of(release: Release, recorded: Sequence[Decision]) -> dict[str, Any]:
    assessment = forecast_cache.assessment(release)
    back, origin = assessment.holding_back, assessment.data.origin
    together = None if assessment.caution else assessment.all_hold
    return {
        "criteria": [_criterion(each) for each in assessment.criteria],
        "holding_back": back and {"kind": back.kind, "name": back.name},
        "all_hold": together and {name: origin + at for name, at in together._asdict().items()},
        "what_it_would_take": _remedies(release),
        "blocking": _blocking(release, assessment, moved_bugs.new_keys(release, recorded)),
        "bug_changes": {
            kind: [bug.key for bug in bugs]
            for kind, bugs in moved_bugs.moves(release, recorded)._asdict().items()
        },
        "open_bugs": _open_bugs(release, assessment),
    }


def _criterion(criterion: Criterion) -> dict[str, Any]:
    return {
        **{name: getattr(criterion, name) for name in _OF_A_CRITERION},
        "planned": criterion.planned and criterion.planned._asdict(),
    }


def _blocking(
    release: Release, assessment: Assessment, new: frozenset[str]
) -> list[dict[str, Any]]:
    titles = release.source is not None and release.source.options.titles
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
        for bug in assessment.blocking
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
    record = forecast_cache.open_track_record(release)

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
        "track_record": record
        and {"checks": len(record.checks), "held": record.held, "above": record.above},
    }
