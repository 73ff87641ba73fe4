"""The verdict as the meeting hears it: a label, its reason, and what would change it."""

from dataclasses import dataclass
from typing import Literal

from srgm_core.release import Assessment, Criterion, Verdict
from srgm_core.release.assessment import FEWEST_PERIODS, periods_tested
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import trend
from srgm_dashboard.present.open_bugs import names, remedies
from srgm_dashboard.present.open_bugs import sentences as open_bugs
from srgm_dashboard.release import Release, doubts, forecast_cache, open_cache

Tone = Literal["info", "good", "warning", "error"]

LABELS: dict[Verdict | None, str] = {
    "met": "Target met",
    "on_track": "On track",
    "at_risk": "At risk",
    "too_early": "Too early to tell",
    None: "No target set",
}
_REASON_LABELS = {"over_limit": "Not met", "unmatched": "Cannot tell", "outdated": "Cannot tell"}
_GREEN = ("met", "on_track")
_ALL = {2: "both", 3: "all three", 4: "all four", 5: "all five"}


@dataclass(frozen=True)
class Headline:
    """Unlike the assessment's, this verdict is not green while the reading is in doubt."""

    verdict: Verdict | None
    label: str
    tone: Tone
    sentence: str


def of(release: Release) -> Headline:
    assessment = forecast_cache.assessment(release)
    verdict = assessment.verdict
    if verdict in _GREEN and (open_doubts := doubts.decisive(release)):
        doubt = open_doubts[0]
        other = f"it is “{LABELS[doubt.verdict]}”" if doubt.verdict else "there is none"
        text = (
            f"As the file was read, the verdict is “{LABELS[verdict]}”. With another answer to "
            f"a question about it ({doubt.answer}), {other}."
        )
        return Headline("too_early", "Confirm first", "warning", text)
    return Headline(verdict, label(assessment), _tone(assessment), _sentence(assessment))


def label(assessment: Assessment) -> str:
    return _REASON_LABELS.get(assessment.reason, LABELS[assessment.verdict])


def is_counted(assessment: Assessment) -> bool:
    """Whether the verdict is a count of today's bugs, with no chance to speak of."""
    if assessment.reason == "over_limit":
        return True
    only_open = all(each.kind == "open" for each in assessment.criteria)
    return only_open and assessment.reason == "holds_now"


def chance(assessment: Assessment) -> float | None:
    """The chance to quote beside the verdict, if one is fit to quote."""
    unjudged = assessment.reason in ("unmatched", "outdated", "over_limit")
    if unjudged or assessment.verdict == "too_early":
        return None
    return assessment.chance_planned if is_counted(assessment) else assessment.chance


def advice(release: Release) -> str | None:
    """What holds the release back, and what would be enough. It can take a moment."""
    assessment = forecast_cache.assessment(release)
    back = assessment.holding_back
    if assessment.verdict != "at_risk" or assessment.caution or back is None:
        return None
    data, target = assessment.data, assessment.target
    asked, parts = formatting.confidence(target.confidence), []
    if len(assessment.criteria) > 1 and assessment.reason != "over_limit":
        parts.append(_holding_back(assessment, back))
    if not target.open_limits:
        return " ".join([*parts, *_instead(assessment)]) or None
    ways, arrival = [], assessment.all_hold
    if arrival and data.end < arrival.sure and rounding.is_named(data, arrival.sure):
        ways.append(f"waiting until {rounding.when(data, arrival.sure)}")
    ways += filter(None, [remedies.short(assessment, open_cache.remedies(release))])
    if ways and assessment.reason == "over_limit":
        parts.append(f"It takes {', or '.join(reversed(ways))}.")
    elif ways:
        parts.append(f"To be {asked} sure, it takes {', or '.join(ways)}.")
    elif arrival:
        parts += [f"Neither waiting nor closing bugs makes it {asked} sure.", *_instead(assessment)]
    return " ".join(parts) or None


def _tone(assessment: Assessment) -> Tone:
    if assessment.verdict in _GREEN:
        return "warning" if assessment.caution == "rising" else "good"
    if assessment.caution == "rising" or assessment.reason == "over_limit":
        return "error"
    if assessment.verdict == "at_risk":
        return "warning" if (assessment.chance or 0) >= 0.5 else "error"
    return "warning" if assessment.reason in _REASON_LABELS else "info"


def _sentence(assessment: Assessment) -> str:
    """The verdict's reason and probability; with no target, what can be claimed today."""
    target, found = assessment.target, assessment.chance
    asked = formatting.confidence(target.confidence)
    if not target.is_set:
        claim = rounding.claim(assessment)
        if assessment.caution:
            return f"{_caution(assessment)} For now, {claim} ({asked} sure)."
        return f"Today you can claim, {asked} sure, that {claim}."
    if found is None or assessment.reason == "unmatched":
        return "A limit on open bugs cannot be judged on this data, so there is no verdict."
    if assessment.reason == "outdated":
        return "Today's open bugs are not known: counts were typed after the last export."
    if is_counted(assessment):
        return " ".join(filter(None, [_count(assessment), _after_count(assessment)]))
    odds = f"{rounding.a_chance(found, target)} {_criteria(assessment)}"
    if assessment.reason == "may_not_last":
        return f"It holds today, but may not last: {odds}; you asked for {asked}."
    if not assessment.caution:
        return f"{formatting.sentence(odds)}; you asked for {asked}.{_afterword(assessment)}"
    if found >= target.confidence:
        return f"{_caution(assessment)} So do not rely on the forecast, which gives {odds}."
    return f"{_caution(assessment)} The forecast gives {odds}; you asked for {asked}."


def _count(assessment: Assessment) -> str:
    assert assessment.forecast.backlog is not None
    day = open_bugs.as_of(assessment.forecast.backlog.ledger)
    over = [
        f"{names.open_title(each.name)}: {each.today:,.0f}, against a limit of {each.limit:,.0f}."
        for each in assessment.criteria
        if each.kind == "open" and (each.today or 0) > each.limit
    ]
    return " ".join(over) or f"Every limit on open bugs held {day}."


def _after_count(assessment: Assessment) -> str | None:
    later = assessment.chance_planned
    if assessment.caution and (assessment.caution == "rising" or later is not None):
        return _caution(assessment)
    if later is not None and assessment.planned is not None:
        day = rounding.when(assessment.data, assessment.planned)
        return f"There is {rounding.a_chance(later, assessment.target)} of that on {day} too."
    return None if assessment.reason == "holds_now" else _why_today(assessment)


def _criteria(assessment: Assessment) -> str:
    data, target, at = assessment.data, assessment.target, assessment.judged_at
    if target.open_limits:
        judged = [each for each in assessment.criteria if not each.problem]
        what = f"{_ALL.get(len(judged), f'all {len(judged)}')} criteria"
        if assessment.unmatched:
            what = "the criteria that can be judged"
        elif len(judged) == 1:
            what = f"the limit on {_lower(names.open_title(judged[0].name))}"
        return f"of meeting {what} {'today' if at is None else f'on {rounding.when(data, at)}'}"
    parts = []
    if target.rate is not None:
        goal = rounding.target_rate(data, target)
        parts.append(
            f"having reached {goal}"
            if at is None
            else f"reaching {goal} by {rounding.when(data, at)}"
        )
    if target.ceiling is not None:
        most = f"at most {formatting.exact_failures(target.ceiling)}"
        limit = most if target.ceiling else "no failure"
        parts.append(f"{limit} in the next {rounding.span(data, target.ceiling_periods)}")
    return f"of {', with '.join(parts)}"


def _afterword(assessment: Assessment) -> str:
    data, target, later = assessment.data, assessment.target, assessment.chance_planned
    if assessment.reason == "short_now" and target.rate is not None:
        return f" {_why_today(assessment)}"
    if assessment.reason == "holds_now" and later is not None and later < target.confidence:
        assert assessment.planned is not None
        day = rounding.when(data, assessment.planned)
        return f" It may not last: for {day} the chance is {rounding.percent(later, target)}."
    return ""


def _why_today(assessment: Assessment) -> str:
    if assessment.target.planned_time is None:
        return "With no planned date, this judges a release today."
    return "The planned date has come, so this judges a release today."


def _holding_back(assessment: Assessment, criterion: Criterion) -> str:
    if criterion.kind == "open":
        return f"{names.open_title(criterion.name)} hold it back."
    return f"The {'failure rate' if criterion.kind == 'rate' else 'ceiling'} holds it back."


def _instead(assessment: Assessment) -> list[str]:
    """Why a likely target is still at risk, and what can be claimed in its place."""
    data, target, arrival = assessment.data, assessment.target, assessment.arrival
    if arrival is None or arrival.sure <= (assessment.planned or data.end):
        return []
    asked = formatting.confidence(target.confidence)
    day = "today" if assessment.planned is None else f"by {rounding.when(data, assessment.planned)}"
    claim = rounding.claim(assessment, assessment.planned)
    claim = f"You can claim, {asked} sure, that {day} {claim}."
    if arrival.likely <= data.end:
        return ["The target is probably reached, but that is not sure enough.", claim]
    return [claim]


def _caution(assessment: Assessment) -> str:
    data = assessment.data
    if assessment.caution == "rising":
        return trend.rising_line(data, assessment.trend, assessment.forecast)
    if assessment.caution == "no_failures":
        return "No failure has been found, so nothing shows that the test can find them."
    if assessment.caution == "few_failures":
        return f"With only {formatting.counted(data.total, 'failure')}, there is little to go on."
    tested = periods_tested(data, assessment.forecast.calendar)
    kind = "data" if tested == data.periods else "testing since failures began"
    length = formatting.counted(tested, formatting.period_noun(data))
    return f"Only {length} of {kind}; a verdict needs {FEWEST_PERIODS}."


def _lower(text: str) -> str:
    return text[:1].lower() + text[1:]
