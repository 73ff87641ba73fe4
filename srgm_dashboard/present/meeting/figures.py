"""The numbers under the verdict: four figures, or a row for each criterion."""

from srgm_core.release import Assessment, Criterion, with_changes
from srgm_core.release.assessment import NEXT_PERIODS
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.open_bugs import names
from srgm_dashboard.present.open_bugs import sentences as open_bugs
from srgm_dashboard.present.tables import Table
from srgm_dashboard.release import Release, forecast_cache
from srgm_dashboard.release.editing import is_unfinished

Figure = tuple[str, str, str]
"""A label, a value, and the line under it."""


def shown(release: Release) -> list[Figure]:
    """Four; three where the criteria leave out the rate, and so name no date for it."""
    target = release.target
    every = [found(release), *forecast(forecast_cache.assessment(release))]
    return every[:3] if target.open_limits and target.rate is None else every


def found(release: Release) -> Figure:
    """From the very start, also where the analysis starts late."""
    data = release.so_far
    lately = f"in {formatting.period_name(data, data.periods)}"
    if is_unfinished(data):
        lately = f"so far {lately}"
    elif data.period_length != 1:
        lately = f"in the last {formatting.counted(float(data.lengths[-1]), data.unit)}"
    return "Found so far", rounding.exact(data.total), f"+{data.period_counts[-1]:,} {lately}"


def forecast(assessment: Assessment) -> list[Figure]:
    data, target, coming = assessment.data, assessment.target, assessment.next_failures
    rate, spread = rounding.rate_range(data, target, assessment.rate_now)
    return [
        (
            f"Next {rounding.span(data, NEXT_PERIODS)}",
            rounding.count(coming.middle),
            f"90% range {rounding.count_range(coming)}",
        ),
        (f"{rounding.rate_title(data, target)} now", rate, f"90% range {spread}"),
        _arrival(assessment),
    ]


def in_a_line(release: Release) -> str:
    """The first two figures, for where the criteria take their place."""
    (_, total, _), (ahead, coming, spread), *_ = shown(release)
    return f"Found so far: {total}. {ahead}: about {coming} more ({spread})."


def criteria(release: Release) -> Table:
    assessment, change = forecast_cache.assessment(release), forecast_cache.change(release)
    data, planned, backlog = assessment.data, assessment.planned, assessment.forecast.backlog
    judged = with_changes(assessment.criteria, change.before.criteria if change else ())
    today = "Today"
    if backlog and backlog.ledger.outdated:
        today = formatting.sentence(open_bugs.as_of(backlog.ledger))
    later = [] if planned is None else [f"On {rounding.when(data, planned)} (90% range)"]
    headings = ["Criterion", "Limit", f"{today} (change)", *later, "Chance" if later else "Holds"]
    return Table(headings, [_row(assessment, each) for each in judged])


def _row(assessment: Assessment, criterion: Criterion) -> list[str]:
    data, target = assessment.data, assessment.target
    limit, today, later = f"{criterion.limit:,.0f}", "", ""
    if criterion.kind == "rate":
        limit = formatting.number(rounding.shown_rate(data, target, criterion.limit), 4)
        today = rounding.rate_range(data, target, assessment.rate_now)[0]
        if criterion.planned:
            later = "{} ({})".format(*rounding.rate_range(data, target, criterion.planned))
    elif criterion.today is not None:
        if criterion.planned:
            later = rounding.with_range(criterion.planned)
        today = _open_today(criterion) if criterion.kind == "open" else later
        later = later if criterion.kind == "open" else ""
    cells = [today] if assessment.planned is None else [today, later]
    return [names.title(data, target, criterion), limit, *cells, _chance(assessment, criterion)]


def _open_today(criterion: Criterion) -> str:
    text = f"{criterion.today:,.0f}"
    if criterion.change is not None:
        text = f"{text} ({names.signed(int(criterion.change))})"
    return f"{text}, and {criterion.waived:,} waived" if criterion.waived else text


def _chance(assessment: Assessment, criterion: Criterion) -> str:
    if criterion.chance is None:
        return "cannot be judged"
    if criterion.kind == "open" and assessment.planned is None:
        assert assessment.forecast.backlog is not None
        if assessment.forecast.backlog.ledger.outdated:
            return "not known"
        return "Yes" if criterion.holds_today else "No"
    if assessment.caution not in (None, "rising"):
        return "too early to tell"
    percent = rounding.percent(criterion.chance, assessment.target)
    return f"{percent} chance" if assessment.planned is None else percent


def _arrival(assessment: Assessment) -> Figure:
    data, target, arrival = assessment.data, assessment.target, assessment.arrival
    label = "Target rate reached" if len(assessment.criteria) > 1 else "Target reached"
    if arrival is None:
        return label, "no date", "set a target rate to see one"
    if assessment.caution:
        rising = assessment.caution == "rising"
        return label, "no date yet", "failures are rising" if rising else "too little data"
    sure = f"{formatting.confidence(target.confidence)} sure"
    if not rounding.is_named(data, arrival.likely):
        return label, "not in sight", f"unlikely within {rounding.reach(data)}"
    if arrival.sure <= data.end:
        return label, "now", f"at least {sure}"
    likely = "probably now"
    if arrival.likely > data.end:
        likely = rounding.roughly_when(data, arrival.likely)
    if rounding.is_named(data, arrival.sure):
        return label, likely, f"{sure} by {rounding.when(data, arrival.sure)}"
    return label, likely, f"{sure}: {rounding.short_claim(assessment, assessment.planned)}"
