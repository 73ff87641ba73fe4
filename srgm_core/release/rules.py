"""From the criteria and their joint chance to the verdict. docs/verdict.md gives the reasons."""

from collections.abc import Sequence
from typing import Literal

from srgm_core.release.criteria import CHECKLIST, COUNTED, Criterion

Verdict = Literal["met", "on_track", "at_risk", "too_early"]
Outcome = Literal[
    "met", "on_track", "confirm_first", "not_met", "at_risk", "cannot_tell", "too_early"
]
Caution = Literal["rising", "no_failures", "few_periods", "few_failures"]
Reason = (
    Caution
    | Literal["holds_now", "holds_by_plan", "short_now", "short_by_plan", "no_target"]
    | Literal["over_limit", "may_not_last", "unmatched", "outdated", "old_tests"]
    | Literal["pending", "pending_by_plan"]
    | Literal["unsure_bugs", "incomplete", "open_question", "misread"]
)

GREEN: tuple[Outcome, ...] = ("met", "on_track")
OUTCOMES: dict[Reason, Outcome | None] = {
    "no_target": None,
    "holds_now": "met",
    "holds_by_plan": "on_track",
    "pending_by_plan": "on_track",
    "unsure_bugs": "confirm_first",
    "incomplete": "confirm_first",
    "open_question": "confirm_first",
    "misread": "confirm_first",
    "over_limit": "not_met",
    "pending": "not_met",
    "rising": "at_risk",
    "short_now": "at_risk",
    "short_by_plan": "at_risk",
    "may_not_last": "at_risk",
    "unmatched": "cannot_tell",
    "outdated": "cannot_tell",
    "old_tests": "cannot_tell",
    "no_failures": "too_early",
    "few_periods": "too_early",
    "few_failures": "too_early",
}
VERDICTS: dict[Outcome, Verdict] = {
    "met": "met",
    "on_track": "on_track",
    "confirm_first": "too_early",
    "not_met": "at_risk",
    "at_risk": "at_risk",
    "cannot_tell": "too_early",
    "too_early": "too_early",
}


def reason_for(
    criteria: Sequence[Criterion],
    now: float | None,
    later: float | None,
    confidence: float,
    caution: Caution | None,
) -> Reason:
    """`now` and `later` are the joint chances, of all but the checklist and what has a problem."""
    if not criteria:
        return "no_target"
    if now is None:
        reason: Reason = "holds_now"
    elif any(each.kind in COUNTED and not each.problem for each in criteria):
        reason = _of_counts(criteria, now, later, confidence, caution)
    else:
        reason = caution or _of_chances(now, later, confidence)
    if OUTCOMES[reason] not in GREEN:
        return reason
    if any(each.problem for each in criteria):
        return "unmatched"
    checklist = [each for each in criteria if each.kind in CHECKLIST and not each.holds_today]
    if reason != "holds_now" or not checklist:
        return reason
    if later is None:
        return "pending" if any(each.is_missed for each in checklist) else "outdated"
    return "pending_by_plan" if later >= confidence else "short_by_plan"


def _of_chances(now: float, later: float | None, confidence: float) -> Reason:
    if now >= confidence:
        return "holds_now"
    if later is None:
        return "short_now"
    return "holds_by_plan" if later >= confidence else "short_by_plan"


def _of_counts(
    criteria: Sequence[Criterion],
    now: float,
    later: float | None,
    confidence: float,
    caution: Caution | None,
) -> Reason:
    """Today's counts are facts, so a caution matters only where the verdict needs the forecast."""
    counted = [each for each in criteria if each.kind in COUNTED]
    old = [each.kind for each in counted if each.old]
    needs_forecast = later is not None or any(each.kind in ("rate", "ceiling") for each in criteria)
    if any(each.is_missed for each in counted) and (
        later is None or caution not in (None, "rising")
    ):
        return "over_limit"
    if caution and (caution == "no_failures" or needs_forecast or old):
        return caution
    if later is None:
        if old:
            return "outdated" if "open" in old else "old_tests"
        return _of_chances(now, None, confidence)
    holds_now = now >= confidence and not old
    if later >= confidence:
        return "holds_now" if holds_now else "holds_by_plan"
    return "may_not_last" if holds_now else "short_by_plan"
