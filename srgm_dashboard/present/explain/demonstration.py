"""Accept, continue or reject a frozen build."""

from srgm_core.demonstration import Demonstration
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
_NOTABLE_SCATTER = 1.5
_WORDS = {"accept": "accepted", "continue": "left undecided", "reject": "rejected"}


def answer(test: Demonstration) -> str:
    data, risks = test.data, test.risks
    seen = (
        f"{formatting.exact_failures(test.stretch.total)} in "
        f"{formatting.counted(test.stretch.end, data.unit)}"
    )
    target = formatting.rate(data, test.target)
    if test.verdict == "accept":
        return (
            f"Accept: {seen} speaks for {target}, and against "
            f"{formatting.number(risks.gamma)} times that."
        )
    if test.verdict == "reject":
        return f"Reject: {seen} is too many for a target of {target}."
    return f"Continue testing: {seen} neither shows nor rules out {target}."


def scope(test: Demonstration) -> str:
    return (
        f"This test only tells the target from {formatting.number(test.risks.gamma)} "
        f"times the target, "
        "so it can accept while the meeting's stricter verdict is still at risk."
    )


def figures(test: Demonstration) -> list[tuple[str, str, str]]:
    data, each = test.data, f"failures {formatting.each_period(test.data)}"
    more = test.more_testing()
    best = rounding.rounded_up(test.best_target * data.period_length)
    return [
        (
            "Rate in this stretch",
            formatting.number(test.observed_rate * data.period_length, 2),
            each,
        ),
        ("Best target accepted today", formatting.number(best), each),
        (
            "Still needed to accept",
            formatting.counted(rounding.rounded_up(more), data.unit) if more else "nothing",
            "without a failure" if more else "",
        ),
    ]


def doubts(test: Demonstration) -> list[str]:
    data, found = test.data, []
    if test.verdict != "accept":
        if test.falling:
            found.append(
                "Failures fall within this stretch, so it is no frozen build. Start later."
            )
        return found
    if not data.total:
        found.append(
            "No failure has ever been found, so nothing shows that the test can find them."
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
            f"From {formatting.period_name(data, end.first)} on, the build would be rejected."
        )
    elif (first := test.first_decision) and first[0] == "reject":
        found.append("Earlier in this stretch, the test would have stopped and rejected the build.")
    if earlier := test.earlier_start:
        found.append(
            f"Starting from {formatting.period_name(data, earlier.first)}, "
            f"it would be {_WORDS[earlier.verdict]}."
        )
    if test.scatter > _NOTABLE_SCATTER and (more := test.more_testing(test.scatter)):
        found.append(
            "Allowing for the counts' extra scatter, acceptance needs "
            f"{formatting.counted(more, data.unit, 2)} more without a failure."
        )
    return found
