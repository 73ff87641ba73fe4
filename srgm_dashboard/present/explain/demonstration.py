"""Accept, continue or reject a frozen build."""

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
    "It assumes a constant rate, so it suits a frozen build and not a whole growth history. "
    "Choose the stretch before you look at the counts. By default it is the last quarter.",
)
FIRST_DOUBTS = 2
_NOTABLE_SCATTER = 1.5
_WORDS = {"accept": "accepted", "continue": "left undecided", "reject": "rejected"}


def answer(test: Demonstration, only: str = "") -> str:
    """Acceptance only rules out `gamma` times the target, so the headline says no more."""
    data = test.data
    seen = (
        f"{formatting.exact_failures(test.stretch.total)}{only} in "
        f"{formatting.counted(test.stretch.end, data.unit)}"
    )
    target, bad = (_rate(data, rate) for rate in (test.target, test.target * test.risks.gamma))
    if test.verdict == "reject":
        return f"Reject: with {seen}, the build fails more often than the target of {target}."
    if test.verdict == "continue":
        return (
            f"Continue testing: with {seen}, the build could meet the target of {target}, "
            f"or be as bad as {bad}."
        )
    if test.observed_rate > test.target:
        return (
            f"Accept, but only as better than {bad}. This does not show that the target of "
            f"{target} is met: the build ran above it, at {_rate(data, test.observed_rate)}"
            f"{only}."
        )
    if test.shown_rate > test.target or doubts(test):
        return (
            f"Accept: with {seen}, the build is better than {bad}. This does not show that the "
            f"target of {target} is met: the true rate could still be above it."
        )
    return (
        f"Accept: with {seen}, the build is better than {bad}, and likely meets the target of "
        f"{target} too. This says nothing of a later build."
    )


def example_target(test: Demonstration) -> str:
    return (
        f"You have set no target rate, so {_rate(test.data, test.target)} is only an example. "
        "Type yours beside the chart."
    )


def scope(test: Demonstration) -> str:
    return (
        f"This test is meant to reject a build that fails {formatting.number(test.risks.gamma)} "
        "times as often as the target allows, so it can accept one that misses by less. For the "
        "chance of meeting the target itself, go by the release meeting."
    )


def figures(test: Demonstration) -> list[tuple[str, str, str]]:
    data, each = test.data, formatting.each_period(test.data)
    more = test.more_testing()
    best = rounding.rounded_up(test.best_target * data.period_length)
    return [
        (
            "Failures in this stretch",
            formatting.number(test.observed_rate * data.period_length),
            each,
        ),
        (
            f"If steady, {formatting.confidence(1 - test.risks.beta)} sure it is under",
            formatting.number(rounding.rounded_up(test.shown_rate * data.period_length)),
            each,
        ),
        ("Lowest target accepted", formatting.number(best), each),
        (
            "Still needed to accept",
            formatting.counted(rounding.rounded_up(more), data.unit) if more else "nothing",
            "without a failure" if more else "",
        ),
    ]


def unsteady(test: Demonstration) -> str | None:
    """The test assumes one constant rate, whatever its verdict."""
    stretch = test.stretch
    if test.falling:
        return "This stretch is not steady: failures fall within it. Start it later."
    if not test.uneven:
        return None
    counts = stretch.period_counts * stretch.period_length / stretch.lengths
    return (
        f"This stretch is not steady: it swings between {formatting.number(counts.min(), 2)} and "
        f"{formatting.number(counts.max(), 2)} failures {formatting.each_period(stretch)}, more "
        "than chance explains, so the verdict is less sure than it claims."
    )


def doubts(test: Demonstration) -> list[str]:
    data, found = test.data, list(filter(None, [unsteady(test)]))
    if test.verdict != "accept":
        return found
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
    elif (first := test.first_decision) and first[0] == "reject":
        found.append("Earlier in this stretch, the test would have stopped and rejected the build.")
    if earlier := test.earlier_start:
        found.append(
            f"Judged from {formatting.period_name(data, earlier.first)} on, "
            f"it would be {_WORDS[earlier.verdict]}."
        )
    if test.scatter > _NOTABLE_SCATTER and (more := test.more_testing(test.scatter)):
        found.append(
            "Allowing for how much the counts jump about, acceptance needs "
            f"another {formatting.counted(more, data.unit, 2)} without a failure."
        )
    return found


def _rate(data: FailureData, rate: float) -> str:
    return f"{formatting.number(rate * data.period_length)} {formatting.each_period(data)}"
