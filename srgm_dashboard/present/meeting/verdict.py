"""The core's verdict as the meeting hears it: a label, its reason, and what would change it."""

from dataclasses import dataclass
from typing import Literal

from srgm_core.release import Assessment, Criterion
from srgm_core.release.assessment import FEWEST_PERIODS, periods_tested
from srgm_core.release.criteria import CHECKLIST
from srgm_core.release.rules import Outcome
from srgm_dashboard.present import formatting, rounding
from srgm_dashboard.present.explain import trend
from srgm_dashboard.present.open_bugs import blocking, names
from srgm_dashboard.present.open_bugs import sentences as open_bugs
from srgm_dashboard.present.open_bugs.blocking import Words
from srgm_dashboard.present.what_if import words as what_if
from srgm_dashboard.release import Release, forecast_cache

Tone = Literal["info", "good", "warning", "error"]

LABELS: dict[Outcome | None, str] = {
    "met": "Target met",
    "on_track": "On track",
    "confirm_first": "Confirm first",
    "not_met": "Not met",
    "at_risk": "At risk",
    "cannot_tell": "Cannot tell",
    "too_early": "Too early to tell",
    None: "No target set",
}
_TONES: dict[Outcome | None, Tone] = {
    "met": "good",
    "on_track": "good",
    "confirm_first": "warning",
    "not_met": "error",
    "cannot_tell": "warning",
    "too_early": "info",
    None: "info",
}
_UNKNOWN = {
    "unmatched": "A criterion cannot be judged on this data, so there is no verdict.",
    "outdated": "Today's open bugs are not known: counts were typed after the last export.",
    "old_tests": "The test results are too old to say how the tests stand today.",
}
_HOLDING = {
    "rate": "The failure rate holds",
    "ceiling": "The ceiling holds",
    "run": "Tests not yet run hold",
    "passed": "The pass rate holds",
}
_ALL = {2: "both", 3: "all three", 4: "all four", 5: "all five", 6: "all six", 7: "all seven"}


@dataclass(frozen=True)
class Headline:
    label: str
    tone: Tone
    words: Words
    """The sentence, with each bug that it names apart, so that a key can be a link."""

    @property
    def sentence(self) -> str:
        return "".join(each if isinstance(each, str) else each.key for each in self.words).strip()


def of(release: Release) -> Headline:
    return headline(forecast_cache.assessment(release))


def headline(assessment: Assessment) -> Headline:
    return Headline(LABELS[assessment.outcome], _tone(assessment), _words(assessment))


def advice(release: Release) -> str | None:
    """The banner's second line: a rise in failures, or else what would be enough."""
    assessment = forecast_cache.assessment(release)
    if assessment.outcome not in ("at_risk", "not_met"):
        return None
    if assessment.caution == "rising":
        is_the_lead = assessment.outcome == "at_risk" and assessment.quoted_chance is None
        return None if is_the_lead else _caution(assessment)
    if assessment.caution:
        return None
    return what_if.enough_line(release) or _other_advice(assessment)


def _tone(assessment: Assessment) -> Tone:
    rising = assessment.caution == "rising"
    if assessment.outcome == "at_risk":
        return "error" if rising or (assessment.chance or 0) < 0.5 else "warning"
    tone = _TONES[assessment.outcome]
    return "warning" if rising and tone in ("good", "info") else tone


def _words(assessment: Assessment) -> Words:
    outcome = assessment.outcome
    if outcome == "confirm_first":
        return _doubt(assessment)
    if outcome == "not_met":
        return _shortfalls(assessment)
    if outcome is None:
        sure = formatting.confidence(assessment.target.confidence)
        said = [
            assessment.caution and _caution(assessment),
            f"{formatting.sentence(rounding.claim(assessment))} ({sure} sure).",
        ]
    elif outcome == "cannot_tell":
        said = [_UNKNOWN[assessment.reason]]
    elif outcome == "too_early":
        said = [_caution(assessment)]
    elif outcome == "at_risk":
        said = _at_risk(assessment)
    else:
        said = _green(assessment)
    return (formatting.joined(*said),)


def _doubt(assessment: Assessment) -> Words:
    if assessment.reason == "unsure_bugs":
        unsure = assessment.to_confirm
        bugs = formatting.exactly(len(unsure), "bug")
        lead = f"We are unsure whether {bugs} should count against a limit."
        return (lead, *blocking.named(unsure), *(f" {each}" for each in assessment.withheld_by))
    if assessment.withheld_by:
        return (" ".join(assessment.withheld_by),)
    return ("We had to guess how to read the file, and another reading changes the verdict.",)


def _shortfalls(assessment: Assessment) -> Words:
    """Each counted criterion that fails today, and then the bugs behind it."""
    bugs = [each for each in assessment.criteria if each.is_missed and each.kind == "open"]
    others = [each for each in assessment.criteria if each.is_missed and each.kind != "open"]
    return (
        " ".join(_shortfall(assessment, each) for each in bugs),
        *blocking.named([bug for bug in assessment.blocking if bug.over_limit]),
        *(f" {_shortfall(assessment, each)}" for each in others),
    )


def _shortfall(assessment: Assessment, criterion: Criterion) -> str:
    if criterion.kind == "sign_offs":
        return f"Not signed off yet: {formatting.listed(assessment.missing_sign_offs)}."
    title, today = names.title(assessment, criterion), criterion.today or 0
    if criterion.kind in rounding.SHARES:
        asked = rounding.share_asked(criterion.limit)
        return f"{title}: {rounding.share(today, criterion.limit)}, and you asked for {asked}."
    unsure = f" ({criterion.unsure:,} unsure)" if criterion.unsure else ""
    return f"{title}: {today:,.0f}{unsure}, against a limit of {criterion.limit:,.0f}."


def _at_risk(assessment: Assessment) -> list[str | None]:
    back = assessment.holding_back
    if assessment.quoted_chance is None:
        return [_caution(assessment), "So we cannot trust the forecast yet."]
    if assessment.reason == "may_not_last":
        lead = "Every criterion holds today, but that may not last."
    elif back and len(assessment.criteria) > 1:
        lead = f"{_HOLDING.get(back.kind) or f'{_subject(assessment, back)} hold'} it back."
    else:
        lead = None
    is_due = assessment.target.planned_time is not None and not open_bugs.planned_ahead(assessment)
    return [lead, _odds(assessment), "The planned date has come." if is_due else None]


def _green(assessment: Assessment) -> list[str | None]:
    data, target, later = assessment.data, assessment.target, assessment.chance_planned
    day = assessment.planned and rounding.when(data, assessment.planned)
    if assessment.is_counted:
        backlog = assessment.forecast.backlog
        when = open_bugs.as_of(backlog.ledger) if backlog and target.open_limits else "today"
        said = [f"Every criterion {'holds' if when == 'today' else 'held'} {when}."]
        if day and later is not None and not assessment.caution:
            said.append(f"There is {rounding.a_chance(later, target)} of that on {day} too.")
    else:
        said = [_odds(assessment)]
        if day and later is not None and later < target.confidence:
            said.append(f"For {day} the chance is only {rounding.percent(later, target)}.")
    pending = [
        _shortfall(assessment, each)
        for each in assessment.criteria
        if each.kind in CHECKLIST and each.is_missed
    ]
    return [*said, *pending, _caution(assessment) if assessment.caution == "rising" else None]


def _odds(assessment: Assessment) -> str:
    assert assessment.quoted_chance is not None
    odds = rounding.a_chance(assessment.quoted_chance, assessment.target)
    asked = formatting.confidence(assessment.target.confidence)
    return f"{formatting.sentence(odds)} of {_goal(assessment)}; you asked for {asked}."


def _goal(assessment: Assessment) -> str:
    """What follows "a 60% chance of"."""
    data, target, at = assessment.data, assessment.target, assessment.judged_at
    judged = [each for each in assessment.criteria if each.chance is not None]
    if any(each.kind not in ("rate", "ceiling") for each in judged):
        if len(judged) == 1:
            subject = _subject(assessment, judged[0])
            what = f"the criterion for {subject[0].lower()}{subject[1:]}"
        else:
            which = "criteria" if len(judged) == len(assessment.criteria) else "forecast criteria"
            what = f"{_ALL.get(len(judged), f'all {len(judged)}')} {which}"
        return f"meeting {what} {'today' if at is None else f'on {rounding.when(data, at)}'}"
    parts = []
    if target.rate is not None:
        goal = rounding.target_rate(data, target)
        by = None if at is None else rounding.when(data, at)
        parts.append(f"reaching {goal} by {by}" if by else f"having reached {goal}")
    if target.ceiling is not None:
        most = f"at most {formatting.exact_failures(target.ceiling)}"
        limit = most if target.ceiling else "no failure"
        parts.append(f"{limit} in the next {rounding.span(data, target.ceiling_periods)}")
    return ", with ".join(parts)


def _subject(assessment: Assessment, criterion: Criterion) -> str:
    if criterion.kind == "open":
        return names.open_subject(criterion.name)
    return names.title(assessment, criterion)


def _other_advice(assessment: Assessment) -> str | None:
    """Where no small change is enough: the rate that could be promised, or else that fact."""
    if [each.kind for each in assessment.criteria] == ["rate"]:
        return f"You could promise {rounding.short_claim(assessment, assessment.planned)}."
    is_told = assessment.outcome == "at_risk" and not assessment.unmatched
    return what_if.opening(assessment) if is_told else None


def _caution(assessment: Assessment) -> str:
    data = assessment.data
    if assessment.caution == "rising":
        return trend.rising_line(data, assessment.trend)
    if assessment.caution == "no_failures":
        return "No failure has been found, so nothing shows that the test can find them."
    if assessment.caution == "few_failures":
        return f"With only {formatting.counted(data.total, 'failure')}, there is little to go on."
    tested = periods_tested(data, assessment.forecast.calendar)
    kind = "data" if tested == data.periods else "testing since failures began"
    length = formatting.counted(tested, formatting.period_noun(data))
    return f"Only {length} of {kind}; a verdict needs {FEWEST_PERIODS}."
