"""Accept, continue or reject a frozen build."""

import math

from srgm_core import FailureData
from srgm_core.studies.demonstration import Demonstration
from srgm_dashboard.present import formatting, rounding

FORMULA = (
    r"\text{accept if } \tau \ge \frac{n \ln\gamma - \ln\frac{\beta}{1-\alpha}}{\gamma - 1},\quad "
    r"\text{reject if } \tau \le \frac{n \ln\gamma - \ln\frac{1-\beta}{\alpha}}{\gamma - 1}"
)
METHOD = (
    "This is Musa's demonstration chart, which is Wald's sequential test. n is the number of "
    "failures, and tau the test time multiplied by the target rate.",
    "alpha is the risk of rejecting a build that meets the target. beta is the risk of accepting "
    "one that fails gamma times as often as the target allows.",
    "The test ends when its path first reaches a line. If it reaches the accept line and later "
    "the reject line, we say reject.",
    "It assumes a constant rate, so it suits a frozen build and not a whole growth history. "
    "Choose the stretch and the target before you look at the counts.",
)
_NOTABLE_SCATTER = 1.5
_WORDS = {"accept": "accepted", "continue": "left undecided", "reject": "rejected"}


def answer(test: Demonstration, only: str = "") -> str:
    """Acceptance only rules out `gamma` times the target, so the headline says no more."""
    data, stretch = test.data, test.stretch
    target, bad = (_rate(data, rate) for rate in (test.target, test.target * test.risks.gamma))
    if test.decided_at is None:
        more = formatting.counted(rounding.rounded_up(test.more_testing()), data.unit)
        return (
            f"Continue testing: {formatting.exact_failures(stretch.total)}{only} in "
            f"{formatting.counted(stretch.end, data.unit)} decide nothing yet. To be accepted, the "
            f"build needs {more} more without a failure."
        )
    period = test.first + int(stretch.ends.searchsorted(test.decided_at * (1 - 1e-12)))
    when = formatting.period_name(data, period)
    if test.verdict == "reject":
        return (
            f"Reject: by {when} the build had shown that it fails more often than {target}{only}."
        )
    start = f"Accept: by {when} the build had shown that it fails less often than {bad}{only}."
    if test.observed_rate > test.target:
        return f"{start} But it ran above the target, at {_rate(data, test.observed_rate)}."
    if test.shown_rate > test.target or doubts(test):
        return f"{start} It could still be above the target of {target}."
    return f"{start} It is likely under the target of {target} too."


def not_judged(frozen: bool, has_target: bool) -> str:
    lacking = [] if frozen else ["say since when it has been frozen"]
    lacking += [] if has_target else ["give a target"]
    return f"To accept or reject a build, {formatting.listed(lacking)}."


def example(test: Demonstration, frozen: bool, has_target: bool) -> str:
    assumed = [f"the last {formatting.counted(test.stretch.end, test.data.unit)}"] * (not frozen)
    assumed += [f"a target of {_rate(test.data, test.target)}"] * (not has_target)
    return f"Until then the chart is only an example, with {formatting.listed(assumed)}."


def target_line(test: Demonstration, meetings: float | None, own: bool) -> str:
    target = _rate(test.data, test.target)
    if not own:
        return f"The target of {target} is the meeting's, and changes with it unless you type one."
    differs = meetings and not math.isclose(meetings, test.target)
    other = f" The meeting's is {_rate(test.data, meetings)}." if meetings and differs else ""
    return f"The target of {target} is this test's own.{other}"


def scope(test: Demonstration) -> str:
    return (
        f"The test catches a build that fails {formatting.number(test.risks.gamma)} times as often "
        "as the target allows. It can accept one that misses by less."
    )


def figures(test: Demonstration) -> list[tuple[str, str, str]]:
    length, each = test.data.period_length, formatting.each_period(test.data)
    sure = formatting.confidence(1 - test.risks.beta)
    rates = {
        "Failures in this stretch": test.observed_rate * length,
        f"If steady, {sure} sure it is under": rounding.rounded_up(test.shown_rate * length),
        "Lowest target that would be accepted": rounding.rounded_up(test.best_target * length),
    }
    return [(name, formatting.number(rate), each) for name, rate in rates.items()]


def _unsteady(test: Demonstration) -> list[str]:
    """The test assumes one constant rate, whatever its verdict."""
    stretch = test.stretch
    if test.falling:
        return ["This stretch is not steady: failures fall within it. The build may have changed."]
    if not test.uneven:
        return []
    counts = stretch.period_counts * stretch.period_length / stretch.lengths
    return [
        f"This stretch is not steady: it swings between {formatting.number(counts.min(), 2)} and "
        f"{formatting.number(counts.max(), 2)} failures {formatting.each_period(stretch)}, more "
        "than chance explains, so the result is less sure than it seems."
    ]


def doubts(test: Demonstration) -> list[str]:
    data, found = test.data, _unsteady(test)
    if test.verdict != "accept":
        return found
    if test.standing != "accept":
        found.insert(0, "Failures have come faster since it was accepted, so do not rely on this.")
    if not data.total:
        found.append(
            "No failure has ever been found, so nothing shows that the test can find them."
        )
    if not test.accepted_without_lull:
        lull = formatting.counted(test.lull, data.unit, 2)
        found.append(
            f"Holidays or other lulls take {lull} of testing out of this stretch. "
            "Without that time, the build is not accepted."
        )
    if test.rising_since is not None:
        found.append(
            f"Failures have been rising since {formatting.period_name(data, test.rising_since)}, "
            "so do not rely on this."
        )
    if (later := test.left_out) and later.observed_rate > test.target:
        found.append(
            f"The periods after this stretch had {formatting.rate(data, later.observed_rate)}."
        )
    if end := test.rejected_end:
        found.append(
            f"Judged only from {formatting.period_name(data, end.first)} on, it would be rejected."
        )
    if earlier := test.earlier_start:
        found.append(
            f"Judged from {formatting.period_name(data, earlier.first)} on, "
            f"it would be {_WORDS[earlier.standing]}."
        )
    if test.scatter > _NOTABLE_SCATTER and (more := test.more_testing(test.scatter)):
        found.append(
            "Allowing for how much the counts jump about, acceptance needs "
            f"another {formatting.counted(more, data.unit, 2)} without a failure."
        )
    return found


def _rate(data: FailureData, rate: float) -> str:
    return f"{formatting.number(rate * data.period_length)} {formatting.each_period(data)}"
