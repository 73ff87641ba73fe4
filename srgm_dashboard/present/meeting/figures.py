"""The numbers under the verdict: four figures, or a row for each criterion."""

from srgm_core.release import Assessment, Criterion
from srgm_core.release.assessment import NEXT_PERIODS, Arrival
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.open_bugs import blocking, names
from srgm_dashboard.present.open_bugs import sentences as open_bugs
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.edits.typed_data import is_unfinished

Figure = tuple[str, str, str]
"""A label, a value, and the line under it."""
_MOST_NAMED = 2


def shown(release: Release) -> list[Figure]:
    """Four; three without a target rate, since there is then no date for it."""
    assessment = forecast_cache.assessment(release)
    data, target, coming = assessment.data, assessment.target, assessment.next_failures
    rate, spread = rounding.rate_range(data, target, assessment.rate_now)
    return [
        found(release),
        (
            f"Next {rounding.span(data, NEXT_PERIODS)}",
            rounding.count(coming.middle),
            f"90% range {rounding.count_range(coming)}",
        ),
        (f"{rounding.rate_title(data, target)} now", rate, f"90% range {spread}"),
        *([_arrival(assessment, assessment.arrival)] if assessment.arrival else []),
    ]


def found(release: Release) -> Figure:
    """From the very start, also where the analysis starts late."""
    data = release.so_far
    lately = f"in {formatting.period_name(data, data.periods)}"
    if is_unfinished(data):
        lately = f"so far {lately}"
    elif data.period_length != 1:
        lately = f"in the last {formatting.counted(float(data.lengths[-1]), data.unit)}"
    added = f"+{data.period_counts[-1]:,}" if data.period_counts[-1] else "none"
    return "Found so far", f"{data.total:,}", f"{added} {lately}"


def has_table(release: Release) -> bool:
    """Whether a row for each criterion takes the place of the figures."""
    criteria = forecast_cache.assessment(release).criteria
    return any(each.kind not in ("rate", "ceiling") for each in criteria)


def in_a_line(release: Release) -> str:
    """The failures to come, for where the criteria take the figures' place."""
    assessment = forecast_cache.assessment(release)
    span, coming = rounding.span(release.data, NEXT_PERIODS), assessment.next_failures
    spread = rounding.count_range(coming)
    return f"Next {span}: about {rounding.count(coming.middle)} more failures ({spread})."


def criteria(release: Release) -> Table:
    """A row for each of the assessment's criteria, in their order."""
    assessment = forecast_cache.assessment(release)
    data, planned, backlog = assessment.data, assessment.planned, assessment.forecast.backlog
    today = "Today"
    if backlog and backlog.ledger.outdated:
        today = formatting.sentence(open_bugs.as_of(backlog.ledger))
    later = [] if planned is None else [f"On {rounding.when(data, planned)} (90% range)"]
    headings = ["Criterion", "Limit", today, *later, "Chance" if later else "Holds"]
    return Table(headings, [_row(assessment, each) for each in assessment.criteria])


def _row(assessment: Assessment, criterion: Criterion) -> list[str]:
    cells = [names.title(assessment, criterion), rounding.limit(assessment, criterion)]
    cells.append("" if criterion.problem else _today(assessment, criterion))
    if assessment.planned is not None:
        cells.append(_later(assessment, criterion))
    return [*cells, _chance(assessment, criterion)]


def _today(assessment: Assessment, criterion: Criterion) -> str:
    today = criterion.today or 0
    if criterion.kind == "rate":
        return rounding.rate_range(assessment.data, assessment.target, assessment.rate_now)[0]
    if criterion.kind == "ceiling" and criterion.planned:
        return rounding.with_range(criterion.planned)
    if criterion.kind in rounding.SHARES:
        return rounding.share(today, criterion.limit) + (" (old results)" if criterion.old else "")
    if criterion.kind == "sign_offs" and (missing := assessment.missing_sign_offs):
        verb = "is" if len(missing) == 1 else "are"
        return f"{today:,.0f}; {formatting.listed(missing)} {verb} missing"
    return f"{today:,.0f}{_keys_if_few(assessment, criterion)}{_details(assessment, criterion)}"


def _keys_if_few(assessment: Assessment, criterion: Criterion) -> str:
    """Such as ": PAY-212, 9 days old", where a limit covers only a bug or two."""
    if criterion.scope is None or not 0 < (criterion.today or 0) <= _MOST_NAMED:
        return ""
    own = [bug for bug in assessment.blocking if bug.severity in criterion.scope.severities]
    if len(own) != criterion.today or not all(bug.key for bug in own):
        return ""
    age = f", {blocking.age(own[0])} old" if len(own) == 1 else ""
    return f": {formatting.listed([bug.key for bug in own])}{age}"


def _details(assessment: Assessment, criterion: Criterion) -> str:
    """Of open bugs: how the count moved, and what it includes or leaves out."""
    change, backlog = int(criterion.change or 0), assessment.forecast.backlog
    details = [
        change and backlog and f"{names.signed(change)} {names.lately(backlog.ledger)}",
        criterion.unsure and f"{criterion.unsure:,} unsure",
        criterion.waived and f"not counting {criterion.waived:,} waived",
    ]
    said = ", ".join(each for each in details if isinstance(each, str))
    return f" ({said})" if said else ""


def _later(assessment: Assessment, criterion: Criterion) -> str:
    later = criterion.planned
    if later is None or criterion.kind == "ceiling":
        return ""
    if criterion.kind == "rate":
        return rounding.with_rate_range(assessment.data, assessment.target, later)
    if criterion.kind in rounding.SHARES:
        return rounding.with_share_range(later, criterion.limit)
    return rounding.with_range(later)


def _chance(assessment: Assessment, criterion: Criterion) -> str:
    """A fact where there is one, and no figure that the verdict itself does not stand behind."""
    if criterion.problem:
        return "cannot be judged"
    is_fact = criterion.kind not in ("rate", "ceiling") and criterion.chance_planned is None
    holds = (criterion.chance or 0) >= assessment.target.confidence
    if is_fact and criterion.old:
        return "not known"
    if assessment.reason == "unsure_bugs":
        if criterion.unsure and not (holds and criterion.holds_today):
            return "confirm first"
    elif assessment.outcome == "confirm_first":
        return "confirm first"
    if is_fact or criterion.chance is None:
        return "Yes" if criterion.holds_today else "Not yet" if assessment.planned else "No"
    if assessment.caution not in (None, "rising"):
        return "too early to tell"
    if assessment.caution and holds and criterion.kind not in rounding.SHARES:
        return "failures are rising"
    percent = rounding.percent(criterion.chance, assessment.target)
    return f"{percent} chance" if assessment.planned is None else percent


def _arrival(assessment: Assessment, arrival: Arrival) -> Figure:
    data, target = assessment.data, assessment.target
    label = "Target rate reached" if len(assessment.criteria) > 1 else "Target reached"
    if assessment.outcome == "confirm_first":
        return label, "no date yet", "confirm the data first"
    if assessment.caution:
        rising = assessment.caution == "rising"
        return label, "no date yet", "failures are rising" if rising else "too little data"
    sure = f"{formatting.confidence(target.confidence)} sure"
    if not rounding.is_named(data, arrival.likely):
        return label, "not in sight", f"unlikely within {rounding.reach(data)}"
    if arrival.sure <= data.end:
        return label, "now", f"at least {sure}"
    likely = "not yet sure"
    if arrival.likely > data.end:
        likely = rounding.roughly_when(data, arrival.likely)
    if rounding.is_named(data, arrival.sure):
        return label, likely, f"{sure} by {rounding.when(data, arrival.sure)}"
    return label, likely, "maybe much later"
